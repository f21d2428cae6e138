import { type Levels, type Order, type Policy, positionOf } from '../replay/policy.js';
import type { Item } from '../supply/item.js';
import { orderable, termsOf } from '../supply/supply.js';

/**
 * The (s, S) policy that an ERP runs: where the inventory position is `min` or less, order up to `max`. Items with the
 * least cover go first, by their demand in `rates`.
 */
export function minMaxPolicy(items: readonly Item[], rules: readonly Levels[], rates: readonly number[]): Policy {
  return {
    rules,
    decide(state) {
      const due: (Order & { cover: number })[] = [];
      for (const [item, { supply, maxOwed }] of items.entries()) {
        const [position, { min, max }] = [positionOf(state.items[item]), rules[item]];
        if (position > min || position >= max || (maxOwed === 0 && max <= 0)) continue;
        const quantity = orderable(termsOf(supply), max - position);
        due.push({ item, quantity, cover: position / Math.max(rates[item], 1e-9) });
      }
      return due.length > 1 ? due.sort((a, b) => a.cover - b.cover) : due;
    },
  };
}
