// A table and a log come from two exports, which may spell one item differently: Excel drops leading zeros, pandas
// adds ".0", and Odoo writes "[CODE] Name". A looser spelling counts only where it fits one item of the log and no other row of the table.

import { groupBy } from '../../math/group-by.js';
import { codeAndName } from '../erp/odoo-names.js';

const codeOf = (label: string): string => codeAndName(label.trim()).code;

/** From the strictest on. */
const SPELLINGS: ((label: string) => string)[] = [
  (label) => label.trim(),
  codeOf,
  (label) => codeOf(label).normalize('NFKC').toLowerCase(),
  (label) => codeOf(label).replace(/^0*(\d+)(\.0)?$/, '$1'),
];

export interface Match {
  label: string;
  /** It differs in capitals or leading zeros. */
  isLoose: boolean;
}

/** For each label, the one of `known` that it means. */
export function matchLabels(labels: readonly (string | null)[], known: Iterable<string>): (Match | undefined)[] {
  const free = new Set(known);
  const matches = labels.map((label): Match | undefined =>
    label !== null && free.has(label) ? { label, isLoose: false } : undefined,
  );
  if (matches.every((match, row) => match || labels[row] === null)) return matches;
  matches.fill(undefined);
  for (const [rank, spell] of SPELLINGS.entries()) {
    const open = labels.flatMap((label, row) => (label === null || matches[row] ? [] : { row, label }));
    if (open.length === 0) break;
    const candidates = groupBy(free, spell);
    for (const [spelling, rows] of groupBy(open, ({ label }) => spell(label))) {
      const [label, ...others] = candidates.get(spelling) ?? [];
      if (label === undefined || others.length > 0) continue;
      if (rows.some((other) => other.label.trim() !== rows[0].label.trim())) continue;
      for (const { row } of rows) matches[row] = { label, isLoose: rank > 1 };
      free.delete(label);
    }
  }
  return matches;
}

const folded = (location: string): string => SPELLINGS[3](SPELLINGS[2](location));
/** Odoo writes a place in a warehouse as `WH/Stock/Shelf 1`, and ERPNext adds the company, as in `Stores - AB`. */
const warehouseOf = (location: string): string => folded(location.replace(/\/.*| - \S+$/, ''));

/** Finds the one of `known` that a location means. Several places in a warehouse all mean that warehouse. */
export function locationMatcher(known: Iterable<string>): (location: string) => string | undefined {
  const distinct = new Set(known);
  const [byName, byWarehouse] = [folded, warehouseOf].map((spell) => groupBy(distinct, spell));
  const only = (fitting?: string[]): string | undefined => (fitting?.length === 1 ? fitting[0] : undefined);
  return (location) => {
    if (distinct.has(location)) return location;
    const name = folded(location);
    const within = name.includes('/')
      ? [...byName].filter(([place]) => name.startsWith(`${place}/`)).flatMap(([, all]) => all)
      : [];
    return (
      only(byName.get(name)) ?? only(within) ?? only(byName.get(warehouseOf(location))) ?? only(byWarehouse.get(name))
    );
  };
}

/** One text for an item: a label at a location. */
export function itemKey({ label, location }: { label: string; location: string | null }): string {
  return location === null ? label : `${label}\u0000${location}`;
}

export function itemOfKey(key: string): { label: string; location: string | null } {
  const [label, location = null] = key.split('\u0000');
  return { label, location };
}
