// The paper's Lemma 3.1 (λ < μ), and the condition on the stock that Theorem 3.1 needs as well (β < λ).
import { UnstableError } from '../../../vocabulary/errors.js';
import type { Policy } from '../../model/policy.js';
import { demandRateOf, modesOf, type PlantInput, parseScenario, type Scenario } from '../../model/scenario.js';
import { rateAtHighStock } from '../../model/stability.js';
import {
  exactDrawRate,
  highStockInstability,
  plantInstability,
  policyBacklogInstability,
} from '../../solver/general/stability.js';
import { type PolicyInput, parsePolicy } from './given-policy.js';

export interface Stability {
  /** Whether there is a stationary distribution. */
  stable: boolean;
  /** ρ = λ/μ, which must be below 1 unless `maxCustomers` is set. With `shipFromStock`: demand over the highest rate. */
  load: number;
  /** The rate at which orders draw on a stock that never runs out. */
  drawRate: number;
  /** The mean production rate at very high stock. It must be below `drawRate`, unless `maxStock` is set. */
  highStockRate: number;
  /** What grows without end, and the fix; null when stable. */
  reason: string | null;
}

/**
 * Whether the queue and the stock settle down: under a given policy, or else under the optimal one.
 *
 * @example
 * stability(plant, { rate: 3.5 }); // { stable: false, load: 0.6, drawRate: 3, highStockRate: 3.5, reason: '…' }
 */
export function stability(input: PlantInput, policy?: PolicyInput): Stability {
  const scenario = parseScenario(input);
  const given = policy === undefined ? undefined : parsePolicy(scenario, policy).policy;
  return stabilityOf(scenario, given, whyUnstable(scenario, given));
}

export function stabilityOf(scenario: Scenario, policy?: Policy, unstable?: UnstableError): Stability {
  const modes = modesOf(scenario);
  return {
    stable: !unstable,
    load: demandRateOf(scenario) / (scenario.shipFromStock ? modes[modes.length - 1].rate : scenario.serviceRate),
    drawRate: exactDrawRate(scenario),
    highStockRate: policy ? rateAtHighStock(scenario, policy) : modes[0].rate,
    reason: unstable?.message ?? null,
  };
}

/** Why there is no stationary distribution, if there is none. The scenario's own faults come before the policy's. */
export function whyUnstable(scenario: Scenario, policy?: Policy): UnstableError | undefined {
  const own = plantInstability(scenario);
  return own ?? (policy && whyPolicyUnstable(scenario, policy));
}

/** The same for a scenario that is known to be stable under some policy. */
export function whyPolicyUnstable(scenario: Scenario, policy: Policy): UnstableError | undefined {
  const name = policy.choice.length === 1 ? 'its constant rate' : 'its mean rate at high stock';
  const unstable =
    highStockInstability(scenario, rateAtHighStock(scenario, policy), name) ??
    policyBacklogInstability(scenario, policy);
  if (!unstable || unstable.key === 'policy') return unstable;
  return new UnstableError({ key: 'policy', message: `the policy is unstable: ${unstable.message}` });
}
