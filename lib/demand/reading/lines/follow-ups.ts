// An order, its delivery and its invoice are one sale. They seldom name each other, so a later document counts only for
// what it holds beyond the earlier ones of the same item and customer. Returns are matched among themselves likewise.
import type { Line } from '../../orders/line-store.js';
import type { Step } from '../pass.js';

/** The part of a line's quantity that no earlier document has. See `stageOf`. */
export type Beyond = (stage: number, item: string, line: Line) => number;

/** The first pass finds whether there are follow-ups. In a stock ledger, each delivery and invoice moved its own goods. */
export function findFollowUps(isLedger: boolean): Step<Beyond> {
  const [sales, returns] = [new Set<number>(), new Set<number>()];
  const hasAny = (): boolean => (sales.size > 1 || returns.size > 1) && (!isLedger || sales.has(0));
  const take: Beyond = (stage, _, { quantity }) => (quantity < 0 ? returns : sales).add(stage) && quantity;
  return { take, next: () => (hasAny() ? () => match() : undefined) };
}

/** One pass adds up the quantity at each stage, and the next has those `totals`. */
function match(totals?: Map<string, number[]>): Step<Beyond> {
  const sums = new Map<string, number[]>();
  const take: Beyond = (stage, item, { customer, quantity }) => {
    const key = `${item} ${customer} ${quantity < 0}`;
    const own = sums.get(key) ?? [0, 0, 0];
    sums.set(key, own);
    own[stage] += Math.abs(quantity);
    const earlier = Math.max(0, ...(totals?.get(key) ?? []).slice(0, stage));
    return Math.sign(quantity) * Math.max(0, Math.min(Math.abs(quantity), own[stage] - earlier));
  };
  return { take, next: () => (totals ? undefined : () => match(sums)) };
}
