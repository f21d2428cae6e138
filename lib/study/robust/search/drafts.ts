// Most of the time of an exact price goes on queues that hardly ever occur. A search can do without those: it compares
// rules on a draft of each scenario, whose queue and store are capped where their tails have all but ended.
import { carriedTo, firstRows } from '../../../queue/model/policy/carry.js';
import { settledAt } from '../../../queue/model/policy/levels.js';
import type { Policy } from '../../../queue/model/policy.js';
import type { Scenario } from '../../../queue/model/scenario.js';
import { LEAST_ADVICE_ROWS } from '../../../queue/solver/grid/growth.js';
import { levelsToFall } from '../../../queue/solver/grid/tails.js';
import { pricePolicy } from '../../../queue/solver/price-policy.js';
import type { Evaluation } from '../../../queue/solver/result.js';
import type { Member } from '../types.js';
import type { RuleSpace } from './rule-space.js';

/** A tail is cut where it has fallen by this factor. */
const FALL = 1000;

/** Whether drafts are worth making, and true enough: the queue is then M/M/1 under any rule. */
export function suitsDrafts(space: RuleSpace, members: Member[]): boolean {
  return (
    space.hasSlopes && members.every(({ scenario }) => !scenario.backorders && scenario.maxCustomers === undefined)
  );
}

/** What a policy does in the draft of a scenario. */
export function priceDraft(policy: Policy, scenario: Scenario, maxWork?: number): Evaluation {
  const { arrivalRate, serviceRate } = scenario;
  const maxCustomers = Math.max(LEAST_ADVICE_ROWS, levelsToFall(1 - arrivalRate / serviceRate, FALL));
  const kept = carriedTo(firstRows(policy, maxCustomers + 1), scenario);
  const above = levelsToFall(1 - kept.modes[0].rate / arrivalRate, FALL);
  const maxStock = scenario.maxStock ?? settledAt(kept).stock + above + 1;
  return pricePolicy({ ...scenario, maxCustomers, maxStock }, kept, { maxWork });
}
