import { rulesOf } from '../../plan/rules/file.js';
import type { Rule } from '../../plan/types.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { GRAVE_NOTES } from '../../wording/notes.js';
import { formatNumber, plural } from '../../wording/numbers.js';
import { itemReader } from '../../workloads/plan/row.js';
import { descriptionColumn } from '../findings/names.js';
import type { SweepService } from '../service.js';
import { hasOutput } from '../storage/outputs.js';
import type { Row, SweepRecord } from '../storage/records.js';

/** The min/max rules of a finished plan or table, with a warning of what is not among them. */
export async function storedRules(
  sweeps: SweepService,
  sweep: SweepRecord,
): Promise<{ rules: Rule[]; warnings: Warning[] }> {
  checkHasRules(sweep);
  const rules: Rule[] = [];
  const labels = { none: [] as string[], 'make-nothing': [] as string[], 'slow-line': [] as string[] };
  const description = descriptionColumn(sweep);
  const itemOf = itemReader(sweep);
  for await (const rows of sweeps.rows(sweep.id)) {
    for (const row of rows) {
      const item = sweep.plan && itemOf(row);
      const [rule] = item ? rulesOf({ items: [item] }) : tableRule(row, description);
      if (rule) rules.push(rule);
      else labels.none.push(row.label ?? `scenario ${row.index}`);
      for (const { code } of item?.notes ?? []) if (code in GRAVE_NOTES) labels[code as 'slow-line'].push(rule.label);
    }
  }
  const first = ([label, ...others]: string[]): string =>
    `${quote(label)}${others.length > 0 ? ` and ${formatNumber(others.length)} more` : ''}`;
  const warnings = Object.entries(GRAVE_NOTES).flatMap(([code, what]) => {
    const some = labels[code as 'slow-line'];
    return some.length === 0
      ? []
      : { code, message: `${plural(some.length, 'rule is', 'rules are')} ${what}: ${first(some)}. Read their notes.` };
  });
  if (sweep.plan?.backtest) {
    const message = `these rules were made for a back-test, and know nothing from ${sweep.plan.backtest} on. For the rules to use now, plan again without --backtest.`;
    warnings.push({ code: 'backtest-rules', message });
  }
  if (labels.none.length > 0) {
    const message = `${plural(labels.none.length, 'item has', 'items have')} no rule, and ${labels.none.length > 1 ? 'are' : 'is'} left out: ${first(labels.none)}.`;
    warnings.push({ code: 'no-rule', message });
  }
  return {
    rules,
    warnings: [...sweep.warnings.filter(({ code }) => ['no-demand', 'min-max-rate'].includes(code)), ...warnings],
  };
}

function checkHasRules(sweep: SweepRecord): void {
  const { id, design, status } = sweep;
  const refuse = (fault: string): InputError => new InputError({ key: 'id', message: `Sweep ${id} ${fault}` });
  if (design !== 'table') {
    throw refuse(
      `varies one plant, and rules come from a plan or a table of items. For one rule over all its cases: stockrate robust ${id}`,
    );
  }
  if (!hasOutput(sweep, 'bestMin'))
    throw refuse('was solved by a version that found no min/max rules. Sweep its table again.');
  if (status !== 'succeeded')
    throw refuse(`is ${status}, so some rules are missing. Wait for it, or finish it with: stockrate resume ${id}`);
}

/** A table's fill rate and stock are those of its best policy, which the rule may not reach. */
function tableRule(row: Row, descriptionName: string | undefined): Rule[] {
  const { index, label, bestMin: min, bestMax: max, minMaxCost: cost } = row;
  if (typeof min !== 'number' || typeof max !== 'number') return [];
  const description = descriptionName && row[descriptionName];
  return [
    {
      label: label ?? String(index),
      min,
      max,
      ...(description ? { description: String(description) } : {}),
      cost: cost as number,
    },
  ];
}
