import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { logOptionsSchema, parseLogOptions } from '../../../lib/demand/options.js';
import { isGroup } from '../../../lib/input/numbers.js';
import { withOverrides } from '../../../lib/input/overrides.js';
import { flagOf, tableOptionsSchema } from '../../../lib/input/table/options.js';
import { SCENARIO_KEYS } from '../../../lib/queue/model/scenario.js';
import { INPUT_NAME, type InputService, inputNameFor } from '../../../lib/runs/inputs.js';
import { roleOf } from '../../../lib/schedule/definition.js';
import { parseSweep } from '../../../lib/study/spec.js';
import { InputError, locating, NotFoundError } from '../../../lib/vocabulary/errors.js';
import { withServices } from '../../connect.js';
import { readDocumentFile, readInputFile } from '../../files/input-files.js';
import { isTableFile } from '../../files/sweep-file.js';
import type { SweepFileOptions } from '../../files/table-options.js';
import type { GlobalOptions } from '../../options.js';
import { print, printJson, printWarnings } from '../../terminal/output.js';
import { itemsFlagsOf, withItemsFlags } from '../plan/items-flags.js';
import { describeCreated } from './wording.js';

interface CreateOptions extends GlobalOptions, SweepFileOptions {
  cron: string;
  timeZone?: string;
  input?: string;
  replace?: boolean;
  keep?: number;
  plan?: boolean;
  items?: string;
}

type Role = ReturnType<typeof roleOf>;

/** A file that is to become a stored input. */
interface Upload {
  name: string;
  bytes: Uint8Array;
  replaces?: Uint8Array;
}

