import { extended } from '../../../math/extended.js';
import { type Keeping, keepPolicy } from '../../../queue/analysis/policy/keeping.js';
import { costError } from '../../../queue/analysis/policy/regret.js';
import { whyPolicyUnstable } from '../../../queue/analysis/policy/stability.js';
import { carriedTo, firstRows } from '../../../queue/model/policy/carry.js';
import { settledAt } from '../../../queue/model/policy/levels.js';
import type { Policy } from '../../../queue/model/policy.js';
import { discountOf, hasExponentialTimes, type Scenario } from '../../../queue/model/scenario.js';
import { LEAST_ADVICE_ROWS } from '../../../queue/solver/grid/growth.js';
import { levelsToFall } from '../../../queue/solver/grid/tails.js';
import { queueTail } from '../../../queue/solver/paper/grid/first-guess.js';
import { pricePolicy } from '../../../queue/solver/price-policy.js';
import type { Evaluation } from '../../../queue/solver/result.js';
import { StockrateError, UnstableError } from '../../../vocabulary/errors.js';
import type { Member } from '../types.js';
import type { Rule, RuleSpace } from './rule-space.js';
import { type Slopes, slopesOf } from './slopes.js';

/** The search lets its caller in after this much pricing. */
const TURN = { prices: 250, milliseconds: 50 };

export interface Priced {
  /** Infinite where the rule is unstable, or too large to price. */
  regret: number;
  /** The same, even where it is within the error of the costs. To a search, a drop to 0 would look like a gain. */
  gap: number;
  fault?: 'unstable' | 'too-large' | 'misses-target';
  slopes?: Slopes;
}

/**
 * Prices by rule and scenario. A search is a function of these alone, so one that was cut short is simply run again
 * with what it had stored, and soon stands where it stopped.
 */
export type Prices = Map<string, Map<number, Priced>>;

/** Work that pauses now and then. It yields how many prices it has used so far. */
export type Steps<Result> = Generator<number, Result, void>;

/** Exact regrets, or those in drafts of the scenarios, each worked out once. */
export class Regrets {
  readonly space: RuleSpace;
  readonly #stored: Prices;
  readonly #maxWork: number | undefined;
  readonly #turn = { prices: 0, began: performance.now() };
  #asked = new Set<Priced>();
  /** With drafts: what each scenario's own rule costs in its draft. */
  #ownCosts?: Map<Member, number>;

  constructor(space: RuleSpace, stored: Prices, maxWork?: number) {
    this.space = space;
    this.#stored = stored;
    this.#maxWork = maxWork;
  }

  /** How many different prices have been asked for, whether or not they were stored. */
  get spent(): number {
    return this.#asked.size;
  }

  /** The same regrets in drafts of the scenarios. Their prices are stored and counted with these. */
  inDrafts(): Regrets {
    const drafts = new Regrets(this.space, this.#stored, this.#maxWork);
    [drafts.#asked, drafts.#ownCosts] = [this.#asked, new Map()];
    return drafts;
  }

  *of(rule: Rule, member: Member): Steps<Priced> {
    const key = this.#ownCosts ? `draft ${rule.key}` : rule.key;
    const byScenario = this.#stored.get(key) ?? new Map<number, Priced>();
    this.#stored.set(key, byScenario);
    let priced = byScenario.get(member.index);
    if (!priced) {
      priced = this.#price(rule, member);
      byScenario.set(member.index, priced);
      const turn = this.#turn;
      if (++turn.prices >= TURN.prices || performance.now() - turn.began > TURN.milliseconds) {
        yield this.spent;
        Object.assign(turn, { prices: 0, began: performance.now() });
      }
    }
    this.#asked.add(priced);
    return priced;
  }

  *over(rule: Rule, members: Member[]): Steps<Priced[]> {
    const all: Priced[] = [];
    for (const member of members) all.push(yield* this.of(rule, member));
    return all;
  }

  #price(rule: Rule, member: Member): Priced {
    const [space, maxWork] = [this.space, this.#maxWork];
    try {
      const { cost, fillRate, evaluation } = this.#ownCosts
        ? this.#inDraft(rule, member, this.#ownCosts)
        : keepPolicy(withinReach(rule.policy, member.scenario), member, { maxWork });
      const gap = Math.max(0, cost - member.cost);
      const regret = gap > costError(member) ? gap : 0;
      if (fillRate !== undefined) return { regret, gap, fault: 'misses-target' };
      if (!space.hasSlopes || rule.isIrregular) return { regret, gap };
      return { regret, gap, slopes: slopesOf(space, rule.levels, member.scenario, evaluation) };
    } catch (error) {
      if (!(error instanceof StockrateError)) throw error;
      const regret = Number.POSITIVE_INFINITY;
      return { regret, gap: regret, fault: error instanceof UnstableError ? 'unstable' : 'too-large' };
    }
  }

  /** Its cost is shifted by what the draft leaves out of the scenario's own. */
  #inDraft({ policy }: Rule, member: Member, ownCosts: Map<Member, number>): Keeping {
    const own = ownCosts.get(member) ?? priceDraft(member.policy, member.scenario, this.#maxWork).cost;
    ownCosts.set(member, own);
    const evaluation = priceDraft(policy, member.scenario, this.#maxWork);
    return { cost: member.cost + evaluation.cost - own, evaluation };
  }
}

/** Whether a scenario that has an optimum has no finite cost under a rule. It takes far less work than the cost. */
export function isUnstableUnder(policy: Policy, scenario: Scenario): boolean {
  return discountOf(scenario) === 0 && whyPolicyUnstable(scenario, carriedTo(policy, scenario)) !== undefined;
}

/**
 * A rule has rows for the longest queue of any scenario, and a grid is made to hold them all. Where orders are lost, no
 * rule lengthens the queue, so the rows that lie past a scenario's tolerance are left off.
 */
function withinReach(policy: Policy, scenario: Scenario): Policy {
  if (!hasExponentialTimes(scenario) || scenario.backorders || policy.owing) return policy;
  return scenario.maxCustomers === undefined ? firstRows(policy, queueTail(scenario)) : policy;
}

// Most of the time of an exact price goes on queues that hardly ever occur. A search can do without those: it compares
// rules on a draft of each scenario, whose queue and store are capped where their tails have all but ended.

/** A tail is cut where it has fallen by this factor. */
const FALL = 1000;

/** Whether drafts are worth making, and true enough: the queue is then M/M/1 under any rule. */
export function suitsDrafts(space: RuleSpace, members: Member[]): boolean {
  return (
    space.hasSlopes && members.every(({ scenario }) => !scenario.backorders && scenario.maxCustomers === undefined)
  );
}

/** What a policy does in the draft of a scenario. */
function priceDraft(policy: Policy, scenario: Scenario, maxWork?: number): Evaluation {
  const { arrivalRate, serviceRate } = scenario;
  const maxCustomers = Math.max(LEAST_ADVICE_ROWS, levelsToFall(1 - arrivalRate / serviceRate, FALL));
  const kept = carriedTo(firstRows(policy, maxCustomers + 1), scenario);
  const above = levelsToFall(1 - kept.modes[0].rate / arrivalRate, FALL);
  const maxStock = scenario.maxStock ?? settledAt(kept).stock + above + 1;
  return pricePolicy(extended(scenario, { maxCustomers, maxStock }), kept, { maxWork });
}
