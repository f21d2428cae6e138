import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { FITTED_LOG_ROOM } from '../../lib/api/limits.js';
import { LARGEST_UNFITTED_BYTES } from '../../lib/demand/limits.js';
import { readLogFile } from '../../lib/demand/log-on-disk.js';
import { type LogOptions, namingSweepKeys, type PlanPeriod, parsePlanPeriod } from '../../lib/demand/options.js';
import { condense } from '../../lib/forecast/condense.js';
import type { FittedLog } from '../../lib/forecast/fitted-log.js';
import { packWithin } from '../../lib/plan/request.js';
import { InputError, locating } from '../../lib/vocabulary/errors.js';
import { readInputFile, whyUnreadable } from './input-files.js';

/** Runs `action` on a user's log, and names the file in any fault of it, or in reaching it. */
export function onLogFile<T>(path: string, action: () => Promise<T>): Promise<T> {
  return locating(path, () =>
    action().catch(async (cause: NodeJS.ErrnoException) => {
      if (!cause.syscall || (cause.path ?? path) !== path) throw cause;
      throw new InputError({ key: '', message: await whyUnreadable(path, cause) }, { cause });
    }),
  );
}

/** A log on disk, fitted for a plan. */
export function fitLogFile(
  path: string,
  { since, before, backtest, ...options }: LogOptions & PlanPeriod,
): Promise<FittedLog> {
  const period = parsePlanPeriod({ since, before, backtest });
  return onLogFile(path, async () => {
    const log = await readLogFile(path, options);
    try {
      return condense(log, basename(path), period);
    } finally {
      log.close();
    }
  });
}

/** A plan's log as a store takes it: a small export as it is, and a large one fitted, with the plan's own options. */
export async function logToStore(path: string, plan: Record<string, unknown>, isRemote: boolean): Promise<Uint8Array> {
  const { size } = await onLogFile(path, () => stat(path));
  if (size <= LARGEST_UNFITTED_BYTES) return readInputFile(path);
  const options = { ...(plan.logOptions as LogOptions), ...parsePlanPeriod(plan) };
  const log = await namingSweepKeys(() => fitLogFile(path, options));
  return packWithin(log, isRemote ? FITTED_LOG_ROOM : undefined);
}
