import type { JSX } from 'preact';
import type { PolicyChange, SweepRecord } from '../../lib/runs/storage/records.js';
import { formatCell } from '../../lib/wording/cells.js';
import { labelOf, nounOf } from '../../lib/wording/labels.js';
import { keepsNoStock } from '../../lib/wording/levels.js';
import { formatNumber, plural } from '../../lib/wording/numbers.js';
import { Card } from '../ui/card.js';
import { Labelled } from '../ui/table.js';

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
