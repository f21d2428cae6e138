import * as z from 'zod';
import { logOptionsSchema } from '../../demand/options.js';
import { OPEN_COLUMNS, STOCK_COLUMNS } from '../erp/exports/types.js';

const header = z.string({ error: "must be a column's header" });

/** The day, and what the two files cannot always say for themselves. */
export const todayOptionsSchema = z.strictObject({
  date: z
    .string({ error: 'must be a date such as 2027-01-31' })
    .optional()
    .describe('The day of review. Default: today.'),
  stockColumns: z
    .partialRecord(z.enum(STOCK_COLUMNS), header, {
      error: `must give headers for some of: ${STOCK_COLUMNS.join(', ')}`,
    })
    .optional()
    .describe('The headers of the stock file, by what they hold.'),
  openColumns: z
    .partialRecord(z.enum(OPEN_COLUMNS), header, { error: `must give headers for some of: ${OPEN_COLUMNS.join(', ')}` })
    .optional()
    .describe('The same for the open orders.'),
  countDrafts: z
    .boolean({ error: 'must be true or false' })
    .optional()
    .describe('Count drafts and requests for quotation as on order.'),
  ...logOptionsSchema.pick({
    dateOrder: true,
    decimal: true,
    encoding: true,
    delimiter: true,
    sheet: true,
    headerRow: true,
  }).shape,
});

export type TodayOptions = z.output<typeof todayOptionsSchema>;

export interface NamedFile {
  fileName: string;
  bytes: Uint8Array;
}

export interface TodayRequest<File = NamedFile> extends TodayOptions {
  /** The stock on hand, and the open orders: CSV or Excel, plain or as an ERP exports them. */
  stock: File;
  open?: File;
}

/** In the time zone of this machine. */
export function localDate(now = new Date()): string {
  return new Date(now.getTime() - 60_000 * now.getTimezoneOffset()).toISOString().slice(0, 10);
}
