// How sure a saving is. It is a ratio of two sums of costs, which can be cut up in two ways: by period, which sees a
// season that was lucky for all items, and by item, which sees one large order. The wider interval of the two is given.
// Each is Student's, by the delta method.
import { studentQuantile } from '../../math/intervals.js';
import { sumOf } from '../../math/sums.js';
import type { Saving } from '../types.js';

/** With fewer parts, their spread says too little. */
const LEAST = { periods: 3, items: 5 };

/** The number of parts, and their sums of our cost x and the rival's y: x, y, x², xy and y². */
type Products = [number, number, number, number, number, number];

/** Plain JSON. */
export interface SavingSums {
  /** Ours and the rival's, in each period. */
  periods: [number, number][];
  items: Products;
  /** The items of a line depend on each other, so they count as one. The last one seen may not be whole yet. */
  line?: { name: string; costs: [number, number] };
}

export function emptySavingSums(): SavingSums {
  return { periods: [], items: [0, 0, 0, 0, 0, 0] };
}

/** An item's costs by period. A line's items must be added in a row. */
export function addCosts(sums: SavingSums, line: string | null, ours: number[], rival: number[]): void {
  for (const [at, cost] of ours.entries()) {
    const [x, y] = sums.periods[at] ?? [0, 0];
    sums.periods[at] = [x + cost, y + rival[at]];
  }
  const [x, y] = sums.line?.name === line ? sums.line.costs : [0, 0];
  if (sums.line && sums.line.name !== line) sums.items = withPart(sums.items, sums.line.costs);
  const costs: [number, number] = [x + sumOf(ours), y + sumOf(rival)];
  sums.line = line === null ? undefined : { name: line, costs };
  if (line === null) sums.items = withPart(sums.items, costs);
}

function withPart([count, ...sums]: Products, [x, y]: [number, number]): Products {
  return [count + 1, sums[0] + x, sums[1] + y, sums[2] + x * x, sums[3] + x * y, sums[4] + y * y];
}

export function savingOf(ours: number, rival: number, { periods, items, line }: SavingSums): Saving | undefined {
  if (!(rival > 0) || periods.length === 0) return undefined;
  const share = 1 - ours / rival;
  const widths = [
    halfWidth(periods.reduce(withPart, emptySavingSums().items), LEAST.periods),
    halfWidth(line ? withPart(items, line.costs) : items, LEAST.items),
  ].flatMap((width) => width ?? []);
  const width = Math.max(...widths);
  return { share, interval: widths.length > 0 ? [share - width, Math.min(1, share + width)] : null };
}

function halfWidth([count, x, y, xx, xy, yy]: Products, least: number): number | undefined {
  if (count < least || !(y > 0)) return undefined;
  const ratio = x / y;
  const squares = Math.max(0, xx - 2 * ratio * xy + ratio * ratio * yy);
  return (studentQuantile(count - 1) * Math.sqrt((squares * count) / (count - 1))) / y;
}
