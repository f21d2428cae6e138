// What to do on one day. Dates are written as 2027-01-31, and quantities are in items.
import type { Warning } from '../../vocabulary/errors.js';
import type { ExportReading } from '../erp/exports/types.js';

export interface Named {
  /** The item's index in the plan. */
  index: number;
  label: string;
  location: string | null;
  description?: string;
}

export interface Action extends Named {
  action: 'buy' | 'make';
  quantity: number;
  /** What it is counted in, where the stock file says so. */
  unit?: string;
  supplier: string | null;
  line: string | null;
  /** When it can be sold. */
  due: string;
  /** When the expected demand uses up the stock and what is on order in time. Null if not within a year. */
  runsOut: string | null;
  /** Less what is promised to customers. */
  freeStock: number;
  onOrder: number;
  /** What a changed quantity must keep to. */
  minOrder: number;
  multiple: number;
  /** Null without a `unitCost`. */
  unitCost: number | null;
  value: number | null;
}

export interface OpenOrderAdvice extends Named {
  quantity: number;
  /** As the file has it. */
  due: string | null;
  reference?: string;
  supplier: string | null;
}

export interface Excess extends Named {
  freeStock: number;
  /** Beyond the rule's max and half a year's demand. */
  excess: number;
  value: number | null;
}

/** How each doubtful row or item is treated. */
export const TREATMENTS = {
  unreadable: 'Rows that cannot be read: their items get no action',
  'not-in-stock-file': 'Items that the stock file lacks: they get no action',
  'no-rule': 'Items that the plan has no rule for: they get no action',
  'not-in-plan': 'Rows for items that the plan lacks: left out',
  'negative-stock': 'Negative stock: it counts as none, since the item takes no back orders',
  overdue: 'Overdue orders: they count as about to arrive',
  'long-overdue': 'Orders that are overdue by more than their lead time and four weeks: they count as not coming',
  undated: 'Orders with no date: they count as arriving after the lead time',
} as const;

export interface Remark {
  code: keyof typeof TREATMENTS;
  label: string;
  location: string | null;
  /** The file and the line, or another detail. */
  detail?: string;
}

export interface Today {
  date: string;
  /** Those of one supplier or line stand together, most urgent first. A line's are in the order in which to run them. */
  actions: Action[];
  /** `value` covers the actions with a `unitCost`, and `unvalued` counts the others. `items` were looked at. */
  totals: { items: number; actions: number; value: number; unvalued: number };
  /** Open orders that arrive after the item runs out, soonest first. */
  late: (OpenOrderAdvice & { runsOut: string })[];
  /** Open orders that would arrive at a stock which is above the rule's max without them. */
  unneeded: OpenOrderAdvice[];
  /** The most money first. */
  excess: Excess[];
  remarks: Remark[];
  readings: ExportReading[];
  warnings: Warning[];
}
