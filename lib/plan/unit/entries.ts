import type { ItemFacts } from '../facts.js';
import type { PlanRow } from '../join/rows.js';
import type { Entry } from './unit.js';

/** Rows from `start` up to but not including `end`. */
interface Rows {
  start: number;
  end: number;
}

export function entryOf({ label, location, error, today }: PlanRow, keys: Entry['keys'], facts?: ItemFacts): Entry {
  return { label: label ?? '', location: location ?? null, keys, facts, error, today };
}

/** The units that hold these rows, in order. The first and the last may reach past them. `lines` are in order too. */
export function unitsOf(lines: readonly Rows[], rows: Rows): Rows[] {
  const units: Rows[] = [];
  let next = lines.findIndex(({ end }) => end > rows.start);
  for (let start = rows.start; start < rows.end; start = units[units.length - 1].end) {
    units.push(lines[next]?.start <= start ? lines[next++] : { start, end: start + 1 });
  }
  return units;
}
