// The checks that every form of a given policy shares.
import { InputError, LimitError } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { formatNumber } from '../../../wording/numbers.js';
import { cellCount, type Shape } from '../../model/policy.js';
import type { Mode, Scenario } from '../../model/scenario.js';
import { MAX_STATES } from '../../solver/limits.js';
import { distinctModes } from './baselines.js';

/** A rate that was computed, and misses an allowed one by this share of it, is that rate. */
const ROUNDING = 1e-12;

/** The mode that runs at a rate; the cheapest, if several do. */
export function modeAt(scenario: Scenario, rate: unknown, key: string, name = key): Mode {
  if (typeof rate !== 'number' || Number.isNaN(rate)) refuse(key, `${name} must be a number, but is ${quote(rate)}.`);
  const modes = distinctModes(scenario);
  const mode = modes.find((candidate) => Math.abs(candidate.rate - rate) <= ROUNDING * candidate.rate);
  if (mode) return mode;
  if (scenario.modes) {
    const allowed = modes.map((candidate) => candidate.rate).join(', ');
    refuse(key, `${name} is ${rate}, which no mode has. Use one of the modes' rates: ${allowed}.`);
  }
  const [least, most] = [modes[0].rate, modes[modes.length - 1].rate];
  if (rate >= least && rate <= most) return { rate, runningCost: 0 };
  const limit = rate < least ? `below minRate (${least})` : `above maxRate (${most})`;
  return refuse(key, `${name} is ${rate}, ${limit}. Use a rate from ${least} to ${most}.`);
}

/** A stock level. One above the cap acts as the cap. */
export function levelOf({ maxStock }: Scenario, level: unknown, key: string): number {
  if (typeof level === 'number' && Number.isInteger(level) && level >= 0) return Math.min(level, maxStock ?? level);
  return refuse(key, `${key} must be a whole number, 0 or more, but is ${quote(level)}.`);
}

export function checkSize(key: string, shape: Shape): void {
  if (cellCount(shape) <= MAX_STATES) return;
  const message = `${key} covers more states than the limit of ${formatNumber(MAX_STATES)}. Use lower stock levels.`;
  throw new LimitError({ key, message });
}

export function refuse(key: string, message: string): never {
  throw new InputError({ key, message }, { code: 'invalid-policy' });
}
