// Keeps the best rule so far for some scenarios. A challenger is priced one scenario at a time, and dropped as soon as it
// cannot win. Among many scenarios it is also dropped once it is all but sure to lose, as in Maron and Moore's races.

import { sumOf } from '../../../math/sums.js';
import { costError } from '../../../queue/analysis/policy/regret.js';
import type { Goal, Member } from '../types.js';
import { isUnstableUnder, type Regrets, type Steps } from './regrets.js';
import type { Rule } from './rule-space.js';
import { Outlook } from './slopes.js';

/** A rule with no finite cost counts as this many times the dearest scenario, so that the fewer such cases win. */
const NO_COST = 1e6;
/** The scenarios in which the best rule does worst are priced first: that is where a challenger can gain most. */
const FIRST = 3;
/** A gain of less than this share of the costs' own error is no gain. */
const LEAST_GAIN = 0.1;

export interface Terms {
  goal: Goal;
  /** A challenger is dropped once, `after` so many scenarios, it is behind by this many standard errors. */
  race?: { after: number; errors: number };
  /** How far the slopes may be wrong, as a share of their size. A change that they rule out even so is not priced. */
  doubt?: number;
  /** Nor is a change priced that they allow less than this share of the best rule's regret. */
  negligible?: number;
  /** Whether the slopes may rule out a slide too, and the scenarios' own rules go untried. */
  trustsSlopes?: boolean;
  /** Further scenarios, in which a rule must be stable if any can be. */
  guards?: Member[];
}

export class Contest {
  best: Rule;
  readonly members: Member[];
  readonly terms: Terms;
  readonly #regrets: Regrets;
  readonly #tried = new Set<string>();
  readonly #noCost: number;
  /** For one scenario, on average. */
  readonly #leastGain: number;
  /** The best rule's regret in each scenario, once it has been challenged. */
  #held: number[] = [];
  #order: number[] = [];
  #unguarded = 0;
  #outlook: Outlook | undefined;

  /** Every first part of `members` should be a fair sample of them. */
  constructor(regrets: Regrets, members: Member[], first: Rule, terms: Terms) {
    this.#regrets = regrets;
    this.members = members;
    this.best = first;
    this.terms = terms;
    this.#tried.add(first.key);
    this.#noCost = NO_COST * members.reduce((most, { cost }) => Math.max(most, cost), 1e-30);
    this.#leastGain = (LEAST_GAIN * sumOf(members.map(costError))) / members.length;
  }

  /** The rule that the slopes point to, if there are any. */
  *improved(): Steps<Rule | undefined> {
    yield* this.#begin();
    const levels = this.#outlook?.improved(this.best.levels, this.#leastGain * this.members.length);
    return levels && this.#regrets.space.ruleAt(levels);
  }

