import * as z from 'zod';
import { type LogOptions, logOptionsSchema } from '../../demand/options.js';
import type { PageQuery } from '../../runs/service.js';
import type { Page } from '../../runs/storage/records.js';
import { dates, warnings } from '../../vocabulary/schemas.js';

export const inputSchema = z.object({ name: z.string(), size: z.int() }).meta({ id: 'Input' });
export type StoredInput = z.output<typeof inputSchema>;

/** A first and a last day, as in 2027-01-31. */
export type Dates = z.output<typeof dates>;

export const putResultSchema = inputSchema.extend({
  period: dates.optional().describe('Of a log: the days that the stored history now runs over.'),
  added: z.array(dates).optional().describe('Of a log that was added: the days that it took the place of.'),
  warnings: warnings.optional(),
});
export type PutResult = z.output<typeof putResultSchema>;

export const inputDetailsSchema = z
  .object({
    name: z.string(),
    size: z.int().optional().describe('Absent where nothing is stored.'),
    version: z.string().optional().describe('It changes with the content.'),
    canUndo: z.boolean().describe('Whether the version before is kept.'),
    readers: z.array(z.string()).describe('The schedules that read it.'),
    kind: z.enum(['log', 'file']).optional().describe('Absent where neither a schedule nor what is stored says.'),
    period: dates.optional().describe('Of a log: the days that it runs over.'),
    lastReading: logOptionsSchema.optional().describe("The options of a log's last export, which hold for the next."),
    plan: z.looseObject({}).optional().describe('The sweep of a schedule that plans from it.'),
  })
  .meta({ id: 'InputDetails' });
/** What is known of a name, whether or not anything is stored under it. */
export type InputDetails = z.output<typeof inputDetailsSchema>;

export interface PutOptions {
  /** A log takes the place of the whole stored history, and is not added to it. */
  replace?: boolean;
  /** What the file is, where nothing else says. A `file` is stored byte for byte. */
  as?: 'log' | 'file';
  /** How to read a log, beyond the options of the schedule that plans from it and of the export before. */
  logOptions?: LogOptions;
  /** Refuse a file with which a schedule could not run. Without it that is a warning, except for a stock or open orders. */
  check?: boolean;
}

/** What sweeps and schedules read by name: tables and scenarios byte for byte, and of a log its demand history. */
export interface InputService {
  /**
   * Stores a file, and keeps the version before. A log is added to the stored history, and takes the place only of the
   * days that it covers. A name has letters, digits, dots, hyphens and underscores: see `inputNameFor`.
   */
  put(name: string, bytes: Uint8Array, options?: PutOptions): Promise<PutResult>;
  get(name: string): Promise<Uint8Array>;
  details(name: string): Promise<InputDetails>;
  /** Changes places with the version before, so a second undo undoes the first. With `version`, only that one is undone. */
  undo(name: string, version?: string): Promise<InputDetails>;
  /** By name. */
  list(query?: PageQuery): Promise<Page<StoredInput>>;
  /** The version before goes too. */
  delete(name: string): Promise<void>;
}
