import { randomBytes } from 'node:crypto';

/** The date and the time in UTC, down to the millisecond, and four random digits. */
export const RUN_ID = /^(\d{4})(\d\d)(\d\d)-(\d\d)(\d\d)(\d\d)-(\d{3})[0-9a-f]{4}$/;

/** An ID that sorts after the newest so far, even if that came from a clock that is ahead of this one. */
export function newRunId(newest?: string): string {
  const earliest = newest ? Date.parse(newest.replace(RUN_ID, '$1-$2-$3T$4:$5:$6.$7Z')) + 1 : 0;
  const digits = new Date(Math.max(Date.now(), earliest)).toISOString().replace(/\D/g, '');
  return `${digits.slice(0, 8)}-${digits.slice(8, 14)}-${digits.slice(14)}${randomBytes(2).toString('hex')}`;
}
