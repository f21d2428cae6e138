import type { FittedItem } from '../../forecast/fitted-log.js';
import { demandRateOf, parseScenario, type Scenario } from '../../queue/model/scenario.js';
import { InputError, LimitError, type Warning } from '../../vocabulary/errors.js';
import { MAX_ORDER_SIZE } from '../../vocabulary/order-sizes.js';
import { formatNumber } from '../../wording/numbers.js';
import { laterOrders, outlooksOf } from '../item/demand.js';
import { replay } from '../item/replay.js';
import { bestRule, type PlannedRule } from '../item/rule.js';
import { textbookRule } from '../item/textbook.js';
import type { Figures, ItemBacktest, Levels, PlanItem, PlanSetting } from '../types.js';
import { notesOn } from './notes.js';

/** What a plan knows of an item beside its scenario. */
export interface ItemFacts {
  demand: FittedItem;
  /** The table's `min` and `max`. */
  today?: Levels;
}

export interface PlannedItem {
  scenario: Scenario;
  rule: PlannedRule;
  notes: Warning[];
  backtest: ItemBacktest | null;
}

/** `given` has the item's demand already: see `withDemand`. Throws the reason where there is no rule. */
export function planItem(given: Record<string, unknown>, facts: ItemFacts, setting: PlanSetting): PlannedItem {
  const scenario = parseScenario(given);
  if (given.lostSaleCost === undefined && scenario.minFillRate === undefined && !scenario.backorders) {
    const message = 'nothing says what a stock-out costs. Give the item a lostSaleCost or a minFillRate.';
    throw new InputError({ key: 'lostSaleCost', message });
  }
  const [largest] = facts.demand.sizes[facts.demand.sizes.length - 1];
  if (largest > MAX_ORDER_SIZE) {
    const message = `it has an order of ${formatNumber(largest)}, past the limit of ${formatNumber(MAX_ORDER_SIZE)}. Check that line, or count the item in a larger unit.`;
    throw new LimitError({ key: 'orderSizes', message });
  }
  const rule = bestRule(scenario, outlooksOf(scenario, facts.demand));
  return {
    scenario,
    rule,
    notes: notesOn(scenario, facts.demand, rule),
    backtest: backtestOf(scenario, rule, facts, setting),
  };
}

/** A planned item as a plan lists it. */
export function figuresOfItem({ scenario, rule, notes, backtest }: PlannedItem): Omit<PlanItem, 'index' | 'label'> {
  const { min, max, cost, fillRate, meanStock, setupRate } = rule;
  const demandRate = demandRateOf(scenario);
  return { status: 'solved', error: null, min, max, cost, fillRate, meanStock, setupRate, demandRate, notes, backtest };
}

export function failedItem(error: string): Omit<PlanItem, 'index' | 'label'> {
  const nothing = {
    min: null,
    max: null,
    cost: null,
    fillRate: null,
    meanStock: null,
    setupRate: null,
    demandRate: null,
  };
  return { status: 'failed', error, ...nothing, notes: [], backtest: null };
}

function backtestOf(
  scenario: Scenario,
  rule: PlannedRule,
  { demand, today }: ItemFacts,
  setting: PlanSetting,
): ItemBacktest | null {
  const orders = laterOrders(demand, setting);
  if (!orders || !scenario.shipFromStock) return null;
  const figures = ({ fillRate, cost, meanStock }: Figures): Figures => ({ fillRate, cost, meanStock });
  const rival = (levels: Levels): Figures & Levels => ({ ...levels, ...figures(replay(scenario, levels, orders)) });
  const achieved = replay(scenario, rule, orders);
  return {
    demand: achieved.demand,
    ...(scenario.minFillRate !== undefined && { target: scenario.minFillRate }),
    promised: figures(rule),
    achieved: { ...figures(achieved), stockouts: achieved.stockouts },
    textbook: rival(textbookRule(scenario, demand)),
    ...(today && { today: rival(today) }),
  };
}
