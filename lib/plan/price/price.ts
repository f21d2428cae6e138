// Meets one goal for a whole catalogue by Lagrangian relaxation: every item is planned on its own, for the least cost
// with one price on each item that finds no stock, and the price is moved until the totals meet the goal. Fill and stock
// both rise with the price, so an item that has the same rule at two prices has it at all between.
import { groupBy } from '../../math/group-by.js';
import type { Member, PlannedRule } from '../../policy/method.js';
import { InputError, StockrateError } from '../../vocabulary/errors.js';
import { formatNumber, formatPercent } from '../../wording/numbers.js';
import type { PlanSetting } from '../facts.js';
import type { Goal } from '../goal.js';
import type { Supposing } from '../unit/stocked.js';
import { isStocked, rulesFor, steered } from '../unit/stocked.js';
import { type Entry, soundEntries } from '../unit/unit.js';

/** The first price tried is that of holding a typical item for so many working days. */
const FIRST_DAYS = 100;
/** While the goal is on one side of all the prices tried, the next is so many times further, at most so often. */
const BRACKETING = { factor: 6, times: 12 };
const MOST_ROUNDS = 12;
/** Near enough: a share of the demand that the goal leaves unfilled, or of the budget. */
const SLACK = 0.01;

/** What a unit's rules come to. */
export interface Tally {
  cost: number;
  demand: number;
  filled: number;
  stockValue: number;
}

interface Trial {
  price: number;
  rules: PlannedRule[][];
  total: Tally;
  /** How far the result is above the goal, on a scale on which it is nearly straight in the price's logarithm. */
  above: number;
}

export function emptyTally(): Tally {
  return { cost: 0, demand: 0, filled: 0, stockValue: 0 };
}

export function addRules(
  tally: Tally,
  members: readonly Member[],
  rules: readonly Pick<PlannedRule, 'cost' | 'fillRate' | 'meanStock'>[],
): void {
  for (const [at, { cost, fillRate, meanStock }] of rules.entries()) {
    const demand = isStocked(members[at]) ? members[at].forecast.rate : 0;
    tally.cost += cost;
    tally.demand += demand;
    tally.filled += demand * fillRate;
    tally.stockValue += meanStock * members[at].item.unitCost;
  }
}

/** Undefined for a unit that fails. */
export function rulesAt(members: Member[], goal: Goal, price: number): PlannedRule[] | undefined {
  try {
    return rulesFor(members.map((member) => steered(member, goal, price)));
  } catch (error) {
    if (error instanceof StockrateError) return undefined;
    throw error;
  }
}

/** The setting with the price that meets the goal at each origin. A rough one only has a likely price. */
export function withGoal(
  setting: PlanSetting,
  units: Entry[][],
  goal: Goal,
  supposing: Supposing,
  isRough = false,
): PlanSetting {
  const prices: number[] = [];
  for (const origin of setting.origins.keys()) {
    const members = units.map((entries) =>
      soundEntries(entries, setting, supposing, origin).sound.map(({ member }) => member),
    );
    const guess = prices.at(-1) || FIRST_DAYS * typicalHoldingCost(members.flat());
    prices.push(isRough ? guess : priceFor(members, goal, guess, origin === 0));
  }
  return { ...setting, goal: { ...goal, prices } };
}

/** That of the median item ordered. */
export function typicalHoldingCost(members: readonly Member[]): number {
  const byCost = groupBy(
    members.filter((member) => isStocked(member) && member.item.holdingCost > 0),
    ({ item }) => item.holdingCost,
  );
  return weightedMedian(
    [...byCost].map(([cost, some]) => [cost, some.reduce((sum, { forecast }) => sum + forecast.rate, 0)]),
  );
}

export function weightedMedian(weighted: [value: number, weight: number][]): number {
  let left = weighted.reduce((sum, [, weight]) => sum + weight, 0) / 2;
  for (const [value, weight] of weighted.toSorted(([a], [b]) => a - b)) {
    left -= weight;
    if (left <= 0) return value;
  }
  return 1;
}

/** Where the goal cannot be met, a strict search refuses, and another gives the price that comes nearest. */
function priceFor(units: Member[][], goal: Goal, guess: number, isStrict: boolean): number {
  const tryAt = (price: number, low?: Trial, high?: Trial): Trial => {
    const total = emptyTally();
    const rules = units.map((members, at) => {
      const known = low && high && isSame(low.rules[at], high.rules[at]) ? low.rules[at] : undefined;
      const found = known ?? rulesAt(members, goal, price) ?? [];
      addRules(total, members, found);
      return found;
    });
    return { price, rules, total, above: aboveGoal(total, goal) };
  };
  const isFill = goal.overallFill !== undefined;
  const isAbove = ({ above }: Trial): boolean => (isFill ? above >= 0 : above > 0);

  let [low, high] = [tryAt(0), tryAt(guess)];
  if (isAbove(low)) {
    if (isFill || !isStrict) return 0;
    const message = `stockBudget (${formatNumber(goal.stockBudget ?? 0)}) is too little: the items' own targets and waiting costs already hold ${formatNumber(low.total.stockValue)}. Raise it, or lower minFillRate.`;
    throw new InputError({ key: 'stockBudget', message }, { code: 'unreachable-target' });
  }
  for (let times = 0; !isAbove(high); times++) {
    if (times === BRACKETING.times || (!isFill && high.total.filled >= (1 - 1e-6) * high.total.demand)) {
      if (!isFill || !isStrict) return high.price;
      const most = Math.floor((1e4 * high.total.filled) / high.total.demand) / 1e4;
      const message = `overallFill (${goal.overallFill}) is out of reach: no rules fill more than ${formatPercent(most)}. Lower it, or raise the rates of the lines or maxStock.`;
      throw new InputError({ key: 'overallFill', message }, { code: 'unreachable-target' });
    }
    [low, high] = [high, tryAt(high.price * BRACKETING.factor)];
  }
  // False position, kept off the ends so that both close in.
  for (let round = 0; round < MOST_ROUNDS && Math.abs((isFill ? high : low).above) > SLACK; round++) {
    const aim = isFill ? SLACK / 2 : -SLACK / 2;
    const share = Math.min(0.9, Math.max(0.1, (aim - low.above) / (high.above - low.above) || 0.5));
    const price = low.price > 0 ? low.price * (high.price / low.price) ** share : high.price / BRACKETING.factor;
    const next = tryAt(Number(price.toPrecision(6)), low, high);
    if (isAbove(next)) high = next;
    else low = next;
  }
  return (isFill ? high : low).price;
}

function aboveGoal({ demand, filled, stockValue }: Tally, { overallFill, stockBudget = 1 }: Goal): number {
  const TINY = 1e-12;
  if (overallFill === undefined) return Math.log(Math.max(TINY, stockValue / stockBudget));
  return Math.log((1 - overallFill) / Math.max(TINY, demand > 0 ? 1 - filled / demand : 0));
}

function isSame(some: PlannedRule[], others: PlannedRule[]): boolean {
  const isLike = (rule: PlannedRule, at: number): boolean =>
    (['min', 'max', 'fillRate', 'meanStock'] as const).every((name) => rule[name] === others[at][name]);
  return some.length === others.length && some.every(isLike);
}
