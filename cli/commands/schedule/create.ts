import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Services } from '../../../lib/api/services.js';
import { logOptionsSchema, namingSweepKeys, parseLogOptions } from '../../../lib/demand/options.js';
import { isGroup } from '../../../lib/input/numbers.js';
import { withOverrides } from '../../../lib/input/overrides.js';
import { flagOf, tableOptionsSchema } from '../../../lib/input/table/options.js';
import { SCENARIO_KEYS } from '../../../lib/queue/model/scenario.js';
import { INPUT_NAME, inputNameFor, versionOf } from '../../../lib/runs/inputs.js';
import { type Role, roleOf } from '../../../lib/schedule/definition.js';
import { createWithInputs, type InputFile, ownInputName } from '../../../lib/schedule/inputs/create.js';
import { readingOf } from '../../../lib/schedule/inputs/demand.js';
import type { InputService } from '../../../lib/schedule/inputs/service.js';
import { parseSweep } from '../../../lib/study/spec.js';
import { InputError, locating } from '../../../lib/vocabulary/errors.js';
import { definedIn } from '../../../lib/vocabulary/problems.js';
import { readDocumentFile, readInputFile } from '../../files/input-files.js';
import { historyOfFile } from '../../files/log-history.js';
import { settingsOf } from '../../files/settings.js';
import { besideFile, isTableFile, type SweepFileOptions, sweepKeysIn } from '../../files/sweep-file.js';
import type { GlobalOptions } from '../../options.js';
import { print, printJson, printWarnings } from '../../terminal/output.js';
import { itemsFlagsOf, withItemsFlags } from '../plan/items-flags.js';
import { columnsOf } from '../today/action.js';
import { describeCreated } from './wording.js';

interface CreateOptions extends GlobalOptions, SweepFileOptions {
  cron: string;
  timeZone?: string;
  input?: string;
  replace?: boolean;
  keep?: number;
  plan?: boolean;
  items?: string;
  inStock?: string;
  stock?: string;
  open?: string;
  stockColumn?: string[];
  openColumn?: string[];
  countDrafts?: boolean;
  minSaving?: string;
}

