// Policies that are given state by state: `rates` with `starts`, or `thresholds` with `startBelow`.

import { LimitError, type Warning } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { formatNumber } from '../../../wording/numbers.js';
import { type Policy, rowLength, type Shape, tabulatePolicy } from '../../model/policy.js';
import type { Mode, Scenario } from '../../model/scenario.js';
import { distinctModes, modesWith } from './baselines.js';
import { checkSize, levelOf, modeAt, refuse } from './policy-checks.js';

/** A policy's choices are 16-bit indices, and a range's two ends take two of them. */
export const MAX_POLICY_RATES = 65_000;

export interface GivenPolicy {
  policy: Policy;
  warnings: Warning[];
}

export function fromThresholds(scenario: Scenario, thresholds: unknown, startBelow: unknown): Policy {
  const stops = levelsOf(scenario, thresholds, 'thresholds');
  const starts = startBelow === undefined ? undefined : levelsOf(scenario, startBelow, 'startBelow');
  const distinct = distinctModes(scenario);
  const stopped = distinct[0].rate === 0 && !scenario.backorders ? stops.indexOf(0, 1) : -1;
  if (stopped > 0) refuseStop(`thresholds.${stopped}`, stopped, 'Raise that threshold to 1 or more.');
  for (const levels of [stops, starts ?? []]) while (levels.length > 1 && levels.at(-1) === levels.at(-2)) levels.pop();

  const fastest = distinct[distinct.length - 1];
  const modes = modesWith(scenario, [fastest]);
  const fast = modes.indexOf(fastest);
  const columns = [...stops, ...(starts ?? [])].reduce((most, level) => Math.max(most, level)) + 1;
  const shape = shapeFor(scenario, Math.max(stops.length, starts?.length ?? 0), columns);
  checkSize('thresholds', shape);
  const isBelow = (levels: number[], row: number, stock: number): boolean =>
    stock < levels[Math.min(row, levels.length - 1)];
  const choose = (row: number, stock: number): number => (isBelow(stops, row, stock) ? fast : 0);
  return tabulatePolicy(modes, shape, choose, starts && ((row, stock) => isBelow(starts, row, stock)));
}

export function fromRates(scenario: Scenario, rates: unknown, starts: unknown): GivenPolicy {
  if (!Array.isArray(rates) || !Array.isArray(rates[0]) || rates[0].length === 0) {
    refuse('rates', 'rates must be a table, rates[orders][stock], such as [[4, 0.5, 0.5], [4, 4, 0.5]].');
  }
  const columns = Math.min(rates[0].length, (scenario.maxStock ?? rates[0].length) + 1);
  const shape = shapeFor(scenario, Math.min(rates.length, mostRows(scenario)), columns);
  checkSize('rates', shape);
  const used = modesIn(scenario, shape, rates);
  const flags = starts === undefined ? undefined : checkedStarts(shape, starts);
  const repeats = (table: unknown[][], row: number): boolean =>
    table[row].every((cell, at) => cell === table[row - 1][at]);
  const isNeedless = (row: number): boolean => repeats(rates, row) && (!flags || repeats(flags, row));
  while (shape.rows > 1 && isNeedless(shape.rows - 1)) shape.rows--;

  const modes = modesWith(scenario, [...used.values()]);
  const places = new Map(modes.map((mode, place) => [mode, place]));
  const positions = new Map([...used].map(([rate, mode]) => [rate, places.get(mode)]));
  const choose = (row: number, stock: number): number => positions.get(rates[row][stock]) as number;
  const policy = tabulatePolicy(modes, shape, choose, flags && ((row, stock) => Boolean(flags[row][stock])));
  const runsWhenFull =
    columns - 1 === scenario.maxStock &&
    policy.choice.some((mode, cell) => mode > 0 && (shape.owing ? cell : cell % columns) === columns - 1);
  const message = `The store is full at ${scenario.maxStock} in stock, so the lowest rate is used there, not the policy's.`;
  return { policy, warnings: runsWhenFull ? [{ code: 'full-store', message }] : [] };
}

/** The mode of each rate in the table. */
function modesIn(scenario: Scenario, shape: Shape, rates: unknown[][]): Map<unknown, Mode> {
  const used = new Map<unknown, Mode>();
  const width = rates[0].length;
  for (let customers = 0; customers < shape.rows; customers++) {
    const [row, key] = [rates[customers], `rates.${customers}`];
    const isOwedRow = Array.isArray(row) && row.length === 1;
    if (!Array.isArray(row) || (row.length !== width && !(isOwedRow && shape.owing))) {
      const hint = isOwedRow ? ' Rows of one rate belong to a plant with shipFromStock.' : '';
      refuse(key, `${key} must be a list of ${width} rates, like the first row. Make the rows one length.${hint}`);
    }
    for (let stock = 0; stock < rowLength(shape, customers); stock++) {
      if (used.has(row[stock])) continue;
      const name = `the rate in state (${customers} waiting, ${stock} in stock)`;
      used.set(row[stock], modeAt(scenario, row[stock], `${key}.${stock}`, name));
      if (used.size <= MAX_POLICY_RATES) continue;
      const message = `rates has more than ${formatNumber(MAX_POLICY_RATES)} different rates. Round them.`;
      throw new LimitError({ key: 'rates', message });
    }
    if (customers > 0 && row[0] === 0 && !scenario.backorders) {
      refuseStop(`${key}.0`, customers, 'Give a rate above 0 there.');
    }
  }
  return used;
}

function checkedStarts(shape: Shape, starts: unknown): unknown[][] {
  for (let customers = 0; customers < shape.rows; customers++) {
    const [row, key] = [Array.isArray(starts) && starts[customers], `starts.${customers}`];
    if (!Array.isArray(row) || row.length < rowLength(shape, customers)) {
      refuse(
        key,
        `${key} must have a true or a false for each rate in rates.${customers}. Give starts the shape of rates.`,
      );
    }
    const stock = row.findIndex((cell) => typeof cell !== 'boolean' && cell !== 0 && cell !== 1);
    if (stock >= 0) refuse(`${key}.${stock}`, `${key}.${stock} must be true or false, but is ${quote(row[stock])}.`);
  }
  return starts as unknown[][];
}

function levelsOf(scenario: Scenario, levels: unknown, key: string): number[] {
  if (!Array.isArray(levels) || levels.length === 0) {
    refuse(key, `${key} must list a stock level for each number of orders waiting, such as [6, 7, 8].`);
  }
  return Array.from(levels.slice(0, mostRows(scenario)), (level, at) => levelOf(scenario, level, `${key}.${at}`));
}

function mostRows({ shipFromStock, backorders, maxCustomers }: Scenario): number {
  return shipFromStock && !backorders ? 1 : (maxCustomers ?? Number.POSITIVE_INFINITY) + 1;
}

function shapeFor({ shipFromStock }: Scenario, rows: number, columns: number): Shape {
  return shipFromStock ? { rows, columns, owing: true } : { rows, columns };
}

function refuseStop(key: string, customers: number, fix: string): never {
  refuse(key, `the rate in state (${customers} waiting, 0 in stock) is 0, so those orders are never served. ${fix}`);
}
