import type { JSX } from 'preact';
import type { Overview } from '../../lib/runs/findings/overview/types.js';
import type { PolicyChange, SweepRecord } from '../../lib/runs/storage/records.js';
import type { OutputName } from '../../lib/study/sensitivity/types.js';
import { formatCell } from '../../lib/wording/cells.js';
import { labelOf, nounOf, scenarioName } from '../../lib/wording/labels.js';
import { keepsNoStock } from '../../lib/wording/levels.js';
import { formatNumber, plural } from '../../lib/wording/numbers.js';
import { inPlainWords } from '../plain-words.js';
import { isNoDemand } from '../table/reading-card.js';
import { Card, Lead, Points } from '../ui/layout.js';
import { Warnings } from '../ui/states.js';
import { Labelled, withHint } from '../ui/table.js';
import { type Findings, headlineStats } from './findings.js';

/** The finding in a sentence, over the headline numbers. A table's cost leads with all that a planner acts on. */
export function Headline({ findings, output }: { findings: Findings; output: OutputName }): JSX.Element {
  const { outputs, catalogue } = findings.sensitivity;
  const { finding, notes } = outputs[output];
  const headlines = (output === 'cost' && catalogue?.headlines) || [];
  const others = headlines.filter((sentence) => sentence !== finding);
  const remarks = notes.filter((note) => !headlines.includes(note));
  return (
    <Lead label="Finding" finding={inPlainWords(finding)} stats={headlineStats(findings)}>
      {others.length > 0 && <Points texts={others} />}
      {remarks.length > 0 && <p class="muted">{inPlainWords(remarks.join(' '))}</p>}
    </Lead>
  );
}

/** A sweep's warnings, but for the one that `NoDemand` shows. */
export function SweepWarnings({ findings: { record, sensitivity } }: { findings: Findings }): JSX.Element {
  return (
    <Warnings warnings={[...record.warnings, ...sensitivity.warnings].filter((warning) => !isNoDemand(warning))} />
  );
}

export function Refusals({ overview: { refusals, counts, tableFile } }: { overview: Overview }): JSX.Element | null {
  if (refusals.length === 0) return null;
  const others = refusals.reduce((left, { count }) => left - count, counts.failed);
  const rows = refusals.map(({ index, label = null, count, message }) => [
    count === 1
      ? scenarioName({ index, label })
      : withHint(`${formatNumber(count)} like this`, label && `such as ${label}`),
    inPlainWords(message),
  ]);
  return (
    <Card title={`Why ${plural(counts.failed, tableFile ? 'item' : 'scenario')} could not be solved`} class="tight">
      <Labelled rows={rows} />
      {others > 0 && <p class="hint">And {formatNumber(others)} for other reasons.</p>}
    </Card>
  );
}

/** The values at which the rule's levels step, in a design that moves one key while it holds the others. */
export function PolicyChanges({ record: { findings } }: { record: SweepRecord }): JSX.Element | null {
  const lines = findings?.policyChanges.filter(({ steps, refused }) => steps.length > 0 || refused) ?? [];
  if (!findings?.heldAt || lines.length === 0) return null;
  const held = Object.entries(findings.heldAt).map(([key, value]) => `${nounOf(key)} ${formatCell(key, value)}`);
  const hasStart = lines.some(({ steps }) => steps.some(({ startBelow }) => startBelow !== undefined));
  const others = held.length > 1 ? ` and the others stay at ${held.join(', ')}` : '';
  const hint = `${hasStart ? 'The stock at which the line starts → stops' : 'The base stock'}, in bold, as each input moves${others}.`;
  return (
    <Card title="Where the policy changes" hint={hint} label class="tight">
      <Labelled rows={lines.map((change) => [labelOf(change.key), <Steps key={change.key} change={change} />])} />
    </Card>
  );
}

function Steps({ change: { key, steps, changes, refused = [] } }: { change: PolicyChange }): JSX.Element {
  const shown = (value: number | string): string => formatCell(key, value, 5);
  const isConstant = changes === 0 && refused.length === 0;
  const items = steps.map(({ value, baseStock, startBelow }) => ({
    value,
    chip: (
      <li key={value}>
        <b>{levelsOf(startBelow, baseStock)}</b>{' '}
        <span class="hint">
          {isConstant ? 'throughout' : `${typeof value === 'number' ? 'from' : 'for'} ${shown(value)}`}
        </span>
      </li>
    ),
  }));
  // A long list keeps its first steps and its last.
  const omitted = changes + 1 - steps.length;
  if (omitted > 0 && steps.length > 1) {
    const chip = (
      <li key="omitted" class="hint">
        {plural(omitted, 'more change')}
      </li>
    );
    items.splice(-1, 0, { value: steps[steps.length - 2].value, chip });
  }
  for (const { from, to } of refused) {
    const chip = (
      <li key={`refused ${from}`} class="refused">
        <b>Not solved</b> {from === to ? `at ${shown(from)}` : `${shown(from)} to ${shown(to)}`}
      </li>
    );
    items.push({ value: from, chip });
  }
  return <ol class="steps">{items.sort((a, b) => Number(a.value) - Number(b.value) || 0).map(({ chip }) => chip)}</ol>;
}

function levelsOf(startBelow: number | undefined, baseStock: number): string {
  if (startBelow === undefined) return formatNumber(baseStock);
  return keepsNoStock(startBelow - 1, baseStock)
    ? 'No stock'
    : `${formatNumber(startBelow - 1)} → ${formatNumber(baseStock)}`;
}
