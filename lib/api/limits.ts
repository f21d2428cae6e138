import { MAX_FILE_BYTES, MEGABYTE } from '../input/limits.js';

/** A sweep, once unpacked: room for the largest table in base64. */
export const MAX_SWEEP_BODY_BYTES = 1.5 * MAX_FILE_BYTES;
/** Any other JSON or YAML body. */
export const MAX_DOCUMENT_BODY_BYTES = MEGABYTE;
/** Lambda takes and returns at most 6 MB, and a body may grow by a third in base64 on the way. */
export const MAX_GATEWAY_BYTES = 4 * MEGABYTE;
/** What a request has room for of a fitted log, which grows a little as base64 that is packed again. */
export const FITTED_LOG_ROOM = 0.95 * MAX_GATEWAY_BYTES;
/** Estimated seconds on a typical core. The gateway waits 30, which leaves room for a slow core and a cold start. */
export const MAX_SOLVE_SECONDS = 4;

/** A size to a tenth, rounded up so that what is over a limit never reads as equal to it. */
export function inMegabytes(bytes: number): string {
  return `${Math.ceil((bytes / MEGABYTE) * 10) / 10} MB`;
}

export const LARGE_TABLE_FIX =
  'Split the table, or copy it to inputs/NAME in the bucket and give NAME as the table or the input.';
