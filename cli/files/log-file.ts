import { readLogFile } from '../../lib/demand/log-on-disk.js';
import type { OrderLog } from '../../lib/demand/types.js';
import { InputError, locating } from '../../lib/vocabulary/errors.js';
import { whyUnreadable } from './unreadable.js';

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