export async function create(services: Services, name: string, path: string, options: CreateOptions): Promise<void> {
  const { cron, timeZone = Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC', replace, keep } = options;
  const { sweep, files } = await scheduledSweep(path, options, services.inputs);
  const weekly = await weeklySettings(options, files, services.inputs);
  try {
    const definition = { name, cron, timeZone, sweep, keep, ...weekly };
    const { schedule, warnings } = await createWithInputs(services, definition, files, {
      replace,
      isNameMeant: true,
    });
    printWarnings(warnings);
    if (options.json) printJson(schedule);
    else print(...describeCreated(schedule, options));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const blames = (input: unknown): boolean =>
      typeof input === 'string' && [input, ownInputName(name, input)].some((one) => error.message.startsWith(one));
    if (isPlan(options) && blames(sweep.table)) error.message = withItemsFlags(error.message);
    const unnamed = error.key.startsWith('sweep') && !/^sweep\.(table|log)/.test(error.key) && !sweep.log;
    if (!unnamed || blames(sweep.base)) throw error;
    throw error.locate(error.key.startsWith('sweep.base') ? (options.base ?? path) : path);
  }
}

/** A stock or open orders that are no file may be a stored input. Those that are files are added to `files`. */
async function weeklySettings(options: CreateOptions, files: InputFile[], inputs: InputService): Promise<object> {
  const { minSaving, countDrafts, stockColumn, openColumn } = options;
  // They come from the system that wrote the log.
  const { dateOrder, decimal } = parseLogOptions(options.stock ? options : {});
  const stored: Record<string, string> = {};
  for (const role of ['stock', 'open'] as const) {
    const path = options[role];
    if (path === undefined) continue;
    if (!existsSync(path) && (await isStored(inputs, path))) stored[role] = path;
    else files.push({ role, fileName: basename(path), bytes: await readInputFile(path) });
  }

  const todayOptions = definedIn({
    stockColumns: columnsOf('stock', stockColumn),
    openColumns: columnsOf('open', openColumn),
    countDrafts,
    dateOrder,
    decimal,
  });
  return {
    ...stored,
    ...(Object.keys(todayOptions).length > 0 && { todayOptions }),
    minSaving: minSaving && !Number.isNaN(Number(minSaving)) ? Number(minSaving) : minSaving,
  };
}

/**
 * The sweep that a schedule keeps, and the files that each run is to read afresh: the log, the table, `--input`, or else
 * the base. Any other base is copied in.
 */
async function scheduledSweep(
  path: string,
  options: CreateOptions,
  inputs: InputService,
): Promise<{ sweep: Record<string, unknown>; files: InputFile[] }> {
  const { sweep, paths } = await readSweep(path, options);
  if (options.base) paths.base = options.base;
  const role = options.input === undefined ? undefined : roleOf(options.input, sweep);
  if (role === 'base' && options.set) {
    const message = `--set cannot change ${options.input}, which each run reads afresh. Put the value in that file.`;
    throw new InputError({ key: 'set', message });
  }
  // A name in a sweep file that is no file here may be a stored input already.
  for (const [key, file] of Object.entries(paths) as [Role, string | undefined][]) {
    if (file && !existsSync(file) && file !== options.base && (await isStored(inputs, String(sweep[key]))))
      delete paths[key];
  }
  if (role && options.input) {
    const isShared = (!options.replace || !existsSync(options.input)) && (await isKnown(options.input, inputs));
    sweep[role] = options.input;
    paths[role] = isShared ? undefined : options.input;
  }
  if (paths.base && role !== 'base' && ((sweep.table ?? sweep.log) !== undefined || options.set)) {
    sweep.base = await readDocumentFile(paths.base);
    delete paths.base;
  }
  if (options.set) sweep.base = withOverrides(sweep.base ?? {}, options.set);
  const { set, override } = settingsOf(options);
  Object.assign(sweep, set && { set }, override && { override: { ...Object(sweep.override), ...override } });
  if (options.inStock && !paths.log) {
    const message = '--in-stock goes with the file of an order log. Add it to a stored one with: stockrate input put';
    throw new InputError({ key: 'inStock', message });
  }
  const files: InputFile[] = [];
  for (const key of ['table', 'base'] as const) {
    const file = paths[key];
    if (!file) continue;
    files.push({ role: key, fileName: basename(file), bytes: await readInputFile(file) });
    sweep[key] = inputNameFor(basename(file));
  }
  if (paths.log) {
    const table = files.find((file) => file.role === 'table');
    const reading = await readingOf(sweep, table ? { get: async () => table.bytes } : inputs);
    const read = (): Promise<Uint8Array> =>
      historyOfFile(paths.log as string, { ...reading, inStock: options.inStock });
    const bytes = await (isPlan(options) ? read() : namingSweepKeys(read));
    files.unshift({ role: 'log', fileName: basename(paths.log), bytes });
  }
  return { sweep, files };
}

/** A sweep file, a table or a scenario as a sweep, with the paths of the files that it names. */
async function readSweep(
  path: string,
  options: CreateOptions,
): Promise<{ sweep: Record<string, unknown>; paths: Partial<Record<Role, string>> }> {
  if (isPlan(options)) {
    const { since, before, ...logOptions } = parseLogOptions(options);
    const keys = definedIn({
      table: options.items && basename(options.items),
      logOptions: Object.keys(logOptions).length > 0 ? logOptions : undefined,
      since,
      before,
      regret: options.regret,
    });
    return {
      sweep: parseSweep({ log: basename(path), ...keys, ...itemsFlagsOf(options) }),
      paths: { log: path, table: options.items },
    };
  }
  refusePlanFlags(options);

  const document = isTableFile(path) ? { table: basename(path) } : await readDocumentFile(path);
  const isScenario = isGroup(document) && !document.vary && SCENARIO_KEYS.some((key) => key in document);
  const written = isScenario ? { base: basename(path) } : document;
  const sweep = await locating(path, () =>
    parseSweep(isGroup(written) ? { ...written, ...sweepKeysIn(options) } : written),
  );
  const beside = (file: unknown): string | undefined => (typeof file === 'string' ? besideFile(path, file) : undefined);
  return { sweep, paths: { base: beside(sweep.base), table: beside(sweep.table), log: beside(sweep.log) } };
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
  const stored = INPUT_NAME.test(input) ? await inputs.details(input) : undefined;
  if (!stored?.version) {
    if (existsSync(input)) return false;
    const message = `--input ${input} is neither a file nor a stored input. Check the path, or see: stockrate input list`;
    throw new InputError({ key: 'input', message });
  }
  const onDisk = stored.kind === 'log' ? undefined : await readInputFile(input).then(versionOf, () => undefined);
  if (onDisk && onDisk !== stored.version) {
    const message = `the stored input ${input} differs from the file. To use the file: stockrate input put ${input}`;
    printWarnings([{ code: 'input-differs', message }]);
  }
  return true;
}

async function isStored(inputs: InputService, name: string): Promise<boolean> {
  return INPUT_NAME.test(name) && (await inputs.details(name)).size !== undefined;
}
