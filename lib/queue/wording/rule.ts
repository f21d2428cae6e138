// A policy in a planner's words.

import { formatNumber, plural } from '../../wording/numbers.js';
import type { PolicyTables } from '../model/policy.js';
import type { Scenario } from '../model/scenario.js';
import { type RuleLine, ruleLines, stretchesOf } from './rule-lines.js';

/** The keys that change how advice is worded. A scenario has them, checked or not; `{}` is the paper's plant. */
export type PlantTraits = Partial<Pick<Scenario, 'shipFromStock' | 'backorders' | 'setupCost' | 'setupTime'>>;

/**
 * The rule in words. With a service step there is an entry for each run of queue lengths that share a rule, as far as
 * `thresholds` goes. With `shipFromStock` there is one, which counts what is owed as negative stock.
 *
 * @example
 * describePolicy(solve(plant).policy)[2]; // "With 2 or 3 orders waiting, run at full rate below 8 in stock."
 * describePolicy(solve(shop).policy, shop); // ["Start the line when stock falls to 73. Run until 177."]
 */
export function describePolicy(policy: PolicyTables, plant: PlantTraits = {}): string[] {
  const { lines, lowest, faster, byNetStock } = ruleLines(policy, plant);
  if (policy.steadyRate) {
    const stop = formatNumber(lines[0].stopAt);
    return [
      `Run the line steadily at rate ${formatNumber(policy.steadyRate)}. Stop it only while stock is at ${stop}.`,
    ];
  }
  const nameRates = faster.length > 1;
  const rules = lines.map((line) =>
    line.starts || byNetStock ? startAndStop(line, lowest, nameRates) : ratesByStock(line, lowest, nameRates),
  );
  if (byNetStock) return [`${rules[0][0].toUpperCase()}${rules[0].slice(1)}.`];
  return stretchesOf(rules).map(({ first, last, value }) => `With ${queueLengths(first, last)} waiting, ${value}.`);
}

/** What follows the rule: what the line does otherwise, and anything in the rule that would surprise a planner. */
export function policyNotes(policy: PolicyTables, plant: PlantTraits = {}): string[] {
  const { lines, lowest, byNetStock } = ruleLines(policy, plant);
  if (policy.steadyRate) {
    return [
      'That costs less than switching between the lowest and the full rate. If your line cannot run between them, list its speeds as modes.',
    ];
  }
  const idles = `the lowest rate, ${formatNumber(lowest)}`;
  if (!policy.starts && !byNetStock) {
    return [`With more stock than that, ${lowest === 0 ? 'stop the line' : `run at ${idles}`}.`];
  }
  const [{ from, startAt }] = lines;
  if (lowest === 0 && startAt < from && !plant.backorders) {
    return ['Shut down for good: once the stock is gone, losing every order costs less than running the line.'];
  }
  const notes = lowest > 0 ? [`Between runs the line keeps to ${idles}.`] : [];
  if (from < 0) notes.push('Stock is net of back orders: each item that is owed counts as -1.');
  const overlaps = lines.filter((line) => line.startAt >= line.stopAt);
  if (overlaps.length === 0) return notes;
  if (overlaps.length === lines.length && overlaps.every((line) => lowest === 0 || line.alwaysStarts)) {
    const fix = plant.setupCost ? '' : ' If a set-up costs anything, set setupCost.';
    return [
      ...notes,
      `The line never rests: a set-up takes long and costs little, so it pays to be always in one.${fix}`,
    ];
  }
  const overlap =
    'Where the start level is not below the stop level, a line that stops begins its next set-up at once.';
  return [...notes, `${overlap} That is no mistake: stock falls while the set-up lasts.`];
}

/** "Start the line when stock falls to 14. Run until 38." `rate` is named where it is given. */
export function describeMinMax(
  { min, max, rate }: { min: number; max: number; rate?: number },
  plant: PlantTraits = {},
): string {
  if (min < 0 && !plant.backorders) return 'Never start the line.';
  const start = min < 0 && !plant.shipFromStock ? 'only when no more orders can wait' : whenStockFalls(min);
  const run = `Run ${rate === undefined ? '' : `at rate ${formatNumber(rate)} `}${untilStock(max)}.`;
  return `Start the line ${start}. ${run}${min >= max ? ' Begin the next set-up as soon as it stops.' : ''}`;
}

function startAndStop(line: RuleLine, lowest: number, nameRates: boolean): string {
  const { from, rates, starts = rates.map((rate) => rate !== lowest), startAt, stopAt } = line;
  const starting = stretchesOf(starts, from).filter(({ value }) => value);
  const running = stretchesOf(rates, from).filter(({ value }) => value !== lowest);
  if (starting.length === 0 && (from < 0 || running.length === 0 || !line.hasQueue)) {
    return lowest === 0 ? 'make nothing' : 'stay at the lowest rate';
  }
  const further = starting.filter(({ first }) => first > from).map(({ first, last }) => levels(first, last));
  const when = [
    ...(startAt >= from ? [whenStockFalls(startAt)] : []),
    ...(further.length > 0 ? [`with ${further.join(' or ')} in stock`] : []),
  ];
  let start = when.length > 0 ? `start the line ${when.join(', or ')}` : 'do not start the line';
  if (startAt >= stopAt && line.alwaysStarts) start = 'begin a set-up as soon as the line stops';
  if (running.length === 0) return start;

  const run = when.length > 0 ? 'Run' : 'If it is running, run';
  const paces = running.map(({ first, last, value }, at) => {
    const atRate = nameRates ? `at rate ${formatNumber(value)} ` : '';
    if (first === (at === 0 ? from : running[at - 1].last + 1))
      return `${at > 0 ? 'then ' : ''}${atRate}${untilStock(last + 1)}`;
    return `${at > 0 ? 'and ' : ''}${atRate}with ${levels(first, last)} in stock`;
  });
  return `${start}. ${run} ${paces.join(', ')}`;
}

function whenStockFalls(level: number): string {
  if (level < 0) return `when ${owed(-level)} (net stock ${formatNumber(level)})`;
  return level === 0 ? 'when stock runs out' : `when stock falls to ${formatNumber(level)}`;
}

function untilStock(level: number): string {
  if (level < 0) return `until only ${owed(-level)}`;
  return level === 0 ? 'until nothing is owed' : `until ${formatNumber(level)}`;
}

function owed(count: number): string {
  return `${plural(count, 'item is', 'items are')} owed`;
}

function levels(first: number, last: number): string {
  return last > first ? `${first} to ${last}` : String(first);
}

function queueLengths(first: number, last: number): string {
  if (last > first) return `${first} ${last === first + 1 ? 'or' : 'to'} ${last} orders`;
  return first === 0 ? 'no orders' : first === 1 ? '1 order' : `${first} orders`;
}

function ratesByStock({ rates }: RuleLine, lowest: number, nameRates: boolean): string {
  const running = stretchesOf(rates).filter(({ value }) => value !== lowest);
  if (running.length === 0) return lowest === 0 ? 'make nothing' : 'stay at the lowest rate';
  const paces = running.map(({ first, last, value }) => {
    const atRate = nameRates ? `at rate ${formatNumber(value)}` : 'at full rate';
    if (first > 0) return `${atRate} with ${levels(first, last)}`;
    return last === 0 ? `${atRate} when out of stock` : `${atRate} below ${last + 1} in stock`;
  });
  return `run ${paces.join(', ')}`;
}
