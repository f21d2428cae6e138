import type { Verdict } from '../status/statuses.js';

/**
 * An order, its delivery and its invoice are one sale. They seldom name each other, so a later document counts only for
 * what it holds beyond the earlier ones of the same item and customer. Returns are matched among themselves likewise.
 */
export class FollowUps {
  #state: 'looking' | 'adding up' | 'matching' = 'looking';
  #stages = new Set<number>();
  /** The quantity at each stage; and, while matching, what each stage has used up. */
  #totals = new Map<string, number[]>();
  #used = new Map<string, number[]>();

  start(): void {
    this.#used = new Map();
    if (this.#state === 'looking') this.#stages = new Set();
    if (this.#state === 'adding up') this.#totals = new Map();
  }

  /** The part of a line's quantity that no earlier document has. */
  beyond({ stage }: Verdict, item: number, customer: number, quantity: number): number {
    if (this.#state === 'looking') this.#stages.add(quantity < 0 ? stage + 3 : stage);
    if (this.#state === 'looking') return quantity;
    const key = `${item} ${customer} ${quantity < 0}`;
    const sums = this.#state === 'adding up' ? this.#totals : this.#used;
    const own = sums.get(key) ?? [0, 0, 0];
    sums.set(key, own);
    own[stage] += Math.abs(quantity);
    const earlier = Math.max(0, ...(this.#totals.get(key) ?? []).slice(0, stage));
    return Math.sign(quantity) * Math.max(0, Math.min(Math.abs(quantity), own[stage] - earlier));
  }

  /** In a stock ledger, each delivery and each invoice moved goods of its own. */
  needsPass(isLedger: boolean): boolean {
    const isMixed = (stages: number[]): boolean => stages.filter((stage) => this.#stages.has(stage)).length > 1;
    const hasFollowUps = (isMixed([0, 1, 2]) || isMixed([3, 4, 5])) && (!isLedger || this.#stages.has(0));
    if (!hasFollowUps || this.#state === 'matching') return false;
    this.#state = this.#state === 'looking' ? 'adding up' : 'matching';
    return true;
  }
}
