// A row of results holds numbers and text only. There a boolean is `true` or `false`, and order sizes are `1:50 6:30`.
import { ITEM_KEYS, type ItemKeyInfo, isItemKey } from '../item-keys.js';
import { isScenarioKey, KEYS, type KeyInfo } from '../keys.js';
import { formatOrderSizes } from '../order-sizes.js';

export type Cell = number | string | null;

/** What a key of a scenario or of an item holds. */
export function infoOf(key: string): KeyInfo | ItemKeyInfo | undefined {
  return isItemKey(key) ? ITEM_KEYS[key] : isScenarioKey(key) ? KEYS[key] : undefined;
}

/** A dotted key, such as `modes.1.rate`, holds a number. */
export const kindOf = (key: string): (KeyInfo | ItemKeyInfo)['kind'] => infoOf(key)?.kind ?? 'number';

export const cellTypeOf = (key: string): 'number' | 'text' => (kindOf(key) === 'number' ? 'number' : 'text');

/** A scenario's value as a cell. Null where it is not of the key's kind. */
export function cellOf(key: string, value: unknown): Cell {
  const kind = kindOf(key);
  if (kind === 'number') return typeof value === 'number' ? value : null;
  if (kind === 'boolean') return typeof value === 'boolean' ? String(value) : null;
  if (kind === 'sizes' && Array.isArray(value)) return formatOrderSizes(value.map(Object));
  return typeof value === 'string' || (kind === 'text' && typeof value === 'number') ? String(value) : null;
}

/** A cell as the value of a scenario's key. */
export function valueOfCell(key: string, cell: Cell): unknown {
  if (typeof cell !== 'string') return cell ?? undefined;
  return kindOf(key) === 'boolean' ? cell === 'true' : cell;
}
