import * as z from 'zod';
import { todayOptionsSchema } from '../plan/today/options.js';
import { INPUT_NAME, INPUT_NAME_RULE } from '../runs/inputs.js';
import { parseSweep, sweepSchema } from '../study/spec.js';
import { jsonBytes } from '../vocabulary/bytes/json.js';
import { ConflictError, InputError, LimitError } from '../vocabulary/errors.js';
import { checkedBy, definedIn, quote } from '../vocabulary/problems.js';
import { parseCron, parseTimeZone } from './cron.js';
import { DEFAULT_MIN_SAVING, isPlanSweep } from './kinds.js';
import type { Schedule } from './records.js';

/** EventBridge Scheduler allows these characters, and 64 of them. */
export const SCHEDULE_NAME = /^[A-Za-z0-9][A-Za-z0-9._-]{0,39}$/;
/** The sweep is part of the schedule's record. */
export const MAX_SCHEDULED_SWEEP_BYTES = 100_000;

const nameError = 'must be up to 40 letters, digits, dots, hyphens and underscores, such as weekly-demand';
const keepError = 'must be a whole number of runs, 1 or more';
const savingError = 'must be a share such as 5%, or an amount a working day, 0 or more';
const inputName = z.string({ error: INPUT_NAME_RULE }).regex(INPUT_NAME, INPUT_NAME_RULE).optional();

/** The one source of a schedule's validation and OpenAPI description. */
export const scheduleSchema = z.strictObject(
  {
    name: z.string({ error: nameError }).regex(SCHEDULE_NAME, nameError),
    cron: z
      .string({ error: 'must be a cron expression such as "0 6 * * MON"' })
      .describe('Five fields: minute, hour, day of month, month, day of week.'),
    timeZone: z
      .string({ error: 'must be a name such as Europe/Berlin' })
      .default('UTC')
      .describe('The IANA time zone in which to read cron.'),
    sweep: sweepSchema.describe(
      'A string for its base, table or log names a stored input, which each run reads afresh.',
    ),
    input: inputName.describe(
      "A stored input to use as the sweep's base (.json, .yaml) or table (.csv, .xlsx); in a plan, as its log.",
    ),
    stock: inputName.describe('In a plan: the stored input with the stock on hand. Each run then gives orders.'),
    open: inputName.describe('The stored input with the open orders.'),
    todayOptions: todayOptionsSchema.omit({ date: true }).optional().describe('How to read those two.'),
    minSaving: z
      .union([z.number().min(0, savingError), z.string().regex(/^\d{1,3}(\.\d+)? ?%$/, savingError)], {
        error: savingError,
      })
      .optional()
      .describe(
        `In a plan: what a new rule must save to replace the one in force. An amount a working day, or a share of what the item's stock, set-ups and shortages cost. Default: ${DEFAULT_MIN_SAVING}.`,
      ),
    keep: z
      .int({ error: keepError })
      .min(1, keepError)
      .optional()
      .describe('How many runs the history keeps. Without it, all. Their sweeps always stay.'),
  },
  { error: 'must be a schedule: { name, cron, timeZone, sweep, input, stock, open, todayOptions, minSaving, keep }' },
);

/** `parseSweep` checks the sweep, and is more forgiving than its bare schema. */
const outerSchema = scheduleSchema.extend({
  sweep: z.record(z.string(), z.unknown(), { error: 'must be a sweep, such as { table: "demand.csv" }' }),
});

export type Definition = Omit<Schedule, 'formatVersion' | 'createdAt'>;

/** Checks a schedule, and writes its `input` into its sweep. */
export function parseSchedule(written: unknown): Definition {
  const { name, cron, timeZone, input, keep, sweep: given, ...rest } = checkedBy(outerSchema, written);
  parseCron(cron);
  const sweep: Record<string, unknown> = { name, ...given };
  if (input && sweep.base !== input && sweep.table !== input && sweep.log !== input)
    sweep[roleOf(input, sweep)] = input;
  if (sweep.base && !sweep.table && !sweep.log && !sweep.design) sweep.vary ??= {};
  const inline = ['table', 'log'].find((key) => typeof sweep[key] === 'object');
  if (inline) {
    const fix = `Store the ${inline} as an input, and give its name.`;
    throw new InputError({ key: `sweep.${inline}`, message: `sweep.${inline} must name a stored input. ${fix}` });
  }
  try {
    parseSweep(sweep);
  } catch (error) {
    throw withinSweep(error);
  }
  if (jsonBytes(sweep).length > MAX_SCHEDULED_SWEEP_BYTES) {
    const message = `sweep is over a schedule's limit of ${MAX_SCHEDULED_SWEEP_BYTES / 1000} KB. Give ranges in place of long lists.`;
    throw new LimitError({ key: 'sweep', message });
  }
  const inputs = (['log', 'table', 'base'] as const).flatMap((key) => {
    const value = sweep[key];
    if (typeof value !== 'string') return [];
    if (INPUT_NAME.test(value)) return [value];
    const message = `sweep.${key} must name a stored input, but is ${quote(value)}. Store the file, and give its name.`;
    throw new InputError({ key: `sweep.${key}`, message });
  });
  const weekly = definedIn(rest);
  checkWeekly(weekly, sweep, inputs);
  return {
    name,
    cron: cron.trim().replace(/\s+/g, ' '),
    timeZone: parseTimeZone(timeZone),
    inputs: [...inputs, ...[rest.stock, rest.open].filter((one) => one !== undefined)],
    sweep,
    ...weekly,
    ...(keep && { keep }),
  };
}

function checkWeekly(weekly: Partial<Schedule>, sweep: Schedule['sweep'], inputs: string[]): void {
  const { stock, open, todayOptions } = weekly;
  const refusal = (key: string, fault: string): InputError => new InputError({ key, message: `${key} ${fault}` });
  const [first] = Object.keys(weekly);
  if (first && !isPlanSweep(sweep))
    throw refusal(first, 'is for a schedule that plans from an order log, with no vary.');
  if (!stock && (open || todayOptions)) throw refusal(open ? 'open' : 'todayOptions', 'needs a stock too. Add one.');
  if (stock && inputs.includes(stock)) throw refusal('stock', `must be an input of its own, but is ${stock}.`);
  if (open && [stock, ...inputs].includes(open)) throw refusal('open', `must be an input of its own, but is ${open}.`);
}

export type Role = 'base' | 'table' | 'log';

/** Which key of a sweep an input fills: its extension says, or else whether the sweep has keys of its own to vary. */
export function roleOf(input: string, sweep: Record<string, unknown>): Role {
  if (/\.(json|ya?ml)$/i.test(input)) return 'base';
  if (sweep.log !== undefined) return 'log';
  return /\.(csv|tsv|txt|xlsx)$/i.test(input) || !sweep.vary ? 'table' : 'base';
}

export function nameTaken(name: string): ConflictError {
  const fix = 'Choose another name, or replace it and keep its history with --replace (in the API, ?replace=true).';
  return new ConflictError(`A different schedule is already named ${name}. ${fix}`);
}

/** Gives a fault of the sweep its key within the schedule. */
export function withinSweep(error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  const problems = error.problems.map(({ key, message }) => ({ key: key ? `sweep.${key}` : 'sweep', message }));
  // A missing input is a fault in the schedule, not a schedule that is missing.
  return new InputError(problems, { cause: error, code: error.code === 'not-found' ? undefined : error.code });
}
