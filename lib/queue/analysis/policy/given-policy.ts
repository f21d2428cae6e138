// A user's policy, checked against a scenario and put in the solver's form.
import type { Warning } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import type { Policy } from '../../model/policy.js';
import { type Mode, modesOf, type Scenario } from '../../model/scenario.js';
import { baseStockPolicy, constantPolicy, distinctModes } from './baselines.js';
import { fromRates, fromThresholds, type GivenPolicy } from './given-tables.js';
import { effectiveLevels, lowestStock, type MinMax, minMaxPolicy, shapeOfMinMax } from './min-max.js';
import { checkSize, levelOf, modeAt, refuse } from './policy-checks.js';

type Table<Cell> = readonly (readonly Cell[])[];
/** With n orders waiting: the highest rate below `thresholds[n]` in stock, and the lowest from there up. A resting line
 * starts below `startBelow[n]`, or else wherever it would run. */
type Thresholds = { thresholds: readonly number[]; startBelow?: readonly number[] };
/** `rates[n][i]`, and whether a resting line starts there. It takes precedence over any other form in the same object. */
type Rates = { rates: Table<number>; starts?: Table<boolean>; modeRates?: readonly number[] };

/** A policy, in any of the forms that stockrate reads or writes. Past the last row or column, the last one holds. */
export type PolicyInput =
  /** One rate, whatever the state. */
  | { rate: number }
  /** `fullRate` (by default the highest) below this stock, and the lowest rate from there up. */
  | { baseStock: number; fullRate?: number }
  /** Start at `min` in stock or less, run at `fullRate`, and stop at `max`. Items that are owed count as negative stock. */
  | { min: number; max: number; fullRate?: number }
  | Thresholds
  | Rates
  /** A result of `solve`. */
  | { policy: Rates | Thresholds };

export function parsePolicy(scenario: Scenario, input: unknown): GivenPolicy {
  const outer = Object(input) as Record<string, unknown>;
  const given = Object(outer.policy ?? outer) as Record<string, unknown>;
  const { rates, starts, thresholds, startBelow, rate, baseStock, min, max, fullRate } = given;
  if (rates !== undefined) return fromRates(scenario, inOwnModes(scenario, rates, given.modeRates), starts);
  if (thresholds !== undefined) return { policy: fromThresholds(scenario, thresholds, startBelow), warnings: [] };
  if (rate !== undefined && baseStock !== undefined) {
    refuse('rate', 'rate and baseStock are both set. Give one; the rate of a base-stock rule is its fullRate.');
  }
  if (min !== undefined || max !== undefined) {
    if (baseStock !== undefined) refuse('baseStock', 'baseStock is set beside min and max. Give one rule.');
    // `compare` writes the running line's rate as `rate`.
    return fromMinMax(scenario, min, max, fullRate ?? rate);
  }
  if (rate !== undefined) return { policy: fromRate(scenario, rate), warnings: [] };
  if (baseStock !== undefined) return { policy: fromBaseStock(scenario, baseStock, fullRate), warnings: [] };
  const forms = 'rates, thresholds, rate or baseStock, or min and max, or a result of solve';
  return refuse('policy', `this is not a policy. Give ${forms}.`);
}

/** With `modeRates`, a rate stands for the mode of the same rank, however fast that runs in this scenario. */
function inOwnModes(scenario: Scenario, rates: unknown, modeRates: unknown): unknown {
  const modes = modesOf(scenario);
  if (!Array.isArray(rates) || !Array.isArray(modeRates) || modeRates.length !== modes.length) return rates;
  return rates.map((row) =>
    Array.isArray(row) ? row.map((rate) => modes[modeRates.indexOf(rate)]?.rate ?? rate) : row,
  );
}

function fromRate(scenario: Scenario, rate: unknown): Policy {
  const mode = modeAt(scenario, rate, 'rate');
  if (mode.rate === 0) {
    refuse(
      'rate',
      'rate must be above 0: the line must run when orders wait and stock is out. To make nothing, use base stock 0.',
    );
  }
  return constantPolicy(scenario, mode);
}

function fromBaseStock(scenario: Scenario, baseStock: unknown, fullRate: unknown): Policy {
  const level = levelOf(scenario, baseStock, 'baseStock');
  checkSize('baseStock', { rows: 1, columns: level + 1 });
  return baseStockPolicy(scenario, level, runningMode(scenario, fullRate));
}

function fromMinMax(scenario: Scenario, min: unknown, max: unknown, fullRate: unknown): GivenPolicy {
  const given = { min: wholeLevel(min, 'min'), max: wholeLevel(max, 'max') };
  if (given.max < 0 && lowestStock(scenario) === 0) {
    const why = 'Stock is negative only with shipFromStock and backorders';
    refuse('max', `max must be 0 or more, but is ${given.max}. ${why}.`);
  }
  const levels = effectiveLevels(scenario, given);
  checkSize(levels.max < -levels.min ? 'min' : 'max', shapeOfMinMax(scenario, levels));
  const policy = minMaxPolicy(scenario, given.min, given.max, runningMode(scenario, fullRate));
  return { policy, warnings: levelWarnings(scenario, given, levels) };
}

/** Says where a rule does not do what its two numbers suggest. */
function levelWarnings(scenario: Scenario, given: MinMax, { min, max }: MinMax): Warning[] {
  const warnings: Warning[] = [];
  if (given.max > max) {
    const message = `The store is full at ${max} in stock, so the line stops there, and not at ${given.max}.`;
    warnings.push({ code: 'full-store', message });
  }
  if (given.min >= given.max && min < max) {
    const message = `min (${given.min}) is not below max (${given.max}), and the line cannot run from ${max} up. It starts at ${min}.`;
    warnings.push({ code: 'min-not-below-max', message });
  }
  const floor = lowestStock(scenario);
  if (given.min < floor) {
    const message = `The stock never falls below ${floor}, so with min ${given.min} this rule never starts the line.`;
    warnings.push({ code: 'never-starts', message });
  }
  return warnings;
}

function wholeLevel(level: unknown, key: 'min' | 'max'): number {
  if (level === undefined)
    refuse(key, `${key} is missing. A min/max rule starts the line at min, and stops it at max.`);
  if (!Number.isSafeInteger(level)) refuse(key, `${key} must be a whole number, but is ${quote(level)}.`);
  return level as number;
}

function runningMode(scenario: Scenario, fullRate: unknown): Mode {
  return fullRate === undefined ? (distinctModes(scenario).at(-1) as Mode) : modeAt(scenario, fullRate, 'fullRate');
}
