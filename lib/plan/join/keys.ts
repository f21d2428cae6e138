// An item's keys: the base, under its row of the table, times the plan's factors.

import { extended } from '../../math/extended.js';
import { InputError } from '../../vocabulary/errors.js';
import { ITEM_KEYS } from '../../vocabulary/item-keys.js';
import { type Cell, valueOfCell } from '../../vocabulary/keys/cells.js';
import { isNumericKey, keyInfo, NUMERIC_KEYS } from '../../vocabulary/keys.js';
import { quote } from '../../vocabulary/problems.js';
import { suggest } from '../../vocabulary/suggest.js';

/** A factor for each of some keys, or for `demand`. */
export type Scale = Record<string, number>;

export const SCALABLE_KEYS = [
  'demand',
  ...Object.keys(NUMERIC_KEYS).filter((key) => !['arrivalRate', 'discountRate', 'tolerance'].includes(key)),
  ...Object.entries(ITEM_KEYS).flatMap(([key, { kind }]) => (kind === 'number' ? key : [])),
];

/** `names` has the key that each cell gives, if it gives one. */
export function keysOf(
  base: Record<string, unknown>,
  names: readonly (string | undefined)[],
  cells: readonly Cell[],
  scale: Scale = {},
): Record<string, unknown> {
  const keys = extended(base, {});
  for (const [at, name] of names.entries()) {
    if (name && (cells[at] ?? null) !== null) keys[name] = valueOfCell(name, cells[at]);
  }
  for (const [key, factor] of Object.entries(scale)) {
    const value = keys[key];
    if (typeof value !== 'number') continue;
    keys[key] = isNumericKey(key) && keyInfo(key).whole ? Math.round(value * factor) : value * factor;
  }
  return keys;
}

/** Refuses a factor that would change nothing. `given` are the keys of the table and the base. */
export function checkScale(scale: Scale, given: readonly (string | undefined)[], isBacktest: boolean): void {
  for (const [key, factor] of Object.entries(scale)) {
    const guess = suggest(key, SCALABLE_KEYS);
    const fault = !SCALABLE_KEYS.includes(key)
      ? `${quote(key)} cannot be scaled. ${guess ? `Did you mean ${guess}?` : 'Name demand, or a key that holds a number.'}`
      : !(Number.isFinite(factor) && factor >= 0)
        ? `the factor on ${key} must be a number, 0 or more, such as 1.2.`
        : key === 'demand'
          ? isBacktest && 'a back-test replays the real orders, so their demand cannot be scaled.'
          : !given.includes(key) && `no item has a ${key}, so scaling it would have no effect.`;
    if (fault) throw new InputError({ key: 'scale', message: `scale: ${fault}` });
  }
}
