// What a plan says. Rates and costs are per working day, and stock is in items.
import type { LogReading, LogSummary } from '../demand/types.js';
import type { Warning } from '../vocabulary/errors.js';
import type { OrderSize } from '../vocabulary/order-sizes.js';
import type { Reading } from '../vocabulary/reading.js';

/** Start the line when the stock is `min` or less, and stop it at `max`. With lost sales, -1 and 0 make nothing. */
export interface Levels {
  min: number;
  max: number;
}

export interface Figures {
  /** The share of the items ordered that were in stock. Null where nothing was ordered. */
  fillRate: number | null;
  cost: number;
  meanStock: number;
}

export interface ItemBacktest {
  /** Items ordered from the date on. */
  demand: number;
  /** The item's `minFillRate`. */
  target?: number;
  promised: Figures;
  /** `stockouts` counts the orders that found too little. */
  achieved: Figures & { stockouts: number };
  textbook: Figures & Levels;
  /** Where the table has `min` and `max` for the item. */
  today?: Figures & Levels;
}

/** One item's rule, with what the rule itself promises. The figures of a failed item are null. */
export interface PlanItem {
  index: number;
  label: string;
  description?: string;
  status: 'solved' | 'failed';
  error: string | null;
  min: number | null;
  max: number | null;
  cost: number | null;
  fillRate: number | null;
  meanStock: number | null;
  setupRate: number | null;
  /** The items a day that the rule expects. */
  demandRate: number | null;
  notes: Warning[];
  backtest: ItemBacktest | null;
}

/** Cost and stock are sums over the items. */
export interface Totals extends Figures {
  /** The mean over the items. */
  fillRate: number | null;
  /** The share of all items ordered, in which the best sellers count for more. */
  overallFillRate: number | null;
}

export interface BacktestPeriod {
  /** The first day that the fit did not see. */
  date: string;
  /** The working days that were replayed. */
  from: string;
  to: string;
  days: number;
}

/** `worse` counts the items on which the plan did worse than this rule. */
export type Rival = Totals & { worse: number };

export interface Backtest extends BacktestPeriod {
  items: number;
  /** The items whose fill rate fell more than 5 points short of its promise. */
  farShort: number;
  promised: Totals;
  achieved: Totals;
  textbook: Rival;
  /** Over the `items` that have a rule today. `plan` is what the plan achieved on those. */
  today?: Rival & { items: number; plan: Totals };
  /** The result in sentences. `isBad` marks a broken promise, or a rule that did better than the plan's. */
  verdict: { isBad: boolean; message: string }[];
}

/** How many items there are, and the first thousand. */
export interface Listing {
  count: number;
  labels: string[];
}

/** What the log as a whole says of how demand behaves. */
export interface Habits {
  /** How far the typical item strayed from its forecast, beyond chance: the standard deviation of the logarithm. */
  drift: number;
  /** The same for an order of a size that was seen once. */
  sizeSpread: number;
}

/** What is known of a plan before any item is solved. */
export interface PlanSource {
  fileName: string;
  log: LogSummary;
  reading: LogReading;
  /** The usual working week, such as `mon`. */
  weekdays: string[];
  backtestPeriod: BacktestPeriod | null;
  habits: Habits;
  /** The table's items without an order, which fail; and the log's items that the table lacks, best sellers first. */
  join: { notInLog: Listing; notInTable: Listing };
}

export interface PlanSummary extends Omit<PlanSource, 'backtestPeriod'> {
  id: string;
  counts: { total: number; solved: number; failed: number };
  /** What the rules promise together. */
  totals: Totals;
  /** The number of items with each note, by its code. */
  notes: Record<string, number>;
  backtest: Backtest | null;
  /** How the items table was read. */
  table?: Reading;
  warnings: Warning[];
}

/** The working days that the items' orders are counted in, and how widely their sizes are spread. */
export interface PlanSetting {
  dates: string[];
  laterDates?: string[];
  sizeSpread: number;
}

/** As `plan --json` prints it. */
export interface Plan extends PlanSummary {
  items: PlanItem[];
}

/** A replay, in working days from its start. The stock runs straight from each point to the next. */
export interface StockPath {
  /** Each working day: time 3.5 is the middle of `dates[3]`. */
  dates: string[];
  /** False where there is no back-test, so that these are the very orders that the rule was fitted to. */
  isBacktest: boolean;
  time: number[];
  /** Net of what is owed. */
  stock: number[];
  stockouts: { time: number; ordered: number; short: number }[];
}

/** All that there is to show of one item. */
export interface PlanItemDetail extends PlanItem {
  /** The line and its costs, from the table and the base, with the expected demand. */
  scenario: Record<string, unknown>;
  /** Items ordered on each working day, through the back-test too. Empty for an item that the log lacks. */
  history: { dates: string[]; quantity: number[] };
  /** As they were seen before the back-test. The shares add up to 1. */
  orderSizes: OrderSize[];
  /** The stock under the plan's rule. Null for a failed item, and with a service step. */
  path: StockPath | null;
  /** What one more point of fill rate adds to the cost. Null where no rule reaches it. */
  nextPointCost: number | null;
  /** The cheapest rule for each of some fill rates, rising. The plan's own is among them. */
  frontier: (Levels & { fillRate: number; cost: number; meanStock: number })[];
}

export const RULE_FORMATS = ['csv', 'xlsx', 'odoo', 'erpnext'] as const;
export type RuleFormat = (typeof RULE_FORMATS)[number];

/** A line of `rules`. The figures are the rule's own, where the sweep has them. */
export interface Rule extends Levels {
  label: string;
  description?: string;
  cost: number | null;
  fillRate?: number | null;
  meanStock?: number | null;
  notes?: string;
}
