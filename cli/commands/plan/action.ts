import { basename } from 'node:path';
import { FITTED_LOG_ROOM } from '../../../lib/api/limits.js';
import { packHistory } from '../../../lib/demand/history/pack.js';
import type { LogOptions, PlanPeriod } from '../../../lib/demand/options.js';
import { parsePlanPeriod } from '../../../lib/demand/options.js';
import { withNumbers } from '../../../lib/input/numbers.js';
import { withOverrides } from '../../../lib/input/overrides.js';
import type { Goal } from '../../../lib/plan/goal.js';
import { labelsIn } from '../../../lib/plan/join/items-table.js';
import { fitFor } from '../../../lib/plan/join/join.js';
import { planRequest } from '../../../lib/plan/request.js';
import { checkItemBase } from '../../../lib/study/base.js';
import { poolFor } from '../../connect.js';
import { keepHeapSmall } from '../../files/heap.js';
import { blaming, readDocumentFile } from '../../files/input-files.js';
import { withLogFile } from '../../files/log-file.js';
import { settingsOf } from '../../files/settings.js';
import type { GlobalOptions } from '../../options.js';
import { reworded } from '../../terminal/failure.js';
import { printNotes } from '../../terminal/output.js';
import { describeReading } from '../fit/describe.js';
import { checkDetach, type RunFlags, runSpec } from '../sweeps/run.js';
import { itemsOf, withItemsFlags } from './items-flags.js';

type Options = GlobalOptions & LogOptions & PlanPeriod & RunFlags & Goal & { items?: string; replanEvery?: number };

/** The log is read here even with `--remote`: it may be far larger than a request, and it names customers. */
export async function runPlan(path: string, options: Options): Promise<void> {
  checkDetach(options);
  const pool = poolFor(options, { plan: true });
  const [period, settings] = [parsePlanPeriod(options), settingsOf(options)];
  const base = await baseOf(options);
  const items = await itemsOf(options);
  const [fileName, labels] = [basename(path), items && (await labelsIn(items))];
  const maxBytes = options.remote === undefined ? undefined : FITTED_LOG_ROOM - (items?.bytes.length ?? 0);
  keepHeapSmall();
  const history = await withLogFile(path, { ...options, knownItems: labels }, (log) => {
    if (!options.json) printNotes(`Read ${fileName}:`, ...describeReading(fitFor(log, period, []).fit, '  '));
    return packHistory(log, { fileName, maxBytes });
  });
  const { replanEvery, overallFill, stockBudget } = options;
  const keys = { base, items, ...settings, ...period, replanEvery, overallFill, stockBudget };
  await runSpec(planRequest({ fileName, history }, keys), { ...options, pool }).catch((error) => {
    throw reworded(error, withOwnFlags);
  });
}

async function baseOf({ base: path, set = [] }: Options): Promise<Record<string, unknown>> {
  const base = withNumbers(withOverrides(path ? await readDocumentFile(path) : {}, set));
  blaming(path ?? 'the base', set, () => checkItemBase(base));
  return base as Record<string, unknown>;
}

/** The log has been read by now, so a hint is about the table. */
function withOwnFlags(message: string): string {
  return withItemsFlags(message).replace(
    /Split the table, or copy it.*/,
    'Plan fewer items with --items, replay fewer days with --before, or leave out --remote.',
  );
}