export async function create(name: string, path: string, options: CreateOptions): Promise<void> {
  const { cron, timeZone = Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC', replace } = options;
  await withServices(options, async ({ inputs, schedules }) => {
    const { sweep, uploads } = await scheduledSweep(path, options, inputs);
    const stored: Upload[] = [];
    try {
      for (const upload of uploads) stored.push(await inputs.put(upload.name, upload.bytes).then(() => upload));
      const schedule = await schedules.create({ name, cron, timeZone, sweep, keep: options.keep }, { replace });
      if (options.json) printJson(schedule);
      else print(...describeCreated(schedule, options));
    } catch (error) {
      for (const { name, replaces } of stored) await (replaces ? inputs.put(name, replaces) : inputs.delete(name));
      if (isPlan(options) && error instanceof InputError && sweep.table && error.message.startsWith(`${sweep.table}`))
        error.message = withItemsFlags(error.message);
      const unnamed =
        error instanceof InputError &&
        error.key.startsWith('sweep') &&
        !/^sweep\.(table|log)/.test(error.key) &&
        !sweep.log;
      if (!unnamed || (sweep.base && error.message.startsWith(`${sweep.base}:`))) throw error;
      throw error.locate(error.key.startsWith('sweep.base') ? (options.base ?? path) : path);
    }
  });
}

/**
 * The sweep that a schedule keeps. What is to be read afresh becomes the name of a stored input: the table, `--input`,
 * or else the base. Any other base is copied in.
 */
async function scheduledSweep(
  path: string,
  options: CreateOptions,
  inputs: InputService,
): Promise<{ sweep: Record<string, unknown>; uploads: Upload[] }> {
  const { sweep, files } = await readSweep(path, options);
  if (options.base) files.base = options.base;
  const role = options.input === undefined ? undefined : roleOf(options.input, sweep);
  if (role === 'base' && options.set) {
    const message = `--set cannot change ${options.input}, which each run reads afresh. Put the value in that file.`;
    throw new InputError({ key: 'set', message });
  }
  const uploads: Upload[] = [];
  const store = async (file: string, key?: Role): Promise<string> => {
    const { logToStore } = await import('../../files/log-file.js');
    const bytes =
      key === 'log' ? await logToStore(file, sweep, options.remote !== undefined) : await readInputFile(file);
    const upload = await uploadOf(file, bytes, inputs, options.replace);
    if (!upload.replaces || !sameBytes(upload.replaces, upload.bytes)) uploads.push(upload);
    return upload.name;
  };
  // A name in a sweep file that is no file here may be a stored input already.
  const isStored = async (key: Role, file: string): Promise<boolean> =>
    !existsSync(file) && file !== options.base && (await storedBytes(inputs, String(sweep[key]))) !== undefined;

  if (role && options.input) {
    const known = !options.replace || !existsSync(options.input) ? await isKnown(options.input, inputs) : false;
    sweep[role] = known ? options.input : await store(options.input, role);
    delete files[role];
  }
  if (files.log && !(await isStored('log', files.log))) sweep.log = await store(files.log, 'log');
  if (files.table && !(await isStored('table', files.table))) sweep.table = await store(files.table);
  if (files.base && !(await isStored('base', files.base))) {
    const isTheInput = (sweep.table ?? sweep.log) === undefined && !options.set;
    sweep.base = isTheInput ? await store(files.base) : await readDocumentFile(files.base);
  }
  if (options.set) sweep.base = withOverrides(sweep.base ?? {}, options.set);
  return { sweep, uploads };
}

/** A sweep file, a table or a scenario as a sweep, with the paths of the files that it names. */
async function readSweep(
  path: string,
  options: CreateOptions,
): Promise<{ sweep: Record<string, unknown>; files: Partial<Record<Role, string>> }> {
  if (isPlan(options)) {
    const { since, before, ...logOptions } = parseLogOptions(options);
    const keys = Object.entries({
      table: options.items && basename(options.items),
      logOptions: Object.keys(logOptions).length > 0 ? logOptions : undefined,
      since,
      before,
      regret: options.regret,
    }).filter(([, value]) => value !== undefined);
    return {
      sweep: parseSweep({ log: basename(path), ...Object.fromEntries(keys), ...itemsFlagsOf(options) }),
      files: { log: path, table: options.items },
    };
  }
  refusePlanFlags(options);
  const flags = Object.entries(options).filter(([key]) => key in tableOptionsSchema.shape || key === 'regret');
  const document = isTableFile(path) ? { table: basename(path) } : await readDocumentFile(path);
  const isScenario = isGroup(document) && !document.vary && SCENARIO_KEYS.some((key) => key in document);
  const written = isScenario ? { base: basename(path) } : document;
  const sweep = await locating(path, () =>
    parseSweep(isGroup(written) ? { ...written, ...Object.fromEntries(flags) } : written),
  );
  const beside = (file: unknown): string | undefined =>
    typeof file !== 'string' ? undefined : isAbsolute(file) ? file : join(dirname(path), file);
  return { sweep, files: { base: beside(sweep.base), table: beside(sweep.table), log: beside(sweep.log) } };
}

function isPlan({ plan, items }: CreateOptions): boolean {
  return plan === true || items !== undefined;
}

function refusePlanFlags(options: CreateOptions): void {
  const key = Object.keys(options).find(
    (key) => /^items[A-Z]/.test(key) || (key in logOptionsSchema.shape && !(key in tableOptionsSchema.shape)),
  );
  if (key === undefined) return;
  const message = `${flagOf(key)} is for a schedule that plans from an order log. Add --items TABLE or --plan. A sweep file holds such options as its own keys.`;
  throw new InputError({ key, message });
}

/** Whether `--input` names a stored input. If it does, that is what it means, even where it also names a file. */
async function isKnown(input: string, inputs: InputService): Promise<boolean> {
  const stored = await storedBytes(inputs, input);
  if (!stored && !existsSync(input)) {
    const message = `--input ${input} is neither a file nor a stored input. Check the path, or see: stockrate input list`;
    throw new InputError({ key: 'input', message });
  }
  if (stored && existsSync(input) && !sameBytes(stored, await readInputFile(input).catch(() => stored))) {
    const message = `the stored input ${input} differs from the file. To use the file: stockrate input put ${input}`;
    printWarnings([{ code: 'input-differs', message }]);
  }
  return stored !== undefined;
}

async function uploadOf(file: string, bytes: Uint8Array, inputs: InputService, replace = false): Promise<Upload> {
  const name = inputNameFor(basename(file));
  const replaces = await storedBytes(inputs, name);
  if (!replaces || replace || sameBytes(replaces, bytes)) return { name, bytes, replaces };
  const fix = `Overwrite it with --replace, use it as it is with --input ${name}, or rename the file.`;
  throw new InputError({ key: 'input', message: `${file}: a different input is already stored as ${name}. ${fix}` });
}

async function storedBytes(inputs: InputService, name: string): Promise<Uint8Array | undefined> {
  if (!INPUT_NAME.test(name)) return undefined;
  return inputs.get(name).catch((error) => {
    if (error instanceof NotFoundError) return undefined;
    throw error;
  });
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}
