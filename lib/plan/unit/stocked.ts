// The items of a unit of work, each with its forecast at one origin. Its method sees only those that are to be stocked.

import { openForecast } from '../../forecast/forecast.js';
import { extended } from '../../math/extended.js';
import type { Member, PlannedRule, StoredRule } from '../../policy/method.js';
import { methodFor } from '../../policy/methods.js';
import { minMaxPolicy } from '../../policy/min-max.js';
import type { Levels, Policy } from '../../replay/policy.js';
import type { Item } from '../../supply/item.js';
import type { ItemFacts, PlanSetting } from '../facts.js';
import type { Goal } from '../goal.js';

/** What a plan is asked to suppose. */
export interface Supposing {
  /** The factor on every item's demand. */
  demand?: number;
}

/** Less than one item in so many working days, or four years, is no demand. */
const LEAST_RATE = 1e-3;

const NOTHING: PlannedRule = {
  ...{ min: -1, max: 0, cost: 0, fillRate: 0, meanStock: 0, meanCustomers: 0, stockoutProbability: 1 },
  ...{ throughput: 0, meanTimeInSystem: null, setupRate: 0, meanRunLength: null },
};

export function memberOf(
  item: Item,
  { forecasts }: ItemFacts,
  { shared, goal }: PlanSetting,
  { demand = 1 }: Supposing = {},
  origin = 0,
): Member {
  const ours = openForecast(forecasts[origin], shared[origin]);
  const isChanged = item.forecast !== undefined || demand !== 1;
  const member = { item, forecast: isChanged ? ours.atRate(demand * (item.forecast ?? ours.rate)) : ours };
  return goal ? steered(member, goal, goal.prices[origin]) : member;
}

/**
 * The member under a catalogue's one price of shortage. For a fill rate that comes on top of the item's margin, and for
 * a budget it takes the margin's place. Either way a sale that is lost never counts as a purchase saved.
 */
export function steered(member: Member, { stockBudget }: Goal, price: number): Member {
  const { maxOwed, lostSaleCost, unitCost } = member.item;
  const margin = maxOwed > 0 ? 0 : lostSaleCost - unitCost;
  return extended(member, { shortagePrice: price - (stockBudget === undefined ? Math.min(0, margin) : margin) });
}

export function isStocked({ item, forecast }: Member): boolean {
  return !item.discontinued && forecast.rate >= LEAST_RATE;
}

export function rulesFor(members: Member[]): PlannedRule[] {
  return forStocked(members, (stocked) => methodFor(stocked[0].item.supply).plan(stocked));
}

/** What other levels would cost. An item that is not stocked only pays for holding its `max`. */
export function pricedRules(members: Member[], levels: Levels[], planned: StoredRule[]): PlannedRule[] {
  const priced = forStocked(members, (stocked, pick) =>
    methodFor(stocked[0].item.supply).price(stocked, pick(levels), pick(planned)),
  );
  return priced.map((rule, at) => {
    const meanStock = Math.max(0, levels[at].max);
    return rule === NOTHING
      ? { ...rule, ...levels[at], meanStock, cost: meanStock * members[at].item.holdingCost }
      : rule;
  });
}

function forStocked(
  members: Member[],
  rulesOf: (stocked: Member[], pick: <T>(all: T[]) => T[]) => PlannedRule[],
): PlannedRule[] {
  const pick = <T>(all: T[]): T[] => all.filter((_, at) => isStocked(members[at]));
  const rules = members.some(isStocked) ? rulesOf(pick(members), pick) : [];
  let next = 0;
  return members.map((member) => (isStocked(member) ? rules[next++] : NOTHING));
}

/** An item that is not stocked is still ordered for what is owed, unless it is discontinued. */
export function policyFor(members: Member[], rules: StoredRule[]): Policy {
  if (members.every(isStocked)) return methodFor(members[0].item.supply).policy(members, rules);
  const positions = [...members.keys()];
  const stocked = positions.filter((at) => isStocked(members[at]));
  const idle = positions.filter((at) => !isStocked(members[at]) && !members[at].item.discontinued);
  const pick = <T>(some: number[], all: readonly T[]): T[] => some.map((at) => all[at]);
  const items = members.map(({ item }) => item);
  const parts = [
    {
      some: idle,
      policy: minMaxPolicy(
        pick(idle, items),
        pick(idle, rules),
        idle.map(() => 0),
      ),
    },
  ];
  if (stocked.length > 0)
    parts.push({ some: stocked, policy: policyFor(pick(stocked, members), pick(stocked, rules)) });
  return {
    rules: rules.map((rule, at) => parts[1]?.policy.rules[stocked.indexOf(at)] ?? rule),
    decide: (state, elapsed) =>
      parts.flatMap(({ some, policy }) =>
        policy
          .decide({ ...state, items: pick(some, state.items) }, elapsed)
          .map(({ item, quantity }) => ({ item: some[item], quantity })),
      ),
  };
}
