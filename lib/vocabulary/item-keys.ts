// The keys of a planned item beyond those of a scenario: where it is kept, and how it is supplied.
import * as z from 'zod';
import type { Dimension } from './keys.js';
import { between } from './schemas.js';

export interface ItemKeyInfo {
  label: string;
  unit: string;
  kind: 'number' | 'boolean' | 'text';
  dimension: Dimension;
}

function number(dimension: Dimension, label: string, unit: string): ItemKeyInfo {
  return { label, unit, kind: 'number', dimension };
}

function text(label: string): ItemKeyInfo {
  return { label, unit: '', kind: 'text', dimension: 'none' };
}

export const ITEM_KEYS = {
  location: text('Location'),
  group: text('Group'),
  supplier: text('Supplier'),
  line: text('Line'),
  leadTime: number('time', 'Lead time', 'working days'),
  leadTimeSd: number('time', 'Spread of the lead time', 'standard deviation, in working days'),
  reviewEvery: number('time', 'Review every', 'working days'),
  minOrder: number('count', 'Least order', 'items'),
  multiple: number('count', 'Order multiple', 'items'),
  forecast: number('rate', 'Own forecast', 'items a working day'),
  discontinued: { label: 'Discontinued', unit: '', kind: 'boolean', dimension: 'none' },
} as const satisfies Record<string, ItemKeyInfo>;

export type ItemKey = keyof typeof ITEM_KEYS;

export function isItemKey(key: string): key is ItemKey {
  return Object.hasOwn(ITEM_KEYS, key);
}

/** In a what-if, `scale.KEY` is the factor on a key. */
export const SCALE_PREFIX = 'scale.';

/** Three years of working days. */
export const LONGEST_LEAD_TIME = 780;
export const LARGEST_LOT = 100_000_000;
const LONGEST_NAME = 500;

const name = z
  .union([z.string(), z.number().transform(String)], { error: 'must be a name' })
  .refine(({ length }) => length <= LONGEST_NAME, `must have at most ${LONGEST_NAME} characters`)
  .optional();

/** A 0 for `reviewEvery`, `minOrder` or `multiple` means none, as ERPs write it. */
export const itemKeysSchema = z.object({
  location: name,
  group: name,
  supplier: name,
  line: name,
  leadTime: between(0, LONGEST_LEAD_TIME).optional(),
  leadTimeSd: between(0, LONGEST_LEAD_TIME).optional(),
  reviewEvery: between(0, LONGEST_LEAD_TIME).optional(),
  minOrder: between(0, LARGEST_LOT).optional(),
  multiple: between(0, LARGEST_LOT).optional(),
  forecast: between(0, LARGEST_LOT).optional(),
  discontinued: z.boolean({ error: 'must be true or false' }).optional(),
} satisfies Record<ItemKey, z.ZodType>);

export type ItemKeys = z.output<typeof itemKeysSchema>;
