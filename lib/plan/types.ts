// What a plan says. Rates and costs are per working day, and stock is in items.

import type { LogReading, LogSummary } from '../demand/types.js';
import type { Habits, ItemForecast, Score } from '../forecast/types.js';
import type { Levels } from '../replay/policy.js';
import type { Supply } from '../supply/supply.js';
import type { Warning } from '../vocabulary/errors.js';
import type { OrderSize } from '../vocabulary/order-sizes.js';
import type { Reading } from '../vocabulary/reading.js';
import type { Goal } from './goal.js';

export type { Levels };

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
  /** The mean of what each of its plans promised. */
  promised: Figures;
  /** `stockouts` counts the orders that found too little. */
  achieved: Figures & { stockouts: number };
  /** With the levels that it began with. */
  textbook: Figures & Levels;
  /** Where the table has `min` and `max` for the item. */
  today?: Figures & Levels;
}

/** One item's rule, with what the rule itself promises. The figures of a failed item are null. */
export interface PlanItem {
  index: number;
  label: string;
  location: string | null;
  description?: string;
  /** The external ID of its reordering rule in Odoo, where the items table has it. */
  odooId?: string;
  status: 'solved' | 'failed';
  error: string | null;
  supply: Supply['kind'] | null;
  supplier: string | null;
  line: string | null;
  /** Whether demand that finds no stock waits. A `min` of -1 and a `max` of 0 then make to order. */
  backorders: boolean;
  minOrder: number | null;
  multiple: number | null;
  unitCost: number | null;
  min: number | null;
  max: number | null;
  cost: number | null;
  fillRate: number | null;
  meanStock: number | null;
  /** The mean stock at `unitCost`. */
  stockValue: number | null;
  setupRate: number | null;
  /** The mean quantity of an order or a run. */
  meanOrder: number | null;
  /** On a line that makes lots: the shares of its time that the item's demand asks for, and that its set-ups take. */
  load?: number;
  setupShare?: number;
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
  /** The mean stock at `unitCost`. */
  stockValue: number;
}

/** A line that makes lots. */
export interface LineTotals {
  name: string;
  items: number;
  /** The share of its time that making all the demand would take. Above 1, it cannot. */
  load: number;
  /** The share of its time that set-ups take. */
  setupShare: number;
  /** And the shares in which it makes, and stands idle. The three add up to 1. */
  makingShare: number;
  idleShare: number;
  overloaded: boolean;
  /** What an overloaded line would need beyond its time, in hours a week at 8 a day. */
  lackingHours: number;
  /** The share of all its demand that finds stock. */
  fillRate: number | null;
  cost: number;
  /** What its items would cost if every lot were in stock as soon as it is ordered. */
  lowerBound: number;
  /** For the fullest lines only. */
  outlook?: LineOutlook;
}

export interface LineOutlook {
  /** The line's load in each week of the coming year, or in each month for a log of months. */
  weeks: { date: string; load: number }[];
  /** The coming working days: time 3.5 is the middle of `days[3]`. */
  days: string[];
  /** From a typical stock, at the expected demand. A run's set-up lasts from `start` until `making`. */
  runs: { label: string; location: string | null; quantity: number; start: number; making: number; end: number }[];
}

export interface BacktestPeriod {
  /** The first day that the fit did not see. */
  date: string;
  /** The working days that were replayed. */
  from: string;
  to: string;
  days: number;
}

/** The share of a rival's cost that the plan saved, with its 95% interval where there is enough to judge by. */
export interface Saving {
  share: number;
  interval: [number, number] | null;
}

/** `worse` counts the items on which the plan did worse than this rule. A rival that cost nothing has no `saving`. */
export type Rival = Totals & { worse: number; saving?: Saving };

export interface Backtest extends BacktestPeriod {
  /** How often the rules were made, each time from the orders before then. */
  plans: number;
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

/** What is known of a plan before any item is solved. */
export interface PlanSource {
  fileName: string;
  log: LogSummary;
  reading: LogReading;
  /** The usual working week, such as `mon`. */
  weekdays: string[];
  backtestPeriod: BacktestPeriod | null;
  /** The table's items without an order, which fail; and the log's items that the table lacks, best sellers first. */
  join: { notInLog: Listing; notInTable: Listing };
}

export interface PlanSummary extends Omit<PlanSource, 'backtestPeriod'> {
  id: string;
  habits: Habits;
  /** Each kind of forecast on the last part of the log. */
  scores?: Score[];
  /** The one aim for the whole catalogue, with the price of an item short at which it is met. */
  goal?: Goal & { shortagePrice: number };
  counts: { total: number; solved: number; failed: number };
  /** What the rules promise together. */
  totals: Totals;
  /** Those that are overloaded first, and then the fullest. */
  lines: LineTotals[];
  /** The number of items with each note, by its code. */
  notes: Record<string, number>;
  backtest: Backtest | null;
  /** How the items table was read. */
  table?: Reading;
  warnings: Warning[];
}

/** As `plan --json` prints it. */
export interface Plan extends PlanSummary {
  items: PlanItem[];
}

/** A replay, in the log's steps from its start. The stock runs straight from each point to the next. */
export interface StockPath {
  /** Each step: time 3.5 is the middle of `dates[3]`. */
  dates: string[];
  /** False where there is no back-test, so that these are the very orders that the rule was fitted to. */
  isBacktest: boolean;
  time: number[];
  /** Net of what is owed. */
  stock: number[];
  stockouts: { time: number; ordered: number; short: number }[];
}

/** An item's forecast, by the week or the month. */
export interface ForecastBand {
  period: 'week' | 'month';
  /** The log's steps in a period. */
  steps: number;
  /** The first day of each coming period. */
  dates: string[];
  mean: number[];
  /** The first and the last decile. */
  low: number[];
  high: number[];
  season?: ItemForecast['season'];
  outOfStock: ItemForecast['outOfStock'];
}

/** All that there is to show of one item. */
export interface PlanItemDetail extends PlanItem {
  /** Absent for an item with no rule. */
  forecast?: ForecastBand;
  /** Its keys, from the table and the base. On a line of its own they have the expected demand too. */
  scenario: Record<string, unknown>;
  /** Items ordered in each step, through the back-test too. Empty for an item that the log lacks. */
  history: { dates: string[]; quantity: number[] };
  /** The working days in a step. */
  stepDays: number;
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
  location?: string;
  description?: string;
  cost: number | null;
  fillRate?: number | null;
  meanStock?: number | null;
  notes?: string;
  /** Default: made, on a line of its own. */
  supply?: Supply['kind'];
  supplier?: string;
  /** With it, -1 and 0 make to order. Without it they order nothing. */
  backorders?: boolean;
  minOrder?: number;
  multiple?: number;
  /** The mean quantity of an order or a run. */
  meanOrder?: number;
  odooId?: string;
}
