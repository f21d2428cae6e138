import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { FORMAT_VERSION } from '../../runs/storage/layout.js';
import { ignoreStoreError } from '../../runs/storage/stored-sweep.js';
import type { RecordAddress, Store } from '../../store/store.js';
import { isDamaged } from '../../store/unreadable.js';
import { StoreError } from '../../vocabulary/errors.js';

/** A holder renews its claim as it works. One that has not for this long is taken for dead. */
export const CLAIM_LAPSES_MS = 30_000;
const RENEW_EVERY_MS = 5000;
/** A deployed API's function has 29 seconds, and needs some for the work. Its client tries again. */
export const SHORT_WAIT_MS = 10_000;
/** For a caller with time: long enough to outwait a dead holder. */
export const LONG_WAIT_MS = 2 * CLAIM_LAPSES_MS;
const PAUSE_MS = { least: 10, most: 500 };

interface Claim {
  formatVersion: number;
  /** Null once it is given back. */
  holder: string | null;
  renewedAt: number;
}

export interface ClaimRequest {
  address: RecordAddress;
  /** What the holder is doing, for the caller who gives up. */
  busyWith: string;
  waitMs?: number;
  /** The record goes when the claim is given back, where nothing else would ever delete it. */
  isTransient?: boolean;
}

/** Runs `work` while no other caller, in any process, holds the claim. Callers that come at once see each other's work. */
export async function withClaim<T>(
  { records }: Store,
  { address, busyWith, waitMs = SHORT_WAIT_MS, isTransient }: ClaimRequest,
  work: () => Promise<T>,
): Promise<T> {
  const holder = randomUUID();
  const claim = (by: string | null): Claim => ({ formatVersion: FORMAT_VERSION, holder: by, renewedAt: Date.now() });
  const isFree = (held: Claim): boolean => held.holder === null || Date.now() - held.renewedAt > CLAIM_LAPSES_MS;
  const take = async (): Promise<boolean> => {
    const held = await records
      .update<Claim>(address, (found) => (isFree(found) ? claim(holder) : undefined))
      .catch((error) => (isDamaged(error) ? records.delete(address) : Promise.reject(error)));
    return held ? held.holder === holder : records.create(address, claim(holder));
  };
  const passTo = (next: string | null): Promise<unknown> =>
    records
      .update<Claim>(address, (held) => (held.holder === holder ? claim(next) : undefined))
      .catch(ignoreStoreError);

  const began = performance.now();
  for (let pause = PAUSE_MS.least; !(await take()); pause = Math.min(PAUSE_MS.most, 2 * pause)) {
    if (performance.now() - began > waitMs) {
      throw new StoreError(`${busyWith}. Try again in a moment.`, { code: 'busy' });
    }
    await sleep(pause * (0.5 + Math.random()));
  }
  const renewal = setInterval(() => passTo(holder), RENEW_EVERY_MS).unref();
  try {
    return await work();
  } finally {
    clearInterval(renewal);
    // Renewing it first shows that it is still ours, and keeps it so.
    const held = (await passTo(isTransient ? holder : null)) as Claim | undefined;
    if (isTransient && held?.holder === holder) await records.delete(address).catch(ignoreStoreError);
  }
}
