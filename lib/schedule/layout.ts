import { createHash, randomBytes } from 'node:crypto';
import { FORMAT_VERSION } from '../runs/storage/layout.js';
import { StoreError } from '../vocabulary/errors.js';

/** The partition of all schedules, by name. */
export const SCHEDULES = 'schedules';

/** The claim to change each input, by its name. No schedule's name starts with a dot. */
export const INPUT_CLAIMS = partitionsOf('.inputs').requests;

/** The date and the time in UTC, down to the millisecond, and four random digits. */
export const RUN_ID = /^(\d{4})(\d\d)(\d\d)-(\d\d)(\d\d)(\d\d)-(\d{3})[0-9a-f]{4}$/;

/** A schedule's record partitions. */
export function partitionsOf(schedule: string): Record<'runs' | 'solves' | 'requests', string> {
  return {
    runs: `schedule-runs/${schedule}`,
    // The runs that started a sweep, so that finding the last does not mean reading past a year of skipped ones.
    solves: `schedule-solves/${schedule}`,
    // The run that each tick or idempotency key made, and the claim to start the next.
    requests: `schedule-requests/${schedule}`,
  };
}

/** Where the run that a tick or an idempotency key made is noted. */
export function requestKey({ tick, idempotencyKey }: { tick?: string; idempotencyKey?: string }): string | undefined {
  if (!tick && !idempotencyKey) return undefined;
  return createHash('sha256')
    .update(tick ? `tick ${tick}` : `key ${idempotencyKey}`)
    .digest('hex');
}

export function folderOf(schedule: string): string {
  return `schedules/${schedule}/`;
}

/** One page of all the changes that a run found. */
export function changesKey(schedule: string, run: string, page: number): string {
  return `${folderOf(schedule)}${run}/changes-${String(page).padStart(8, '0')}.json`;
}

/** Refuses what a later version wrote. */
export function readable<T extends { formatVersion: number }>(stored: T, what: string): T {
  if (stored.formatVersion <= FORMAT_VERSION) return stored;
  const versions = `has format version ${stored.formatVersion}, and this stockrate reads up to ${FORMAT_VERSION}`;
  throw new StoreError(`${what} ${versions}. Upgrade stockrate.`, { code: 'newer-format' });
}

/** An ID that sorts after the newest so far, even if that came from a clock that is ahead of this one. */
export function newRunId(newest?: string): string {
  const earliest = newest ? Date.parse(newest.replace(RUN_ID, '$1-$2-$3T$4:$5:$6.$7Z')) + 1 : 0;
  const digits = new Date(Math.max(Date.now(), earliest)).toISOString().replace(/\D/g, '');
  return `${digits.slice(0, 8)}-${digits.slice(8, 14)}-${digits.slice(14)}${randomBytes(2).toString('hex')}`;
}
