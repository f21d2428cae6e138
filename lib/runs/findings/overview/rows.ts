import type { Cell } from '../../../vocabulary/keys/cells.js';
import type { ColumnBlock } from '../../storage/read-rows.js';
import { shortText } from '../names.js';
import {
  type Extreme,
  type InputRange,
  OVERVIEW_OUTPUTS,
  type Overview,
  type OverviewOutput,
  type Point,
  type Refusal,
} from './types.js';

export const MOST_POINTS = 2000;
const COSTLIEST = 12;
const REFUSALS_COUNTED = 100;

type Columns = ColumnBlock['columns'];

/** Ranges, a sample, the costliest rows and the reasons for failure, of a size that does not grow with the rows. */
export interface RowSums extends Pick<Overview, 'counts' | 'inputs' | 'outputs' | 'sample' | 'costliest'> {
  refusals: Map<string, Refusal>;
}

/** `described` is the column that says what an item is. */
export function addRows(sums: RowSums, { start, length, columns }: ColumnBlock, described?: string): void {
  const { counts, sample, costliest } = sums;
  for (const range of sums.inputs) widen(range, columns[range.name]);
  for (const output of OVERVIEW_OUTPUTS) addOutput(sums, output, columns, start);
  for (let row = 0; row < length; row++) {
    const [cost, index] = [columns.cost[row], start + row];
    if (typeof cost !== 'number') {
      addRefusal(sums, index, shortText(columns.label[row]), String(columns.error[row] ?? 'No reason was recorded.'));
      continue;
    }
    counts.solved++;
    if (isSampled(index, sample.stride)) sample.points.push(pointAt(columns, row, index));
    if (costliest.length === COSTLIEST && cost <= (costliest[COSTLIEST - 1].cost ?? 0)) continue;
    const place = costliest.findIndex((point) => (point.cost ?? 0) < cost);
    const description = described && shortText(columns[described][row]);
    const point = { ...pointAt(columns, row, index), ...(description && { description }) };
    costliest.splice(place < 0 ? COSTLIEST : place, 0, point);
    costliest.splice(COSTLIEST);
  }
}

function addOutput({ outputs }: RowSums, output: OverviewOutput, columns: Columns, start: number): void {
  const values = columns[output] ?? [];
  const extreme = (value: number, row: number): Extreme => ({
    value,
    index: start + row,
    label: shortText(columns.label[row]),
  });
  let range = outputs[output];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (typeof value !== 'number') continue;
    range ??= { count: 0, mean: 0, least: extreme(value, row), most: extreme(value, row) };
    range.mean += (value - range.mean) / ++range.count;
    if (value < range.least.value) range.least = extreme(value, row);
    if (value > range.most.value) range.most = extreme(value, row);
  }
  if (range) outputs[output] = range;
}

function addRefusal({ counts, refusals }: RowSums, index: number, label: string | null, message: string): void {
  counts.failed++;
  const kind = message.replace(/"[^"]*"|-?\d[\d.,]*(e[+-]?\d+)?/g, '#');
  const known = refusals.get(kind);
  if (known) known.count++;
  else if (refusals.size < REFUSALS_COUNTED) refusals.set(kind, { count: 1, index, ...(label && { label }), message });
}

/** One index from each stretch, at a scrambled place: a fixed step would fall in with the period of a grid's last key. */
function isSampled(index: number, stride: number): boolean {
  let hash = Math.imul(Math.floor(index / stride) + 1, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return ((hash ^ (hash >>> 13)) >>> 0) % stride === index % stride;
}

export function widen(range: InputRange, values: ArrayLike<Cell>): void {
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (typeof value !== 'number') continue;
    if (range.least === null || value < range.least) range.least = value;
    if (range.most === null || value > range.most) range.most = value;
  }
}

function pointAt(columns: Columns, row: number, index: number): Point {
  const at = (output: OverviewOutput): number | null => (columns[output]?.[row] as number | null) ?? null;
  return {
    index,
    label: shortText(columns.label[row]),
    cost: at('cost'),
    fillRate: at('fillRate'),
    meanStock: at('meanStock'),
    baseStock: at('baseStock'),
    regret: at('regret'),
  };
}
