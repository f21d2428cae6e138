import type { Warning } from '../vocabulary/errors.js';
import type { OrderSize } from '../vocabulary/order-sizes.js';

/** The part of a log to use. Dates are written as 2027-01-31. */
export interface Period {
  /** The first day to use. */
  since?: string;
  /** The first day not to use. No line dated then or later has any effect, not even a cancellation. */
  before?: string;
}

/** Why a line is not demand. */
export type Reason =
  | 'heading'
  | 'total'
  | 'fee'
  | 'stock adjustment'
  | 'not a sale'
  | 'repeated'
  | 'counted with its order'
  | 'cancelled'
  | 'cancellation'
  | 'cancellation without an order'
  | 'no item'
  | 'no quantity'
  | 'no date'
  | 'unreadable'
  | 'outside the period';

export interface LogSummary {
  /** The lines below the header that are not empty: `used`, and all those in `leftOut`. */
  lines: number;
  used: number;
  leftOut: Partial<Record<Reason, number>>;
  /** The first and the last working day. */
  from: string;
  to: string;
  /** Working days. Every rate is per working day. */
  days: number;
}

export interface Calendar {
  /** Weeks or months for a log of such totals. Otherwise each working day is a step. */
  step: 'day' | 'week' | 'month';
  /** The first day of each step, in order. A step's number is its position here. */
  dates: string[];
  /** The days of the week that are usually worked, such as `mon`. */
  weekdays: string[];
}

export const ROLES = [
  'date',
  'time',
  'item',
  'location',
  'quantity',
  'unit',
  'order',
  'customer',
  'description',
  'price',
  'status',
] as const;
export type Role = (typeof ROLES)[number];

/** A column of statuses, or of types of document, with its commonest values first. */
export interface StatusColumn {
  column: string;
  /** An `unknown` value was counted as demand, where it stood alone or changed nothing. */
  values: { value: string; lines: number; share: number; counts: 'demand' | 'return' | 'left out' | 'unknown' }[];
}

/** How the file was understood. */
export interface LogReading {
  /** A line for each item of an order; a column for each item; or a column for each date. */
  layout: 'lines' | 'item columns' | 'date columns';
  /** The header of each column that was taken. */
  columns: Partial<Record<Role, string>>;
  /** Where the dates needed it. */
  dateOrder?: 'dmy' | 'mdy' | 'ymd';
  decimal?: 'point' | 'comma';
  sheet?: string;
  statuses?: StatusColumn[];
  /** The headers of the quantities that were not taken. */
  otherQuantities?: string[];
  /** For a log of weekly or monthly totals. */
  step?: 'week' | 'month';
  /** Empty cells were read as 0, since the table writes no 0 anywhere. */
  blanksAreZero?: true;
  /** The steps, of all items together, whose demand is not known. */
  unknownSteps?: number;
  /** The first few names that were taken for fees and not for items. */
  fees: string[];
}

export type NoteCode =
  'few-orders' | 'trend' | 'season' | 'dominant-order' | 'no-recent-sales' | 'launched' | 'fractions';

/** One item's demand, as `fit --json` prints it. */
export interface ItemDemand {
  /** As the log writes it. */
  label: string;
  /** Null where the log names none. */
  location: string | null;
  /** Where the label is written as `[CODE] Name`, as Odoo does: the code alone. */
  code?: string;
  /** The commonest in the log, as is the unit price. */
  description?: string;
  unitPrice?: number;
  /** A clearly different description that many of its orders have, as where one code is used for two things. */
  otherDescription?: string;
  /** For weekly or monthly totals, those that the totals were cut into. */
  orders: number;
  /** Items ordered, net of cancellations. */
  quantity: number;
  firstSale: string;
  lastSale: string;
  /** The working days that the rates are averaged over: the log's, less those before a launch and those not known. */
  days: number;
  /** Orders per working day. */
  arrivalRate: number;
  /** Items per working day: `arrivalRate` times the mean of `orderSizes`. */
  demandRate: number;
  /** Whole sizes, rising, with shares that add up to 1. Many sizes are merged, keeping the mean and the largest. */
  orderSizes: OrderSize[];
  /** Exactly 1 unless the counts of orders show otherwise. */
  arrivalCv: number;
  notes: (Warning & { code: NoteCode })[];
}

/** An item's steps with any order, in order. The first three lists run side by side. */
export interface History {
  /** Positions in the calendar's `dates`. */
  day: Uint32Array;
  orders: Uint32Array;
  quantity: Float64Array;
  /** The steps whose demand is not known, in order: the item was out of stock, or the log leaves the cell empty. The other lists leave them out. */
  missing?: Uint32Array;
}

export interface ItemFit extends ItemDemand {
  history: History;
}

export interface Fit<Item = ItemFit> {
  log: LogSummary;
  reading: LogReading;
  calendar: Calendar;
  /** By label, and then by location. */
  items: Item[];
  /** The items that a log of totals lists with no sale in the period, in the same order. */
  unsold: { label: string; location: string | null }[];
  warnings: Warning[];
}

/** An item's orders, net of cancellations, oldest first. The three lists run side by side. */
export interface ItemOrders {
  /** Positions in the calendar's `dates`. */
  day: Uint32Array;
  /** From 0 up to 1, over the log's opening hours. Where the log has no times, a step's orders are spread over it. */
  time: Float64Array;
  quantity: Float64Array;
}

/** The real orders of a period, to replay. */
export interface Replay {
  calendar: Calendar;
  /** Worked out on each call, while the log is open. An item without orders in the period has empty lists. */
  ordersOf(label: string, location?: string | null): ItemOrders;
}

/** A log that has been read once, and can be fitted or replayed over any period. */
export interface OrderLog {
  /** Refuses a period with no orders. With `labels`, only those are fitted, at every location, and `log` still covers all. */
  fit(period?: Period, labels?: Iterable<string>): Fit;
  replay(period?: Period): Replay;
  /** Frees what holds the lines. */
  close(): void;
}
