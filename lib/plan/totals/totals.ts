// Adds up a plan's items. The sums are plain JSON, so that the pass over a large plan can be checkpointed.

import type { Warning } from '../../vocabulary/errors.js';
import type { PlanSetting } from '../facts.js';
import type {
  Backtest,
  BacktestPeriod,
  Figures,
  ItemBacktest,
  PlanItem,
  PlanSource,
  PlanSummary,
  Totals,
} from '../types.js';
import type { RulesRecord } from '../unit/unit.js';
import { addToLine, type LineSums, linesOf } from './lines.js';
import { addCosts, emptySavingSums, type SavingSums, savingOf } from './saving.js';
import { FAR_SHORT, isWorse, verdictOn } from './verdict.js';

interface Sums {
  items: number;
  cost: number;
  meanStock: number;
  stockValue: number;
  /** Over the items that have a fill rate: their number, the sum of the rates, their demand, and what was filled. */
  rated: number;
  fillRates: number;
  demand: number;
  filled: number;
}

const RIVALS = ['textbook', 'today'] as const;
const PARTS = ['plan', 'promised', 'achieved', 'textbook', 'today', 'besideToday'] as const;

export interface PlanSums extends Record<(typeof PARTS)[number], Sums> {
  total: number;
  notes: Record<string, number>;
  /** The items on which the plan did worse than each rival, and those that fell far short of their promise. */
  worse: { textbook: number; today: number; promise: number };
  /** The items with a target, and the sum of their targets. */
  targets: { items: number; sum: number };
  savings: Record<(typeof RIVALS)[number], SavingSums>;
  lines: LineSums[];
}

export function emptyPlanSums(): PlanSums {
  const empty = (): Sums => ({
    items: 0,
    cost: 0,
    meanStock: 0,
    stockValue: 0,
    rated: 0,
    fillRates: 0,
    demand: 0,
    filled: 0,
  });
  return {
    ...(Object.fromEntries(PARTS.map((part) => [part, empty()])) as Pick<PlanSums, (typeof PARTS)[number]>),
    total: 0,
    notes: {},
    worse: { textbook: 0, today: 0, promise: 0 },
    targets: { items: 0, sum: 0 },
    savings: { textbook: emptySavingSums(), today: emptySavingSums() },
    lines: [],
  };
}

/** In the plan's order. The record is needed in a back-test, and for an item on a line. */
export function addItem(sums: PlanSums, item: PlanItem, { costs, line }: Partial<RulesRecord> = {}): void {
  sums.total++;
  if (item.status === 'failed') return;
  add(sums.plan, item as Figures, item.demandRate ?? 0, item.unitCost);
  for (const { code } of item.notes) sums.notes[code] = (sums.notes[code] ?? 0) + 1;
  addToLine(sums.lines, item, line);
  if (item.backtest) addBacktest(sums, item.backtest, item.unitCost);
  for (const name of RIVALS) if (costs?.[name]) addCosts(sums.savings[name], item.line, costs.achieved, costs[name]);
}

function addBacktest(sums: PlanSums, backtest: ItemBacktest, unitCost: number | null): void {
  const { demand, target, promised, achieved, textbook, today } = backtest;
  // A promise counts only where there were orders to keep it with.
  const parts = {
    promised: demand > 0 ? promised : { ...promised, fillRate: null },
    achieved,
    textbook,
    today,
    besideToday: today && achieved,
  };
  for (const [name, figures] of Object.entries(parts))
    if (figures) add(sums[name as keyof typeof parts], figures, demand, unitCost);
  for (const name of RIVALS) if (backtest[name] && isWorse(achieved, backtest[name], target)) sums.worse[name]++;
  if ((achieved.fillRate ?? 1) < (promised.fillRate ?? 0) - FAR_SHORT) sums.worse.promise++;
  if (target !== undefined) {
    sums.targets.items++;
    sums.targets.sum += target;
  }
}

function add(sums: Sums, { fillRate, cost, meanStock }: Figures, demand: number, unitCost: number | null): void {
  sums.items++;
  sums.cost += cost;
  sums.meanStock += meanStock;
  sums.stockValue += meanStock * (unitCost ?? 0);
  if (fillRate === null) return;
  sums.rated++;
  sums.fillRates += fillRate;
  sums.demand += demand;
  sums.filled += fillRate * demand;
}

function totalsOf({ cost, meanStock, stockValue, rated, fillRates, demand, filled }: Sums): Totals {
  return {
    fillRate: rated > 0 ? fillRates / rated : null,
    overallFillRate: demand > 0 ? filled / demand : null,
    cost,
    meanStock,
    stockValue,
  };
}

export function summaryOf(
  sums: PlanSums,
  { backtestPeriod: period, ...source }: PlanSource,
  setting: PlanSetting,
  warnings: Warning[],
): Omit<PlanSummary, 'id' | 'table'> {
  const { total, plan, notes } = sums;
  const { origins, report, goal } = setting;
  const { lines, warnings: onLines } = linesOf(sums.lines, setting);
  return {
    ...source,
    ...report,
    ...(goal && {
      goal: { overallFill: goal.overallFill, stockBudget: goal.stockBudget, shortagePrice: goal.prices[0] },
    }),
    counts: { total, solved: plan.items, failed: total - plan.items },
    totals: totalsOf(plan),
    lines,
    notes: Object.fromEntries(Object.entries(notes).sort(([, a], [, b]) => b - a)),
    backtest: period && sums.achieved.items > 0 ? backtestOf(sums, { ...period, plans: origins.length }) : null,
    warnings: [...onLines, ...warnings, ...report.warnings],
  };
}

function backtestOf(
  { promised, achieved, textbook, today, besideToday, worse, targets, savings }: PlanSums,
  period: BacktestPeriod & Pick<Backtest, 'plans'>,
): Backtest {
  const figures = {
    ...period,
    items: achieved.items,
    farShort: worse.promise,
    promised: totalsOf(promised),
    achieved: totalsOf(achieved),
    textbook: {
      ...totalsOf(textbook),
      worse: worse.textbook,
      saving: savingOf(achieved.cost, textbook.cost, savings.textbook),
    },
    ...(today.items > 0 && {
      today: {
        ...totalsOf(today),
        worse: worse.today,
        saving: savingOf(besideToday.cost, today.cost, savings.today),
        items: today.items,
        plan: totalsOf(besideToday),
      },
    }),
  };
  return {
    ...figures,
    verdict: verdictOn(figures, targets.items === achieved.items ? targets.sum / targets.items : undefined),
  };
}
