// What to simulate, and for how long.

import * as z from 'zod';
import { LimitError, type Warning } from '../../../vocabulary/errors.js';
import { whole } from '../../../vocabulary/schemas.js';
import { formatNumber } from '../../../wording/numbers.js';
import type { Policy } from '../../model/policy.js';
import { discountOf, type PlantInput, parseScenario, type Scenario } from '../../model/scenario.js';
import { checkOptions, optionError, optionGroup, positiveOption } from '../../solver/options.js';
import { pricePolicy } from '../../solver/price-policy.js';
import type { Evaluation } from '../../solver/result.js';
import { cheapestKnown } from '../cheapest.js';
import { checkCostExists } from '../evaluate.js';
import { type PolicyInput, parsePolicy } from '../policy/given-policy.js';
import { DEFAULT_PATHS, MEMORIES, rounded, runLengthOf } from './run-length.js';

export const MAX_EVENTS = 1e9;
export const MAX_PATHS = 1_000_000;
/** Discounted paths are short, so by default there are as many as fit in this many events. */
const DISCOUNTED_EVENTS = 3e6;
const MOST_DEFAULT_PATHS = 100_000;
/** Horizons, in units of 1/α. Past the longest, what is left of the cost is lost in rounding. */
const DISCOUNT_TIMES = { usual: 20, least: 10, longest: 40 };

export interface SimulateOptions {
  /** The optimal policy by default. */
  policy?: PolicyInput;
  /** The length of each path, in the scenario's unit of time. Chosen for the scenario by default. */
  horizon?: number;
  /** The number of independent paths: 20 by default, and many more when discounted. */
  paths?: number;
  /** The same seed gives the same paths. Default 1. */
  seed?: number;
}

export interface Plan {
  scenario: Scenario;
  policy: Policy;
  exact: Evaluation;
  seed: number;
  /** The paths that estimate the cost. */
  horizon: number;
  paths: number;
  /** The horizon that suits the long-run metrics. */
  longHorizon: number;
  warnings: Warning[];
}

const optionsSchema = optionGroup({
  policy: z.unknown().optional(),
  horizon: positiveOption().optional(),
  paths: whole(1, MAX_PATHS).optional(),
  seed: whole(0).default(1),
});

export function planSimulation(input: PlantInput, options: SimulateOptions): Plan {
  const scenario = parseScenario(input);
  const { seed, ...asked } = checkOptions(optionsSchema, options);
  const { policy, warnings, ...exact } =
    asked.policy === undefined ? cheapestKnown(scenario) : priced(scenario, asked.policy);
  const discount = discountOf(scenario);
  const { eventRate, memory, longHorizon } = runLengthOf(scenario, policy, exact);

  let { horizon = longHorizon, paths = DEFAULT_PATHS } = asked;
  if (discount > 0) {
    horizon = Math.min(asked.horizon ?? rounded(DISCOUNT_TIMES.usual / discount), DISCOUNT_TIMES.longest / discount);
    const affordable = rounded(DISCOUNTED_EVENTS / (1 + eventRate * horizon));
    paths = asked.paths ?? Math.min(MOST_DEFAULT_PATHS, Math.max(DEFAULT_PATHS, affordable));
  }
  checkEvents(eventRate * horizon * paths, discount > 0);
  const least = discount > 0 ? DISCOUNT_TIMES.least / discount : MEMORIES.least * memory;
  if (horizon < least) {
    const fault =
      discount > 0
        ? 'leaves out cost that the discount has not yet made small'
        : 'is short for this system to forget its empty start';
    const message = `A horizon of ${formatNumber(horizon)} ${fault}, so the intervals may miss. Use ${formatNumber(rounded(1.5 * least))} or more.`;
    warnings.push({ code: 'short-horizon', message });
  }
  return { scenario, policy, exact, seed, horizon, paths, longHorizon, warnings };
}

/** A discounted path cannot be cut into batches that stand for other paths. */
export function checkSeveralPaths({ scenario, paths }: Plan): void {
  if (paths > 1 || discountOf(scenario) === 0) return;
  throw optionError('paths', 'paths must be 2 or more: one path gives no interval for a discounted cost.');
}

function priced(scenario: Scenario, given: unknown): Evaluation & { policy: Policy; warnings: Warning[] } {
  const { policy, warnings } = parsePolicy(scenario, given);
  warnings.push(...checkCostExists(scenario, policy));
  return { ...pricePolicy(scenario, policy), policy, warnings };
}

function checkEvents(events: number, discounted: boolean): void {
  if (events <= MAX_EVENTS) return;
  const fix = discounted ? ', or with so small a discountRate, use criterion: average' : '';
  const message =
    `the simulation would take about ${formatNumber(rounded(events))} events, and the limit is ` +
    `${formatNumber(MAX_EVENTS)}. Lower horizon or paths${fix}.`;
  throw new LimitError({ key: 'horizon', message });
}