  /** A challenge by a rule near the best one, unless the slopes rule it out. */
  *challengeNearby(rule: Rule): Steps<boolean> {
    yield* this.#begin();
    const leastGain = Math.max(this.#leastGain * this.members.length, (this.terms.negligible ?? 0) * sumOf(this.#held));
    const mayGain =
      rule.isIrregular || this.#outlook?.mayGain(this.best.levels, rule.levels, leastGain, this.terms.doubt ?? 0);
    return mayGain !== false && (yield* this.challenge(rule));
  }

  /** Whether a rule that has not been tried before beats the best one, whose place it then takes. */
  *challenge(rule: Rule): Steps<boolean> {
    if (this.#tried.has(rule.key)) return false;
    this.#tried.add(rule.key);
    yield* this.#begin();
    const early = this.#unguarded > 0 ? this.#unstableGuards(rule) : undefined;
    if (early === undefined || early >= this.#unguarded) {
      const wins = this.terms.goal === 'mean' ? yield* this.#hasLessMean(rule) : yield* this.#hasLessWorst(rule);
      if (!wins) return false;
    }
    const unguarded = early ?? this.#unstableGuards(rule);
    if (unguarded > this.#unguarded) return false;
    yield* this.#crown(rule, unguarded);
    return true;
  }

  /** Gives the best rule's place to one that is easier to follow, unless that does worse by more than the costs' error. */
  *prefer(rule: Rule): Steps<void> {
    if (rule.key === this.best.key) return;
    yield* this.#begin();
    const measure = (gaps: number[]): number =>
      this.terms.goal === 'mean' ? sumOf(gaps) / gaps.length : greatestOf(gaps);
    const gaps = (yield* this.#regrets.over(rule, this.members)).map(({ gap }) => gap);
    const isAsGood = measure(gaps) <= measure(this.#held) + this.#leastGain / LEAST_GAIN;
    if (isAsGood && this.#unstableGuards(rule) <= this.#unguarded) yield* this.#crown(rule, this.#unguarded);
  }

  *#begin(): Steps<void> {
    if (this.#held.length === 0) yield* this.#crown(this.best, this.#unstableGuards(this.best));
  }

  *#crown(rule: Rule, unguarded: number): Steps<void> {
    const prices = yield* this.#regrets.over(rule, this.members);
    const slopes = prices.flatMap((priced) => (priced.slopes ? [priced.slopes] : []));
    const isForeseen = this.terms.goal === 'mean' && slopes.length === prices.length && unguarded === 0;
    this.#outlook = isForeseen ? new Outlook(this.#regrets.space, slopes) : undefined;
    const held = prices.map(({ gap }) => Math.min(gap, this.#noCost));
    const falling = held.map((_, at) => at).sort((a, b) => held[b] - held[a]);
    const first = falling.slice(0, FIRST);
    this.#order = this.terms.goal === 'worst' ? falling : [...new Set([...first, ...held.keys()])];
    [this.best, this.#held, this.#unguarded] = [rule, held, unguarded];
  }

  *#regretAt(rule: Rule, at: number): Steps<number> {
    return Math.min((yield* this.#regrets.of(rule, this.members[at])).gap, this.#noCost);
  }

  *#hasLessMean(rule: Rule): Steps<boolean> {
    const { race } = this.terms;
    const count = this.members.length;
    const needed = -this.#leastGain * count;
    let room = sumOf(this.#held);
    let change = 0;
    const drawn = { count: 0, sum: 0, squares: 0 };
    for (const [done, at] of this.#order.entries()) {
      if (change - room >= needed) return false;
      if (race && drawn.count >= race.after) {
        const left = count - done;
        const mean = drawn.sum / drawn.count;
        const variance = Math.max(0, drawn.squares - drawn.sum * mean) / (drawn.count - 1);
        const error = Math.sqrt(variance * left * (1 + left / drawn.count));
        if (change + left * mean - race.errors * error >= needed) return false;
      }
      const difference = (yield* this.#regretAt(rule, at)) - this.#held[at];
      change += difference;
      room -= this.#held[at];
      if (done < FIRST) continue;
      drawn.count++;
      drawn.sum += difference;
      drawn.squares += difference ** 2;
    }
    return change < needed;
  }

  /** Of two rules with the same worst regret, the one with the lesser mean wins. */
  *#hasLessWorst(rule: Rule): Steps<boolean> {
    const order = this.#order;
    const limit = greatestOf(this.#held);
    let [worst, change] = [0, 0];
    for (const [done, at] of order.entries()) {
      const regret = yield* this.#regretAt(rule, at);
      if (regret > limit) {
        // What stopped one challenger is likely to stop the next.
        order.unshift(...order.splice(done, 1));
        return false;
      }
      worst = Math.max(worst, regret);
      change += regret - this.#held[at];
    }
    return worst < limit - this.#leastGain || change < -this.#leastGain * order.length;
  }

  #unstableGuards({ policy }: Rule): number {
    return (this.terms.guards ?? []).filter(({ scenario }) => isUnstableUnder(policy, scenario)).length;
  }
}

export function greatestOf(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value));
}
