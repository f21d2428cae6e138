import { mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode, unlessAbsent } from './root.js';

/** A holder that takes longer is taken for dead. If it was only slow, it finds its token gone and starts again. */
const PATIENCE_MS = 3000;
const LONGEST_PAUSE_MS = 10;

/**
 * Runs `action` as the only writer of `path`, among all processes.
 *
 * The lock is a directory that holds one token file. It is taken by renaming `scratch` onto it, which fails unless it
 * is absent or empty. The holder writes into its token and renames that onto `path`, which publishes and unlocks in
 * one step. To break a lock is to delete the token, so a holder that has lost its lock gets ENOENT and cannot write.
 */
export async function withLock<T>(path: string, scratch: string, action: (token: string) => Promise<T>): Promise<T> {
  const lock = `${path}.lock`;
  const token = join(lock, basename(scratch));
  mkdirSync(scratch);
  writeFileSync(join(scratch, basename(scratch)), '');
  await acquire(lock, scratch);
  try {
    return await action(token);
  } finally {
    rmSync(token, { force: true });
    removeIfEmpty(lock);
  }
}

async function acquire(lock: string, scratch: string): Promise<void> {
  let seen: { holder?: string; since: number } = { since: performance.now() };
  for (;;) {
    let refusal: unknown;
    try {
      mkdirSync(dirname(lock), { recursive: true });
      return renameSync(scratch, lock);
    } catch (error) {
      // Windows answers EPERM where the directory exists, even an empty one.
      if (!hasCode(error, 'ENOTEMPTY', 'EEXIST') && !(process.platform === 'win32' && hasCode(error, 'EPERM'))) {
        throw error;
      }
      refusal = error;
    }
    const holder = holderOf(lock);
    if (holder !== seen.holder) seen = { holder, since: performance.now() };
    else if (performance.now() - seen.since > PATIENCE_MS) {
      if (!holder) throw refusal;
      rmSync(join(lock, holder), { force: true });
    }
    removeIfEmpty(lock);
    await sleep(Math.random() * LONGEST_PAUSE_MS);
  }
}

function holderOf(lock: string): string | undefined {
  try {
    return readdirSync(lock)[0];
  } catch (error) {
    return unlessAbsent(error);
  }
}

function removeIfEmpty(lock: string): void {
  try {
    rmdirSync(lock);
  } catch (error) {
    if (!hasCode(error, 'ENOTEMPTY', 'EEXIST', 'ENOENT')) throw error;
  }
}
