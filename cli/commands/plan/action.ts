import { basename } from 'node:path';
import { FITTED_LOG_ROOM } from '../../../lib/api/limits.js';
import type { LogOptions, PlanPeriod } from '../../../lib/demand/options.js';
import { isGroup, withNumbers } from '../../../lib/input/numbers.js';
import { withOverrides } from '../../../lib/input/overrides.js';
import { missingKeys } from '../../../lib/input/required-keys.js';
import { tableOptionsSchema } from '../../../lib/input/table/options.js';
import type { ItemsFile } from '../../../lib/plan/join/line-and-costs.js';
import { planRequest } from '../../../lib/plan/request.js';
import { parseScenario } from '../../../lib/queue/model/scenario.js';
import { checkBase } from '../../../lib/study/base.js';
import { parseSweep } from '../../../lib/study/spec.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { blaming, readDocumentFile, readInputFile } from '../../files/input-files.js';
import { fitLogFile } from '../../files/log-file.js';
import type { GlobalOptions } from '../../options.js';
import { printNotes } from '../../terminal/output.js';
import { describeReading } from '../fit/describe.js';
import { checkDetach, type RunFlags, runSpec } from '../sweeps/run.js';
import { itemsFlagsOf, withItemsFlags } from './items-flags.js';

type Options = GlobalOptions & LogOptions & PlanPeriod & RunFlags & { items?: string };

/** The log is fitted here even with `--remote`, since it may be far larger than a request. */
export async function runPlan(path: string, options: Options): Promise<void> {
  checkDetach(options);
  const base = await baseOf(options);
  const items = await itemsOf(options);
  const log = await fitLogFile(path, options);
  if (!options.json) printNotes(`Read ${basename(path)}:`, ...describeReading(log, '  '));
  const maxBytes = options.remote === undefined ? undefined : FITTED_LOG_ROOM - (items?.bytes.length ?? 0);
  try {
    await runSpec(await planRequest(log, { base, items, maxBytes }), options);
  } catch (error) {
    if (error instanceof InputError) error.message = withOwnFlags(error.message);
    throw error;
  }
}

async function baseOf({ base: path, set = [] }: Options): Promise<Record<string, unknown>> {
  const base = withNumbers(withOverrides(path ? await readDocumentFile(path) : {}, set));
  blaming(path ?? 'the base', set, () => {
    if (!isGroup(base)) return parseScenario(base);
    const shipping = { shipFromStock: true, ...base, criterion: undefined, orderSizes: undefined };
    return checkBase(shipping, missingKeys(shipping));
  });
  return base as Record<string, unknown>;
}

async function itemsOf(options: Options): Promise<ItemsFile | undefined> {
  const [path, flags] = [options.items, itemsFlagsOf(options)];
  if (path === undefined) return undefined;
  const given = tableOptionsSchema.parse(parseSweep({ table: path, ...flags }));
  return { fileName: basename(path), bytes: await readInputFile(path), options: given };
}

/** The log has been read by now, so a hint is about the table. */
function withOwnFlags(message: string): string {
  return withItemsFlags(message).replace(
    /Split the table, or copy it.*/,
    'Plan fewer items with --items, replay fewer days with --before, or leave out --remote.',
  );
}
