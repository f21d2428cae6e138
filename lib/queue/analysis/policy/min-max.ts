// The rule that an ERP system holds: start the line when the stock is `min` or less, and stop when it reaches `max`.
// With shipFromStock the stock is net of what is owed, so either level can be negative.
import { type Policy, type Shape, tabulatePolicy } from '../../model/policy.js';
import { hasSetups, type Mode, type Scenario } from '../../model/scenario.js';
import { distinctModes, modesWith } from './baselines.js';

export interface MinMax {
  min: number;
  max: number;
}

/** Whether the stock that a rule watches can fall below 0. */
export function canOwe({ shipFromStock, backorders }: Scenario): boolean {
  return Boolean(shipFromStock && backorders);
}

/** The lowest stock that can occur. A rule whose `max` is this never runs by choice. */
export function lowestStock(scenario: Scenario): number {
  return canOwe(scenario) ? -(scenario.maxCustomers ?? Number.POSITIVE_INFINITY) : 0;
}

/**
 * The rule that acts as the given one does, with levels that can occur. A line with no set-up time would stop as soon
 * as it started at `max` or above, so there `min` stays below `max`.
 */
export function effectiveLevels(scenario: Scenario, { min, max }: MinMax): MinMax {
  const [floor, cap] = [lowestStock(scenario), scenario.maxStock ?? Number.POSITIVE_INFINITY];
  const stop = Math.max(floor, Math.min(max, cap));
  return { min: Math.max(floor - 1, Math.min(min, (scenario.setupTime ? cap : stop) - 1)), max: stop };
}

/** The smallest table whose last row and last column hold for all that lie beyond. */
export function shapeOfMinMax(scenario: Scenario, { min, max }: MinMax): Shape {
  const columns = Math.max(1, max + 1, min + 2);
  if (!canOwe(scenario)) return { rows: 1, columns };
  const owed = Math.min(Math.max(1, -min, 1 - max), -lowestStock(scenario));
  return { rows: owed + 1, columns, owing: true };
}

/** A min/max rule as a policy. Between its start and its stop the line runs in `mode`, by default the fastest. */
export function minMaxPolicy(scenario: Scenario, min: number, max: number, mode?: Mode): Policy {
  const levels = effectiveLevels(scenario, { min, max });
  const running = mode ?? (distinctModes(scenario).at(-1) as Mode);
  const modes = modesWith(scenario, [running]);
  const chosen = modes.indexOf(running);
  const remembers = hasSetups(scenario) || (levels.min < levels.max - 1 && running.rate > modes[0].rate);
  const choose = (owed: number, stock: number): number => (stock - owed < levels.max ? chosen : 0);
  const starts = (owed: number, stock: number): boolean => stock - owed <= levels.min;
  return tabulatePolicy(modes, shapeOfMinMax(scenario, levels), choose, remembers ? starts : undefined);
}
