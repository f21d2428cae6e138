import type { JSX } from 'preact';
import type { Comparison } from '../../lib/queue/model/comparison.js';
import { hasSetups, type Scenario } from '../../lib/queue/model/scenario.js';
import { comparisonRows, describeVerdict } from '../../lib/queue/wording/comparison.js';
import type { Warning } from '../../lib/vocabulary/errors.js';
import { keepsNoStock } from '../../lib/wording/levels.js';
import { formatNumber, formatPercent } from '../../lib/wording/numbers.js';
import { inPlainWords } from '../plain-words.js';
import { Card, paragraphs, type Stat } from '../ui/layout.js';
import { type Column, Table, withHint } from '../ui/table.js';

interface SimplerRulesProps {
  scenario: Scenario;
  comparison: Comparison;
  /** The warnings that the page shows already. */
  known: Warning[];
  stale: boolean;
}

/** The optimum beside the best min/max rule, the best base-stock rule and the best constant rate. */
export function SimplerRules({ scenario, comparison, known, stale }: SimplerRulesProps): JSX.Element {
  const [[, , ...headings], ...rows] = comparisonRows(scenario, comparison);
  const notes = comparison.warnings.filter(({ code }) => !known.some((warning) => warning.code === code));
  const figures = headings.map(
    (heading, at): Column<string[]> => [
      heading,
      (row) => withHint(row[at + 2], at === headings.length - 1 && row[at + 3]),
    ],
  );
  return (
    <Card
      title="Simpler rules"
      about={describeVerdict(scenario, comparison).join(' ')}
      label
      class={stale ? 'tight stale' : 'tight'}
    >
      <Table rows={rows} columns={[['Rule', ([name, rule]) => withHint(name, rule), ''], ...figures]} named />
      {paragraphs(
        notes.map(({ message }) => inPlainWords(message)),
        'hint',
      )}
    </Card>
  );
}

/** What the optimum saves over the best rule that an ERP can hold. Without set-ups that has one level. */
export function savingStat(scenario: Scenario, comparison: Comparison | null | undefined): Stat {
  const hasTwoLevels = hasSetups(scenario);
  const label = `Saving over a ${hasTwoLevels ? 'min/max' : 'base-stock'} rule`;
  if (comparison === undefined) return { label, value: '–', note: 'comparing…' };
  const rule = comparison?.minMax;
  if (!rule) return { label, value: '–', note: 'no such rule could be priced' };
  if (rule.meetsTarget === false) return { label, value: '–', note: 'no such rule meets the target' };
  const [min, max] = [rule.min, rule.max].map((level) => formatNumber(level));
  const named = hasTwoLevels ? `min ${min}, max ${max}` : `level ${max}`;
  const levels = keepsNoStock(rule.min, rule.max) ? 'keeping no stock' : named;
  if (rule.saving < 0) return { label, value: '–', note: `${levels} costs less` };
  if (rule.saving <= scenario.tolerance * rule.cost) return { label, value: '0%', note: `${levels} does as well` };
  const note = `${formatNumber(rule.saving, 2)} less than the best (${levels})`;
  return { label, value: formatPercent(rule.savingPercent / 100), note };
}
