import * as z from 'zod';
import { PERIODS } from './units/periods.js';

export const DELIMITERS = { comma: ',', semicolon: ';', tab: '\t', pipe: '|' } as const;
type DelimiterName = keyof typeof DELIMITERS;
export type DecimalMark = 'point' | 'comma';

const ROW_ERROR = 'must be a line number, 1 or more';

function text(what: string, description: string): z.ZodOptional<z.ZodString> {
  return z.optional(z.string({ error: `must be ${what}` })).describe(description);
}

function upTo(most: number): z.ZodOptional<z.ZodNumber> {
  const error = `must be a number above 0 and at most ${most}`;
  return z.number({ error }).gte(0.001, error).lte(most, error).optional();
}

/** What a table cannot always say for itself. Each is a key of a sweep file, and a flag. */
export const tableOptionsSchema = z.object({
  decimal: z
    .enum(['point', 'comma'], { error: 'must be point or comma' })
    .optional()
    .describe("The table's decimal mark, where a number such as 1,234 could be read either way."),
  delimiter: z
    .enum(Object.keys(DELIMITERS) as DelimiterName[], { error: 'must be comma, semicolon, tab or pipe' })
    .optional()
    .describe("What separates the table's cells."),
  encoding: text('a name such as windows-1251', "The table's code page, where it is not Windows-1252."),
  sheet: text("a sheet's name", 'The sheet of an Excel file, by name or by position from 1.'),
  headerRow: z.optional(z.int(ROW_ERROR).gte(1, ROW_ERROR)).describe("The line that holds the table's headers."),
  labelColumn: text("a column's header", 'The header of the column that names each row. Default: one such as SKU.'),
  column: z
    .record(z.string(), z.string({ error: "must be a column's header" }), {
      error: 'must give keys their headers, as in --column arrivalRate=Sales or column: { arrivalRate: Sales }',
    })
    .optional()
    .describe("The column, by header or letter, that gives a key or a plan's min or max of today. Empty for none."),
  timeUnit: z
    .enum(PERIODS, { error: `must be one of ${PERIODS.join(', ')}` })
    .optional()
    .describe("The unit of time of the base, of columns that state none, and of the results. Default: the demand's."),
  hoursPerDay: upTo(24).describe('Working hours in a day, for converting units. Needed where hours become days.'),
  daysPerWeek: upTo(7).describe("Working days in a week, for converting units. A plan has its log's."),
});

export type TableOptions = z.output<typeof tableOptionsSchema>;

export interface ReadOptions extends TableOptions {
  /** The values that rows take where they give none. */
  base?: Record<string, unknown>;
  /** The keys that nothing else supplies. */
  required?: string[];
  /** A row with a header for the items' names will do, though it names no key. */
  needsNoKey?: boolean;
  /** The table is a plan's, so it may also give an item's own keys, such as `location` and `leadTime`. */
  isItems?: boolean;
}

/** The flag that sets an option: `--header-row` for `headerRow`. */
export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** An option in both its forms, for a message. */
export function optionHint(key: keyof TableOptions, value: string): string {
  return `${flagOf(key)} ${value} (in a sweep file, ${key}: ${value})`;
}
