import type { Policy, PolicyTables } from '../../queue/model/policy.js';
import type { Criterion, Scenario } from '../../queue/model/scenario.js';
import type { PlantTraits } from '../../queue/wording/rule.js';
import type { Warning } from '../../vocabulary/errors.js';
import type { InputValue } from '../study.js';

export const GOALS = ['mean', 'worst'] as const;
export type Goal = (typeof GOALS)[number];

export interface RobustOptions {
  /** Which regret is made least. Default: the mean. */
  by?: Goal;
  /** How many scenarios of a large sweep the rule is priced on. With as many as it has, nothing is sampled. */
  samples?: number;
}

/** Which scenario is meant. */
export interface Named {
  index: number;
  label: string | null;
  inputs: Record<string, InputValue>;
}

/** A solved scenario, with its own best rule and that rule's cost. */
export interface Member extends Named {
  scenario: Scenario;
  cost: number;
  shortagePrice?: number;
  policy: Policy;
}

/** A 95% interval. */
export interface Range {
  lower: number;
  upper: number;
}

/** What one rule, used throughout, costs above each scenario's own best rule. */
export interface Regret {
  /** Null, like `worst`, where the rule is unstable in some scenario or too large to price there. */
  mean: number | null;
  /** On a sample, the worst of the scenarios that were priced: the true worst may be greater. */
  worst: number | null;
  /** Only on a sample: for the mean. */
  interval?: Range;
  /** Where the regret is greatest, or has no figure. Null where there is no regret at all. */
  worstCase: Named | null;
  /** In how many scenarios the queue or the stock would grow without end. */
  unstable: number;
  /** Only with `minFillRate`: the share of scenarios in which the rule misses it. */
  missesTarget?: number;
}

export interface InputWorth {
  key: string;
  /** What knowing this input before choosing the rule would save on average. */
  worth: number;
  /** Only where the saving is an estimate. */
  interval?: Range;
  /** The share of the cost's variance that this input explains alone. */
  costShare: number;
}

export interface RobustRule {
  by: Goal;
  /** The solved scenarios, and how many of them the rule was searched on and priced on. */
  scenarios: number;
  sample: { searched: number; priced: number } | null;
  criterion: Criterion;
  /** The mean of the scenarios' own best costs. */
  meanCost: number;
  /** In the base's rates. In another scenario, "full rate" means that scenario's. */
  policy: PolicyTables;
  /** What `describePolicy` needs to put the policy in words. */
  plant: PlantTraits;
  /** Whether the scenarios differ in their production rates. */
  ratesVary: boolean;
  /** The highest rate that `policy` could use. */
  topRate: number;
  /** The rates of the modes that `policy` is written in, slowest first. */
  modeRates?: number[];
  regret: Regret;
  /** Null where the base is no whole scenario, or cannot be solved. */
  base: { regret: Regret; policy: PolicyTables; isBest: boolean } | null;
  /** For each varied input: the expected value of partial perfect information, in the unit of the cost. */
  worthMeasuring: Record<string, number>;
  /** The same, with the greatest first. */
  inputs: InputWorth[];
  /** The rule, its regret, and what is worth measuring, in words. */
  rule: string[];
  finding: string;
  measuring: string[];
  warnings: Warning[];
}

/** Where one rule for all makes no sense. `finding` says why. */
export interface NoRobustRule {
  by: Goal;
  policy: null;
  regret: null;
  base: null;
  worthMeasuring: Record<string, never>;
  finding: string;
  warnings: Warning[];
}

export type Robust = RobustRule | NoRobustRule;
