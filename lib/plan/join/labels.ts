// A table and a log come from two exports, which may spell one item differently: Excel drops leading zeros, and Odoo
// writes "[CODE] Name". A looser spelling counts only where it fits one item of the log and no other row of the table.

import type { FittedItem } from '../../forecast/fitted-log.js';
import { groupBy } from '../../math/group-by.js';

const codeOf = (label: string): string => /^\[([^\]]+)\] /.exec(label.trim())?.[1] ?? label.trim();

/** From the strictest on. */
const SPELLINGS: ((label: string) => string)[] = [
  (label) => label.trim(),
  codeOf,
  (label) => codeOf(label).normalize('NFKC').toLowerCase(),
  (label) => codeOf(label).replace(/^0+(?=\d+$)/, ''),
];

/** For each label, the log's item. `isLoose` marks one that differs in capitals or leading zeros. */
export function matchLabels(
  labels: (string | null)[],
  items: FittedItem[],
): ({ item: FittedItem; isLoose: boolean } | undefined)[] {
  const matches = labels.map((): { item: FittedItem; isLoose: boolean } | undefined => undefined);
  const free = new Set(items);
  for (const [rank, spell] of SPELLINGS.entries()) {
    const candidates = groupBy(free, ({ label }) => spell(label));
    const open = labels.flatMap((label, row) => (label === null || matches[row] ? [] : { row, label }));
    for (const [spelling, rows] of groupBy(open, ({ label }) => spell(label))) {
      const [item, ...others] = candidates.get(spelling) ?? [];
      if (!item || others.length > 0 || rows.some(({ label }) => label.trim() !== rows[0].label.trim())) continue;
      for (const { row } of rows) matches[row] = { item, isLoose: rank > 1 };
      free.delete(item);
    }
  }
  return matches;
}
