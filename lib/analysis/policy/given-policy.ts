// A user's policy, checked against a scenario and put in the solver's form.
import { InputError, LimitError, type Warning } from '../../model/errors.js';
import { type Policy, tabulatePolicy } from '../../model/policy.js';
import { quote } from '../../model/problems.js';
import type { Mode, Scenario } from '../../model/scenario.js';
import { MAX_STATES } from '../../solver/limits.js';
import { baseStockPolicy, constantPolicy, distinctModes, modesWith } from './baselines.js';

/** A policy's choices are 16-bit indices, and a range's two ends take two of them. */
export const MAX_POLICY_RATES = 65_000;
/** A rate that was computed, and misses an allowed one by this share of it, is that rate. */
const ROUNDING = 1e-12;

/** A policy, in any of the forms that stockrate reads or writes. Past the last row or column, the last one holds. */
export type PolicyInput =
  /** One rate, whatever the state. */
  | { rate: number }
  /** `fullRate` (by default the highest) below this stock, and the lowest rate from there up. */
  | { baseStock: number; fullRate?: number }
  /** With n orders waiting: the highest rate below `thresholds[n]` in stock, and the lowest from there up. */
  | { thresholds: readonly number[] }
  /** `rates[n][i]`. It takes precedence over any other form in the same object. */
  | { rates: readonly (readonly number[])[] }
  /** A result of `solve`. */
  | { policy: { rates: readonly (readonly number[])[] } | { thresholds: readonly number[] } };

export interface GivenPolicy {
  policy: Policy;
  warnings: Warning[];
}

export function parsePolicy(scenario: Scenario, input: unknown): GivenPolicy {
  const outer = Object(input) as Record<string, unknown>;
  const { rates, thresholds, rate, baseStock, fullRate } = Object(outer.policy ?? outer) as Record<string, unknown>;
  if (rates !== undefined) return fromRates(scenario, rates);
  if (thresholds !== undefined) return { policy: fromThresholds(scenario, thresholds), warnings: [] };
  if (rate !== undefined && baseStock !== undefined) {
    refuse('rate', 'rate and baseStock are both set. Give one; the rate of a base-stock rule is its fullRate.');
  }
  if (rate !== undefined) return { policy: fromRate(scenario, rate), warnings: [] };
  if (baseStock !== undefined) return { policy: fromBaseStock(scenario, baseStock, fullRate), warnings: [] };
  return refuse('policy', 'this is not a policy. Give rates, thresholds, rate or baseStock, or a result of solve.');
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
  checkSize('baseStock', 1, level + 1);
  const modes = distinctModes(scenario);
  const mode = fullRate === undefined ? modes[modes.length - 1] : modeAt(scenario, fullRate, 'fullRate');
  return baseStockPolicy(scenario, level, mode);
}

function fromThresholds(scenario: Scenario, thresholds: unknown): Policy {
  if (!Array.isArray(thresholds) || thresholds.length === 0) {
    refuse('thresholds', 'thresholds must list a stock level for each number of orders waiting, such as [6, 7, 8].');
  }
  const listed = Array.from(thresholds.slice(0, (scenario.maxCustomers ?? thresholds.length) + 1));
  const levels = listed.map((level, customers) => levelOf(scenario, level, `thresholds.${customers}`));
  const distinct = distinctModes(scenario);
  const stopped = distinct[0].rate === 0 ? levels.indexOf(0, 1) : -1;
  if (stopped > 0) refuseStop(`thresholds.${stopped}`, stopped, 'Raise that threshold to 1 or more.');
  while (levels.length > 1 && levels.at(-1) === levels.at(-2)) levels.pop();

  const fastest = distinct[distinct.length - 1];
  const modes = modesWith(scenario, [fastest]);
  const fast = modes.indexOf(fastest);
  const columns = levels.reduce((most, level) => Math.max(most, level)) + 1;
  checkSize('thresholds', levels.length, columns);
  return tabulatePolicy(modes, levels.length, columns, (customers, stock) => (stock < levels[customers] ? fast : 0));
}

function fromRates(scenario: Scenario, rates: unknown): GivenPolicy {
  if (!Array.isArray(rates) || !Array.isArray(rates[0]) || rates[0].length === 0) {
    refuse('rates', 'rates must be a table, rates[orders][stock], such as [[4, 0.5, 0.5], [4, 4, 0.5]].');
  }
  let rows = Math.min(rates.length, (scenario.maxCustomers ?? rates.length) + 1);
  const columns = Math.min(rates[0].length, (scenario.maxStock ?? rates[0].length) + 1);
  checkSize('rates', rows, columns);
  const used = new Map<unknown, Mode>();
  for (let customers = 0; customers < rows; customers++) {
    const [row, key] = [rates[customers], `rates.${customers}`];
    if (!Array.isArray(row) || row.length !== rates[0].length) {
      refuse(key, `${key} must be a list of ${rates[0].length} rates, like the first row. Make the rows one length.`);
    }
    for (let stock = 0; stock < columns; stock++) {
      if (used.has(row[stock])) continue;
      const name = `the rate in state (${customers} waiting, ${stock} in stock)`;
      used.set(row[stock], modeAt(scenario, row[stock], `${key}.${stock}`, name));
      if (used.size <= MAX_POLICY_RATES) continue;
      const message = `rates has more than ${MAX_POLICY_RATES.toLocaleString('en')} different rates. Round them.`;
      throw new LimitError({ key: 'rates', message });
    }
    if (customers > 0 && row[0] === 0) refuseStop(`${key}.0`, customers, 'Give a rate above 0 there.');
  }
  const repeats = (row: number): boolean => rates[row].every((rate: number, at: number) => rate === rates[row - 1][at]);
  while (rows > 1 && repeats(rows - 1)) rows--;

  const modes = modesWith(scenario, [...used.values()]);
  const positions = new Map(modes.map((mode, position) => [mode, position]));
  const choose = (customers: number, stock: number): number =>
    positions.get(used.get(rates[customers][stock]) as Mode) as number;
  const policy = tabulatePolicy(modes, rows, columns, choose);
  const runsWhenFull =
    columns - 1 === scenario.maxStock && policy.choice.some((mode, state) => mode > 0 && (state + 1) % columns === 0);
  const message = `The store is full at ${scenario.maxStock} in stock, so the lowest rate is used there, not the policy's.`;
  return { policy, warnings: runsWhenFull ? [{ code: 'full-store', message }] : [] };
}

/** The mode that runs at a rate; the cheapest, if several do. */
function modeAt(scenario: Scenario, rate: unknown, key: string, name = key): Mode {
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
function levelOf({ maxStock }: Scenario, level: unknown, key: string): number {
  if (typeof level === 'number' && Number.isInteger(level) && level >= 0) return Math.min(level, maxStock ?? level);
  return refuse(key, `${key} must be a whole number, 0 or more, but is ${quote(level)}.`);
}

function checkSize(key: string, rows: number, columns: number): void {
  if (rows * columns <= MAX_STATES) return;
  const message = `${key} covers more states than the limit of ${MAX_STATES.toLocaleString('en')}. Use lower stock levels.`;
  throw new LimitError({ key, message });
}

function refuseStop(key: string, customers: number, fix: string): never {
  refuse(key, `the rate in state (${customers} waiting, 0 in stock) is 0, so those orders are never served. ${fix}`);
}

function refuse(key: string, message: string): never {
  throw new InputError({ key, message }, { code: 'invalid-policy' });
}
