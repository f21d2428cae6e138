import type { Check } from './check.js';
import { checkNode, checkSimd, checkStore } from './local.js';
import { checkRemote } from './remote.js';

export type { Check } from './check.js';

export interface DoctorOptions {
  /** The local store's folder. Default `.stockrate`. */
  store?: string;
  /** The URL of an API, which is then checked in the store's place. */
  remote?: string;
  /** How long to wait for the trial sweep. Default 120. */
  sweepSeconds?: number;
  /** Hears of each check as it ends. */
  onCheck?(check: Check): void;
}

/**
 * Checks that stockrate can work here: the version of Node, WebAssembly SIMD and the store. With `remote` it checks a
 * deployed stack in the store's place, and runs and deletes a sweep of two scenarios there.
 *
 * @example const failures = (await doctor({ remote: url })).checks.filter(({ ok }) => !ok);
 */
export async function doctor(options: DoctorOptions = {}): Promise<{ checks: Check[] }> {
  const checks: Check[] = [];
  for await (const done of checksFor(options)) {
    checks.push(done);
    options.onCheck?.(done);
  }
  return { checks };
}

async function* checksFor({ store = '.stockrate', remote, sweepSeconds = 120 }: DoctorOptions): AsyncIterable<Check> {
  const remoteChecks = remote === undefined ? undefined : checkRemote(remote, sweepSeconds);
  yield checkNode();
  yield checkSimd();
  yield* remoteChecks ?? [checkStore(store)];
}
