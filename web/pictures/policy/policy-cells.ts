import { sumOf } from '../../../lib/math/sums.js';
import type { PolicyTables } from '../../../lib/queue/model/policy.js';
import { type RuleLine, stretchesOf } from '../../../lib/queue/wording/rule-lines.js';

/** A policy to draw, with how often each state occurs where that is known. */
export interface PolicyTable extends PolicyTables {
  /** The stationary distribution, in the shape of `rates`. */
  shares?: number[][];
}

/** A block of states that act alike, both ends included. It is one state unless the map is too large for that. */
export interface PolicyCell {
  customers: [number, number];
  stock: [number, number];
  rate: number;
  /** With set-ups: whether a resting line starts. */
  starts?: boolean;
  share: number;
}

const FEWEST_CUSTOMERS = 11;
const FEWEST_STOCK = 5;
const UNSHADED_CUSTOMERS = 21;
const MOST_CELLS_A_SIDE = 44;
const SHARE_SHOWN = 0.995;

/**
 * The part of a policy worth seeing: the states that occur, and room above the highest level among them. A block is cut
 * wherever the action changes along the stock, so the colours meet at the true level however large the blocks are.
 */
export function policyCells(
  lines: RuleLine[],
  shares?: number[][],
): { rows: number; columns: number; cells: PolicyCell[] } {
  const width = lines[0].rates.length;
  const byStock = new Array<number>(width).fill(0);
  for (const row of shares ?? []) for (let stock = 0; stock < width; stock++) byStock[stock] += row[stock];
  const rows = Math.min(
    lines.length,
    shares ? Math.max(FEWEST_CUSTOMERS, likelyCount(shares.map(sumOf))) : UNSHADED_CUSTOMERS,
  );
  const highest = lines.slice(0, rows).reduce((most, line) => Math.max(most, highestLevel(line)), 0);
  const columns = Math.min(width, Math.max(FEWEST_STOCK, Math.ceil(highest * 1.1) + 2, likelyCount(byStock)));

  const cells = blocks(rows).flatMap((customers) => {
    const { rates, starts } = lines[(customers[0] + customers[1]) >> 1];
    const queues = shares?.slice(customers[0], customers[1] + 1) ?? [];
    return blocks(columns).flatMap(([bottom, top]) => {
      const actions = rates.slice(bottom, top + 1).map((rate, at) => `${rate} ${starts?.[bottom + at]}`);
      return stretchesOf(actions, bottom).map(
        ({ first, last }): PolicyCell => ({
          customers,
          stock: [first, last],
          rate: rates[first],
          starts: starts?.[first],
          share: sumOf(queues.map((row) => sumOf(row.slice(first, last + 1)))),
        }),
      );
    });
  });
  return { rows, columns, cells };
}

/** The higher of a line's two levels. A line that starts at every level has no start level to make room for. */
export function highestLevel({ startAt, stopAt, alwaysStarts }: RuleLine): number {
  return alwaysStarts ? stopAt : Math.max(startAt + 1, stopAt);
}

/** How many leading entries hold nearly all of the probability. */
export function likelyCount(shares: number[]): number {
  let left = sumOf(shares) * SHARE_SHOWN;
  let count = 0;
  while (left > 0 && count < shares.length) left -= shares[count++];
  return count;
}

/** The numbers below `count`, in at most `most` equal runs, both ends included. */
export function blocks(count: number, most = MOST_CELLS_A_SIDE): [number, number][] {
  const size = Math.ceil(count / most);
  return Array.from({ length: Math.ceil(count / size) }, (_, at) => [at * size, Math.min(count, (at + 1) * size) - 1]);
}
