// What a case changes in a plan. A plain key overrides, and `scale.KEY` scales.

import { SCALABLE_KEYS, type Scale } from '../../plan/join/keys.js';
import { SCALE_PREFIX } from '../../vocabulary/item-keys.js';
import { type Cell, valueOfCell } from '../../vocabulary/keys/cells.js';

/** The keys that a what-if may vary. */
export const VARIABLE_KEYS = [
  ...SCALABLE_KEYS.filter((key) => key !== 'demand'),
  ...['backorders', 'discontinued'],
  ...SCALABLE_KEYS.map((key) => SCALE_PREFIX + key),
];

export interface Changes {
  override: Record<string, unknown>;
  scale: Scale;
}

/** An empty cell leaves its key as the plan has it. `scale` is the plan's own, which a case's factors multiply. */
export function changesOf(inputs: Record<string, Cell>, scale: Scale = {}): Changes {
  const changes: Changes = { override: {}, scale: { ...scale } };
  for (const [name, cell] of Object.entries(inputs)) {
    const key = name.slice(SCALE_PREFIX.length);
    if (cell === null) continue;
    if (name.startsWith(SCALE_PREFIX)) changes.scale[key] = (changes.scale[key] ?? 1) * (cell as number);
    else changes.override[name] = valueOfCell(name, cell);
  }
  return changes;
}
