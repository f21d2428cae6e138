import { MAX_FILE_BYTES, MEGABYTE } from '../input/limits.js';
import { LimitError } from '../vocabulary/errors.js';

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

/**
 * A request's path and query, without its cursor. API Gateway takes 10,240 bytes of request line and headers, of which
 * a cursor may need 5,600, and a signature with its session token 2,500.
 */
export const MAX_ADDRESS_BYTES = 2048;

/** Refuses the first page of a query whose later pages would not get through the gateway. */
export function checkAddress(url: string): void {
  const { pathname, searchParams } = new URL(url);
  // The client adds or changes these from one request to the next.
  const pairs = [...searchParams].filter(([key]) => !['cursor', 'limit', 'retry'].includes(key));
  const bytes = pathname.length + pairs.map((pair) => `&${pair.map(signedForm).join('=')}`).join('').length;
  if (bytes <= MAX_ADDRESS_BYTES) return;
  const [[key] = ['path']] = pairs.toSorted((a, b) => b[1].length - a[1].length);
  const message = `The request's address takes ${bytes} bytes, and the API allows ${MAX_ADDRESS_BYTES}. Give fewer or shorter conditions or columns, or export the rows and filter the file.`;
  throw new LimitError({ key, message });
}

/** Text in a query, escaped as Signature Version 4 wants it. */
export function signedForm(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}
