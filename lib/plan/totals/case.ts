// The totals of one case of a what-if. They are plain JSON, and the sums of some items add up to those of all.
import type { Member, PlannedRule, StoredRule } from '../../policy/method.js';
import type { Levels } from '../../replay/policy.js';
import { isStocked, pricedRules } from '../unit/stocked.js';
import type { PlannedItem } from '../unit/unit.js';

const SUMMED = [
  ...([
    'items',
    'stocked',
    'demand',
    'filled',
    'fillRates',
    'stockouts',
    'throughput',
    'meanStock',
    'stockValue',
    'owed',
    'maxes',
    'setupRate',
  ] as const),
  ...(['cost', 'holding', 'setups', 'lostSales', 'waiting', 'regret', 'keptFilled'] as const),
];

export type CaseSums = Record<(typeof SUMMED)[number], number> & {
  /** The share of its time that the fullest line's demand asks for. */
  fullestLoad: number;
  /** Why an item that has a rule in the plan has none in this case. */
  error?: string;
};

export function emptyCaseSums(): CaseSums {
  return {
    ...(Object.fromEntries(SUMMED.map((name) => [name, 0])) as Record<(typeof SUMMED)[number], number>),
    fullestLoad: 0,
  };
}

export function addCaseSums(sums: CaseSums, more: CaseSums): CaseSums {
  for (const name of SUMMED) sums[name] += more[name];
  sums.fullestLoad = Math.max(sums.fullestLoad, more.fullestLoad);
  sums.error ??= more.error;
  return sums;
}

/** The items of one unit. `kept` are the rules that each would keep, to be priced in this case. */
export function addUnit(sums: CaseSums, planned: PlannedItem[], kept?: Levels[]): void {
  let load = 0;
  for (const { member, rule } of planned) {
    addItem(sums, member, rule);
    if (isStocked(member)) load += member.forecast.rate / capacityOf(member);
  }
  sums.fullestLoad = Math.max(sums.fullestLoad, load);
  if (!kept) return;
  const [members, rules] = [planned.map(({ member }) => member), planned.map(({ rule }): StoredRule => rule)];
  const isSame = kept.every(({ min, max }, at) => min === rules[at].min && max === rules[at].max);
  const [best, old] = isSame ? [] : [rules, kept].map((levels) => pricedRules(members, levels, rules));
  for (const [at, { member, rule }] of planned.entries()) {
    if (old) sums.regret += old[at].cost - best[at].cost;
    if (isStocked(member)) sums.keptFilled += member.forecast.rate * (old?.[at] ?? rule).fillRate;
  }
}

function addItem(sums: CaseSums, member: Member, rule: PlannedRule): void {
  const { item, forecast } = member;
  sums.items++;
  if (!isStocked(member)) return;
  sums.stocked++;
  sums.demand += forecast.rate;
  sums.filled += forecast.rate * rule.fillRate;
  sums.fillRates += rule.fillRate;
  sums.stockouts += rule.stockoutProbability;
  sums.throughput += rule.throughput;
  sums.meanStock += rule.meanStock;
  sums.stockValue += rule.meanStock * item.unitCost;
  sums.owed += rule.meanCustomers;
  sums.maxes += rule.max;
  sums.setupRate += rule.setupRate;
  sums.cost += rule.cost;
  sums.holding += item.holdingCost * rule.meanStock;
  sums.setups += item.setupCost * rule.setupRate;
  sums.lostSales += item.lostSaleCost * Math.max(0, forecast.rate - rule.throughput);
  sums.waiting += item.waitingCost * rule.meanCustomers;
}

function capacityOf({ item: { supply } }: Member): number {
  if (supply.kind !== 'own-line') return supply.kind === 'supplier' ? Number.POSITIVE_INFINITY : supply.rate;
  return Math.max(supply.plant.maxRate ?? 0, ...(supply.plant.modes ?? []).map(({ rate }) => rate));
}
