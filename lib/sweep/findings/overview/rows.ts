import type { Cell } from '../../../study/study.js';
import type { InputRange, OutputRange, Overview, OverviewOutput, Point, Refusal } from './types.js';

export const MOST_POINTS = 2000;
const COSTLIEST = 12;
const REFUSALS_COUNTED = 100;
const REFUSALS_SHOWN = 5;
const LONGEST_LABEL = 80;

type Columns = Record<string, ArrayLike<Cell>>;

/** Keeps ranges, a sample, the costliest rows and the reasons for failure, in memory that does not grow with the rows. */
export class RowTally {
  readonly #stride: number;
  readonly #outputNames: OverviewOutput[];
  readonly #counts = { solved: 0, failed: 0 };
  readonly #inputs: InputRange[];
  readonly #outputs: Overview['outputs'] = {};
  readonly #points: Point[] = [];
  readonly #costliest: Point[] = [];
  readonly #refusals = new Map<string, Refusal>();

  constructor(total: number, inputs: string[], outputs: OverviewOutput[]) {
    this.#stride = Math.max(1, Math.ceil(total / MOST_POINTS));
    this.#inputs = inputs.map((name) => ({ name, least: null, most: null }));
    this.#outputNames = outputs;
  }

  add(columns: Columns, start: number, length: number): void {
    for (const range of this.#inputs) widen(range, columns[range.name]);
    for (const output of this.#outputNames) this.#addOutput(output, columns, start);
    for (let row = 0; row < length; row++) {
      const cost = columns.cost[row];
      const index = start + row;
      if (typeof cost !== 'number') {
        this.#addRefusal(index, String(columns.error[row] ?? 'No reason was recorded.'));
        continue;
      }
      this.#counts.solved++;
      if (isSampled(index, this.#stride)) this.#points.push(pointAt(columns, row, index));
      if (this.#costliest.length < COSTLIEST || cost > (this.#costliest[COSTLIEST - 1].cost ?? 0)) {
        const place = this.#costliest.findIndex((point) => (point.cost ?? 0) < cost);
        this.#costliest.splice(place < 0 ? COSTLIEST : place, 0, pointAt(columns, row, index));
        this.#costliest.splice(COSTLIEST);
      }
    }
  }

  result(): Pick<Overview, 'counts' | 'inputs' | 'outputs' | 'sample' | 'costliest' | 'refusals'> {
    return {
      counts: this.#counts,
      inputs: this.#inputs,
      outputs: this.#outputs,
      sample: { stride: this.#stride, points: this.#points },
      costliest: this.#costliest,
      refusals: [...this.#refusals.values()].sort((a, b) => b.count - a.count).slice(0, REFUSALS_SHOWN),
    };
  }

  #addOutput(output: OverviewOutput, columns: Columns, start: number): void {
    const values = columns[output];
    const extreme = (value: number, row: number): OutputRange['least'] => ({
      value,
      index: start + row,
      label: labelAt(columns, row),
    });
    let range = this.#outputs[output];
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (typeof value !== 'number') continue;
      range ??= { count: 0, mean: 0, least: extreme(value, row), most: extreme(value, row) };
      range.mean += (value - range.mean) / ++range.count;
      if (value < range.least.value) range.least = extreme(value, row);
      if (value > range.most.value) range.most = extreme(value, row);
    }
    if (range) this.#outputs[output] = range;
  }

  #addRefusal(index: number, message: string): void {
    this.#counts.failed++;
    const kind = message.replace(/"[^"]*"|-?\d[\d.,]*(e[+-]?\d+)?/g, '#');
    const known = this.#refusals.get(kind);
    if (known) known.count++;
    else if (this.#refusals.size < REFUSALS_COUNTED) this.#refusals.set(kind, { count: 1, index, message });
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

function labelAt(columns: Columns, row: number): string | null {
  const label = columns.label[row];
  if (typeof label !== 'string') return null;
  return label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL)}…` : label;
}

function pointAt(columns: Columns, row: number, index: number): Point {
  const at = (output: OverviewOutput): number | null => (columns[output]?.[row] as number | null) ?? null;
  return {
    index,
    label: labelAt(columns, row),
    cost: at('cost'),
    fillRate: at('fillRate'),
    meanStock: at('meanStock'),
    baseStock: at('baseStock'),
    regret: at('regret'),
  };
}
