import * as z from 'zod';
import { warnings } from './schemas.js';

export const LEFT_OUT_KINDS = ['units', 'total', 'heading', 'footer', 'header'] as const;
export type LeftOutKind = (typeof LEFT_OUT_KINDS)[number];

/** A reading is part of a sweep's record, so it lists no more rows than this. */
export const MOST_LISTED_ROWS = 50;

const keySourceSchema = z.object({
  key: z.string(),
  from: z.enum(['column', 'base']),
  header: z.string().optional(),
  column: z.string().optional().describe("The column's letter."),
  unit: z.string().optional().describe('The unit that the sheet states, in words.'),
  conversion: z.string().optional().describe('The arithmetic done on each cell, such as "60 ÷ cell".'),
  emptyCells: z.int().optional().describe("How many items take the base's value, or the default."),
  value: z.union([z.number(), z.string()]).optional().describe("The base's value."),
});

/** The one source of a reading's type and OpenAPI description. */
export const readingSchema = z.object({
  fileName: z.string(),
  sheet: z.string().optional(),
  headerLine: z.int(),
  items: z.int(),
  label: z.string().nullable().describe('The header of the column that names the items.'),
  timeUnit: z.string().nullable().describe('The unit of time of every value and result, where it is known.'),
  calendar: z.array(z.string()).describe('The facts that conversions used, such as "8 hours a day".'),
  keys: z.array(keySourceSchema).describe('Where each key came from. Any other has its default.'),
  todaysRule: z
    .object({
      min: z.string(),
      max: z.string(),
      quantity: z.string().describe('A reorder quantity, where there is no max: the max is the min plus this.'),
      ordersBelow: z.boolean().describe('The ERP orders below its min, not at it, so the min counts as one lower.'),
    })
    .partial()
    .optional()
    .describe("In a plan, the headers of the columns that hold today's rule."),
  carried: z
    .array(z.object({ header: z.string(), reason: z.string().optional() }))
    .describe('The columns that set no key, with the reason where one might have.'),
  leftOut: z
    .array(z.object({ line: z.int(), kind: z.enum(LEFT_OUT_KINDS), text: z.string() }))
    .describe(`The first ${MOST_LISTED_ROWS} rows below the header that are not items.`),
  leftOutCount: z.int(),
  notes: warnings.describe('What else was done to the cells.'),
});

/** How a table was read. Plain JSON. */
export type Reading = z.output<typeof readingSchema>;
export type KeySource = z.output<typeof keySourceSchema>;
