import type { LogOptions } from '../../../demand/options.js';
import type { Warning } from '../../../vocabulary/errors.js';

export const STOCK_COLUMNS = [
  'item',
  'location',
  'onHand',
  'reserved',
  'outgoing',
  'available',
  'incoming',
  'unit',
] as const;
export const OPEN_COLUMNS = [
  'item',
  'location',
  'quantity',
  'ordered',
  'received',
  'inStockUnits',
  'unit',
  'due',
  'start',
  'status',
  'reference',
  'supplier',
] as const;

export type StockColumn = (typeof STOCK_COLUMNS)[number];
export type OpenColumn = (typeof OPEN_COLUMNS)[number];

/** What an export cannot always say for itself. */
export interface ExportOptions<Role extends string = string>
  extends Pick<LogOptions, 'dateOrder' | 'decimal' | 'delimiter' | 'encoding' | 'sheet' | 'headerRow'> {
  /** Columns by header or letter, as in `{ onHand: 'Bestand' }`. `none` is for one that is not to be read. */
  columns?: Partial<Record<Role, string>>;
}

export interface ExportRow {
  line: number;
  /** The item's code, or its name where it has none. Empty in a row that fails for want of both. */
  label: string;
  /** The name beside the code, where the file has both. */
  description?: string;
  location: string | null;
  /** Why the row cannot be read. Its quantities are then NaN, so that they never pass for zero. */
  error?: string;
}

/** Rows of one item and location, such as lots and bins, may repeat. */
export interface StockRow extends ExportRow {
  /** As counted, and perhaps negative. */
  onHand: number;
  /** Owed or set aside, and so not free. It may be more than is on hand. */
  promised: number;
  /** On order, where the file says so. */
  incoming?: number;
  /** What it is counted in, where the file says so. */
  unit?: string;
}

export interface OpenRow extends ExportRow {
  /** Still to come. */
  quantity: number;
  /** As YYYY-MM-DD. */
  due: string | null;
  /** The day on which a manufacturing order starts. */
  start?: string;
  reference?: string;
  supplier?: string;
}

/** How a file was read, to be shown: see `exportReadingInWords`. */
export interface ExportReading {
  kind: 'stock' | 'open' | 'keep';
  file: string;
  sheet?: string;
  /** The headers that were read, by what they hold. */
  columns: Partial<Record<StockColumn | OpenColumn, string[]>>;
  /** With those that failed. */
  rows: number;
  failed: number;
  /** The number of lines that gave no row, by the reason. */
  leftOut: Record<string, number>;
  dateOrder?: LogOptions['dateOrder'];
  decimal?: LogOptions['decimal'];
}

export interface Export<Row> {
  rows: Row[];
  reading: ExportReading;
  warnings: Warning[];
}
