// The dashboard's own names for its sweeps. All other wording is in lib/wording.

import { numberFormatOf } from '../lib/runs/results/column-wording.js';
import type { SweepRecord } from '../lib/runs/storage/records.js';
import type { DesignName } from '../lib/study/study.js';
import { plural } from '../lib/wording/numbers.js';

export const DESIGN_LABELS: Record<DesignName, string> = {
  grid: 'Grid',
  'latin-hypercube': 'Latin hypercube',
  sobol: 'Sobol',
  morris: 'Morris',
  'one-at-a-time': 'One-at-a-time',
  table: 'Table',
};

export function kindOf({ design, plan, whatIf }: SweepRecord): string {
  if (whatIf) return 'What-if of a plan';
  if (plan?.isSupposed) return 'Plan on supposed figures';
  if (plan) return plan.backtest ? 'Plan with a back-test' : 'Plan';
  return `${DESIGN_LABELS[design]} design`;
}

/** What one row of a sweep is to its user. */
export function rowNoun({ design, whatIf }: SweepRecord): 'item' | 'case' | 'scenario' {
  return whatIf ? 'case' : design === 'table' ? 'item' : 'scenario';
}

/** A sentence about any sweep's scenarios, as a planner says it of a plan's items or a what-if's cases. */
export function inItsTerms(record: SweepRecord, text: string): string {
  if (!record.plan && !record.whatIf) return text;
  const noun = rowNoun(record);
  return text
    .replace('is solved under its own best policy', 'is planned afresh')
    .replace(/"[^"]*"|\b([Ss])cenario/g, (match, first?: string) =>
      first ? (first === 'S' ? noun[0].toUpperCase() : noun[0]) + noun.slice(1) : match,
    )
    .replace(/\b([Aa]) item\b/g, '$1n item');
}

export function sizeOf(record: SweepRecord): string {
  return plural(record.counts.total, rowNoun(record));
}

/** One format for a column of results. A figure that is tiny beside the largest does not add decimals to all. */
export function figureFormat(
  name: string,
  cells: (number | null | undefined)[],
  digits = 3,
): (value: number | null | undefined) => string {
  const largest = cells.reduce<number>((most, cell) => Math.max(most, Math.abs(cell ?? 0)), 0);
  const sizes = cells.map((cell) => cell && Math.max(Math.abs(cell), largest / 1000));
  const format = numberFormatOf({ name, type: 'number', role: 'output' }, sizes, { digits });
  return (value) => (typeof value === 'number' ? format(value) : '–');
}

/** The same for one figure of some rows, as a table's cell. */
export function figureCell<Row>(
  name: string,
  rows: Row[],
  figureOf: (row: Row) => number | null | undefined,
  digits?: number,
): (row: Row) => string {
  const format = figureFormat(name, rows.map(figureOf), digits);
  return (row) => format(figureOf(row));
}
