import { createHash } from 'node:crypto';
import * as z from 'zod';
import { InputError } from '../../vocabulary/errors.js';

/** Fits in a URL, of which API Gateway takes 10 KB with the headers. */
const LONGEST_CURSOR = 5600;

/** Turns a position into opaque text and back, for one request. A cursor from any other request is refused. */
export class Cursors<T> {
  readonly #schema: z.ZodType<[string, T]>;
  readonly #stamp: string;

  /** `request` is whatever must stay the same from page to page. */
  constructor(request: unknown, position: z.ZodType<T>) {
    this.#stamp = createHash('sha256').update(JSON.stringify(request)).digest('base64url').slice(0, 8);
    this.#schema = z.tuple([z.literal(this.#stamp), position]) as z.ZodType<[string, T]>;
  }

  write(position: T): string {
    return Buffer.from(JSON.stringify([this.#stamp, position])).toString('base64url');
  }

  read(cursor: string | undefined): T | undefined {
    if (!cursor) return undefined;
    if (cursor.length > LONGEST_CURSOR) throw badCursor();
    try {
      return this.#schema.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()))[1];
    } catch (cause) {
      throw badCursor(cause);
    }
  }
}

export function badCursor(cause?: unknown): InputError {
  const fix = 'Send it unchanged, with the same where and sort, or leave it out to start again.';
  return new InputError({ key: 'cursor', message: `cursor is not from this list's previous page. ${fix}` }, { cause });
}
