// Adds up a plan's items. The sums are plain JSON, so that the pass over a large plan can be checkpointed.

import { FAR_SHORT, isWorse, verdictOn } from './backtest/verdict.js';
import type { Backtest, BacktestPeriod, Figures, ItemBacktest, PlanItem, PlanSummary, Totals } from './types.js';

interface Sums {
  items: number;
  cost: number;
  meanStock: number;
  /** Over the items that have a fill rate: their number, the sum of the rates, their demand, and what was filled. */
  rated: number;
  fillRates: number;
  demand: number;
  filled: number;
}

const PARTS = ['plan', 'promised', 'achieved', 'textbook', 'today', 'besideToday'] as const;

export interface PlanSums extends Record<(typeof PARTS)[number], Sums> {
  total: number;
  notes: Record<string, number>;
  /** The items on which the plan did worse than each rival, and those that fell far short of their promise. */
  worse: { textbook: number; today: number; promise: number };
  /** The items with a target, and the sum of their targets. */
  targets: { items: number; sum: number };
}

export function emptyPlanSums(): PlanSums {
  const empty = (): Sums => ({ items: 0, cost: 0, meanStock: 0, rated: 0, fillRates: 0, demand: 0, filled: 0 });
  return {
    ...(Object.fromEntries(PARTS.map((part) => [part, empty()])) as Pick<PlanSums, (typeof PARTS)[number]>),
    total: 0,
    notes: {},
    worse: { textbook: 0, today: 0, promise: 0 },
    targets: { items: 0, sum: 0 },
  };
}

export function addItem(sums: PlanSums, item: PlanItem): void {
  sums.total++;
  if (item.status === 'failed') return;
  add(sums.plan, item as Figures, item.demandRate ?? 0);
  for (const { code } of item.notes) sums.notes[code] = (sums.notes[code] ?? 0) + 1;
  if (item.backtest) addBacktest(sums, item.backtest);
}

function addBacktest(sums: PlanSums, { demand, target, promised, achieved, textbook, today }: ItemBacktest): void {
  // A promise counts only where there were orders to keep it with.
  add(sums.promised, demand > 0 ? promised : { ...promised, fillRate: null }, demand);
  add(sums.achieved, achieved, demand);
  add(sums.textbook, textbook, demand);
  if (isWorse(achieved, textbook, target)) sums.worse.textbook++;
  if ((achieved.fillRate ?? 1) < (promised.fillRate ?? 0) - FAR_SHORT) sums.worse.promise++;
  if (target !== undefined) {
    sums.targets.items++;
    sums.targets.sum += target;
  }
  if (!today) return;
  add(sums.today, today, demand);
  add(sums.besideToday, achieved, demand);
  if (isWorse(achieved, today, target)) sums.worse.today++;
}

function add(sums: Sums, { fillRate, cost, meanStock }: Figures, demand: number): void {
  sums.items++;
  sums.cost += cost;
  sums.meanStock += meanStock;
  if (fillRate === null) return;
  sums.rated++;
  sums.fillRates += fillRate;
  sums.demand += demand;
  sums.filled += fillRate * demand;
}

function totalsOf({ cost, meanStock, rated, fillRates, demand, filled }: Sums): Totals {
  return {
    fillRate: rated > 0 ? fillRates / rated : null,
    overallFillRate: demand > 0 ? filled / demand : null,
    cost,
    meanStock,
  };
}

export function summaryOf(
  sums: PlanSums,
  period: BacktestPeriod | null,
): Pick<PlanSummary, 'counts' | 'totals' | 'notes' | 'backtest'> {
  const { total, plan, notes } = sums;
  return {
    counts: { total, solved: plan.items, failed: total - plan.items },
    totals: totalsOf(plan),
    notes: Object.fromEntries(Object.entries(notes).sort(([, a], [, b]) => b - a)),
    backtest: period && sums.achieved.items > 0 ? backtestOf(sums, period) : null,
  };
}

function backtestOf(
  { promised, achieved, textbook, today, besideToday, worse, targets }: PlanSums,
  period: BacktestPeriod,
): Backtest {
  const figures = {
    ...period,
    items: achieved.items,
    farShort: worse.promise,
    promised: totalsOf(promised),
    achieved: totalsOf(achieved),
    textbook: { ...totalsOf(textbook), worse: worse.textbook },
    ...(today.items > 0 && {
      today: { ...totalsOf(today), worse: worse.today, items: today.items, plan: totalsOf(besideToday) },
    }),
  };
  return {
    ...figures,
    verdict: verdictOn(figures, targets.items === achieved.items ? targets.sum / targets.items : undefined),
  };
}
