import { infoOf } from '../vocabulary/keys/cells.js';
import { booleanIn } from './booleans.js';

const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function isGroup(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A number in quotes as that number. Anything else is left for a schema to judge. */
export function unquoted(value: unknown): unknown {
  return typeof value === 'string' && PLAIN_NUMBER.test(value.trim()) ? Number(value) : value;
}

/** A copy of a group of keys with each value changed. Anything else is left for a schema to judge. */
export function mapGroup(group: unknown, change: (value: unknown, key: string) => unknown): unknown {
  if (!isGroup(group)) return group;
  return Object.fromEntries(Object.entries(group).map(([key, value]) => [key, change(value, key)]));
}

/** A scenario with each value as it was meant: see `valueAsMeant`. */
export const withNumbers = (scenario: unknown): unknown => mapGroup(scenario, valueAsMeant);

/** Undoes the ways of typing a key's value: `"3"`, `yes`, `95%`, and order sizes as `6` or `{ 1: 50, 6: 30 }`. */
export function valueAsMeant(value: unknown, key: string): unknown {
  const { kind, dimension } = infoOf(key) ?? {};
  if (!kind) return value;
  if (kind === 'boolean') return booleanIn(value) ?? value;
  if (kind === 'number') return dimension === 'share' || dimension === 'shareRate' ? asShare(value) : unquoted(value);
  if (kind === 'choice') return value;
  if (kind === 'text') return typeof value === 'number' ? String(value) : value;
  if (Array.isArray(value)) return value.map((entry) => mapGroup(entry, unquoted));
  if (kind === 'modes') return value;
  if (typeof value === 'number') return String(value);
  if (!isGroup(value) || !Object.keys(value).every((size) => /^\d+$/.test(size))) return value;
  return Object.entries(value).map(([size, share]) => ({ size: Number(size), share: asShare(share) }));
}

function asShare(value: unknown): unknown {
  const percent = typeof value === 'string' && value.trim().endsWith('%') && unquoted(value.trim().slice(0, -1));
  return typeof percent === 'number' ? Number((percent / 100).toPrecision(15)) : unquoted(value);
}
