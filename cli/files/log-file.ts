import { basename } from 'node:path';
import { FITTED_LOG_ROOM } from '../../lib/api/limits.js';
import { packHistory } from '../../lib/demand/history/pack.js';
import { readLogFile } from '../../lib/demand/log-on-disk.js';
import { type LogOptions, namingSweepKeys, parsePlanPeriod } from '../../lib/demand/options.js';
import type { OrderLog } from '../../lib/demand/types.js';
import { InputError, locating } from '../../lib/vocabulary/errors.js';
import { whyUnreadable } from './input-files.js';

/** Runs `action` on a user's log, and names the file in any fault of it, or in reaching it. */
export function onLogFile<T>(path: string, action: () => Promise<T>): Promise<T> {
  return locating(path, () =>
    action().catch(async (cause: NodeJS.ErrnoException) => {
      if (!cause.syscall || (cause.path ?? path) !== path) throw cause;
      throw new InputError({ key: '', message: await whyUnreadable(path, cause) }, { cause });
    }),
  );
}

/** Reads a log on disk for `use`, and closes it. */
export function withLogFile<T>(
  path: string,
  options: Parameters<typeof readLogFile>[1],
  use: (log: OrderLog) => T | Promise<T>,
): Promise<T> {
  return onLogFile(path, async () => {
    const log = await readLogFile(path, options);
    try {
      return await use(log);
    } finally {
      log.close();
    }
  });
}

/** A plan's log as a store takes it: its demand history, read with the plan's own options. */
export function logToStore(path: string, plan: Record<string, unknown>, isRemote: boolean): Promise<Uint8Array> {
  const { since, before } = parsePlanPeriod(plan);
  const packing = { fileName: basename(path), maxBytes: isRemote ? FITTED_LOG_ROOM : undefined };
  return namingSweepKeys(() =>
    withLogFile(path, { ...(plan.logOptions as LogOptions), since, before }, (log) => packHistory(log, packing)),
  );
}
