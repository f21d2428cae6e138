import type { JSX } from 'preact';
import { toDigits } from '../../lib/math/digits.js';
import { SCENARIO_KEYS } from '../../lib/queue/model/scenario.js';
import type { InputRange, Overview } from '../../lib/runs/findings/overview/types.js';
import { ITEM_KEYS, isItemKey } from '../../lib/vocabulary/item-keys.js';
import type { Cell } from '../../lib/vocabulary/keys/cells.js';
import { formatOrderSizes } from '../../lib/vocabulary/order-sizes.js';
import { formatCell } from '../../lib/wording/cells.js';
import { symbolOf, wordingFor } from '../../lib/wording/labels.js';
import { plural } from '../../lib/wording/numbers.js';
import { Card } from '../ui/layout.js';
import { type Column, Table } from '../ui/table.js';

/** What a sweep was made from. */
export function SweepInputs({ overview: { base, inputs, sampling, tableFile } }: { overview: Overview }): JSX.Element {
  return (
    <Card title="Inputs" class="tight">
      {sampling && (
        <p class="hint">
          {plural(sampling.samples, 'sample')}, drawn with seed {sampling.seed}.
        </p>
      )}
      {tableFile && <p class="hint reason">The varied inputs come from {tableFile}.</p>}
      <InputsTable base={{ criterion: 'average', ...base }} varied={inputs} />
    </Card>
  );
}

/** A scenario's keys, with the varied ones and their ranges first. */
export function InputsTable(props: { base: Record<string, unknown>; varied?: InputRange[] }): JSX.Element {
  const { base, varied = [] } = props;
  const isVaried = (key: string): boolean => varied.some(({ name }) => name === key);
  const plant = { shipFromStock: base.shipFromStock === true && !isVaried('shipFromStock') };
  const isUsed = (key: string): boolean => !plant.shipFromStock || (key !== 'serviceRate' && key !== 'serviceCv');
  const fixed = [...Object.keys(ITEM_KEYS), ...SCENARIO_KEYS].filter(
    (key) => base[key] !== undefined && !isVaried(key) && isUsed(key),
  );
  const rows = [
    ...varied.map((range) => [range.name, describeRange(range, base[range.name])]),
    ...fixed.map((key) => [key, describeValue(key, base[key])]),
  ];
  const columns: Column<string[]>[] = [
    [
      'Input',
      ([name]) => [wordingFor(name, plant).label, symbolOf(name) && <span class="symbol">{symbolOf(name)}</span>],
      '',
    ],
    ['Value', ([, value]) => value, 'reason'],
    ['Unit', ([name]) => (isItemKey(name) ? ITEM_KEYS[name].unit : wordingFor(name, plant).unit), 'muted'],
  ];
  return <Table class="triples" rows={rows} columns={columns} named />;
}

function describeRange({ name, least, most, words, levels, distribution }: InputRange, base: unknown): string {
  if (least === null) return words?.join(', ') ?? 'varied';
  if (least === most) return formatCell(name, least, 7);
  const details = [
    levels && plural(levels, 'value'),
    distribution,
    base !== undefined && `base ${describeValue(name, base)}`,
  ].filter(Boolean);
  return `varied from ${formatCell(name, least)} to ${formatCell(name, most)}${details.length > 0 ? ` (${details.join(', ')})` : ''}`;
}

function describeValue(name: string, value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (!Array.isArray(value)) return formatCell(name, value as Cell, 7);
  if (name === 'orderSizes')
    return formatOrderSizes(value.map(({ size, share }) => ({ size, share: toDigits(share, 3) })));
  return value
    .map((mode) => `rate ${formatCell('', mode.rate, 7)} at ${formatCell('', mode.runningCost ?? 0, 7)}`)
    .join('; ');
}
