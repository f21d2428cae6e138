import { InputError, locating } from '../../lib/model/errors.js';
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
