import type { Cell } from '../../../input/key-cells.js';
import { shortText } from '../names.js';
import type { InputRange, OutputRange, Overview, OverviewOutput, Point, Refusal } from './types.js';

export const MOST_POINTS = 2000;
const COSTLIEST = 12;
const REFUSALS_COUNTED = 100;
const REFUSALS_SHOWN = 5;

type Columns = Record<string, ArrayLike<Cell>>;

/** What a `RowTally` has learnt. Plain data, of a size that does not grow with the rows. */
export interface RowSums {
  counts: Overview['counts'];
  inputs: InputRange[];
  outputs: Overview['outputs'];
  points: Point[];
  costliest: Point[];
  refusals: Map<string, Refusal>;
}

export function emptyRowSums(inputs: string[]): RowSums {
  return {
    counts: { solved: 0, failed: 0 },
    inputs: inputs.map((name) => ({ name, least: null, most: null })),
    ...{ outputs: {}, points: [], costliest: [], refusals: new Map() },
  };
}

/** Keeps ranges, a sample, the costliest rows and the reasons for failure. */
export class RowTally {
  readonly #stride: number;
  readonly #outputNames: OverviewOutput[];
  readonly #description: string | undefined;
  readonly #sums: RowSums;

  /** `expected` is the number of rows that there are to read. */
  constructor(sums: RowSums, options: { expected: number; outputs: OverviewOutput[]; description?: string }) {
    this.#stride = Math.max(1, Math.ceil(options.expected / MOST_POINTS));
    this.#outputNames = options.outputs;
    this.#description = options.description;
    this.#sums = sums;
  }

  add(columns: Columns, start: number, length: number): void {
    for (const range of this.#sums.inputs) widen(range, columns[range.name]);
    for (const output of this.#outputNames) this.#addOutput(output, columns, start);
    for (let row = 0; row < length; row++) {
      const cost = columns.cost[row];
      const index = start + row;
      if (typeof cost !== 'number') {
        this.#addRefusal(index, shortText(columns.label[row]), String(columns.error[row] ?? 'No reason was recorded.'));
        continue;
      }
      this.#sums.counts.solved++;
      if (isSampled(index, this.#stride)) this.#sums.points.push(pointAt(columns, row, index));
      if (this.#sums.costliest.length < COSTLIEST || cost > (this.#sums.costliest[COSTLIEST - 1].cost ?? 0)) {
        const place = this.#sums.costliest.findIndex((point) => (point.cost ?? 0) < cost);
        const description = this.#description && shortText(columns[this.#description][row]);
        const point = { ...pointAt(columns, row, index), ...(description && { description }) };
        this.#sums.costliest.splice(place < 0 ? COSTLIEST : place, 0, point);
        this.#sums.costliest.splice(COSTLIEST);
      }
    }
  }

  result(): Pick<Overview, 'counts' | 'inputs' | 'outputs' | 'sample' | 'costliest' | 'refusals'> {
    return {
      counts: this.#sums.counts,
      inputs: this.#sums.inputs,
      outputs: this.#sums.outputs,
      sample: { stride: this.#stride, points: this.#sums.points },
      costliest: this.#sums.costliest,
      refusals: [...this.#sums.refusals.values()].sort((a, b) => b.count - a.count).slice(0, REFUSALS_SHOWN),
    };
  }

  #addOutput(output: OverviewOutput, columns: Columns, start: number): void {
    const values = columns[output];
    const extreme = (value: number, row: number): OutputRange['least'] => ({
      value,
      index: start + row,
      label: shortText(columns.label[row]),
    });
    let range = this.#sums.outputs[output];
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (typeof value !== 'number') continue;
      range ??= { count: 0, mean: 0, least: extreme(value, row), most: extreme(value, row) };
      range.mean += (value - range.mean) / ++range.count;
      if (value < range.least.value) range.least = extreme(value, row);
      if (value > range.most.value) range.most = extreme(value, row);
    }
    if (range) this.#sums.outputs[output] = range;
  }

  #addRefusal(index: number, label: string | null, message: string): void {
    this.#sums.counts.failed++;
    const kind = message.replace(/"[^"]*"|-?\d[\d.,]*(e[+-]?\d+)?/g, '#');
    const known = this.#sums.refusals.get(kind);
    if (known) known.count++;
    else if (this.#sums.refusals.size < REFUSALS_COUNTED)
      this.#sums.refusals.set(kind, { count: 1, index, ...(label && { label }), message });
  }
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
