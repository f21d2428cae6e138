import type * as z from 'zod';
import { InputError } from '../../vocabulary/errors.js';
import { checkedBy, quote } from '../../vocabulary/problems.js';

/** Checks a part of a request, with messages that name the field and the fix. */
export function checked<Schema extends z.ZodObject>(schema: Schema, value: unknown): z.output<Schema> {
  const [key] = Object.keys(schema.shape).length > 0 ? [] : Object.keys(value as object);
  if (key === undefined) return checkedBy(schema, value);
  throw new InputError({ key, message: `unknown key ${quote(key)}. Remove it: this route takes no query.` });
}

/** A URL's query for a schema. An empty value counts as left out, and only `where` is always a list. */
export function queryOf(url: string): Record<string, string | string[]> {
  const { searchParams } = new URL(url);
  const entries = [...new Set(searchParams.keys())].flatMap((key) => {
    const values = searchParams.getAll(key).filter((value) => value !== '');
    // X-Amz-… is the signature of a presigned URL.
    if (values.length === 0 || /^x-amz-/i.test(key)) return [];
    return [[key, key === 'where' || values.length > 1 ? values : values[0]]];
  });
  return Object.fromEntries(entries);
}
