import { type Column, rowColumns } from '../../../lib/sweep/storage/columns.js';
import type { Row, SweepRecord } from '../../../lib/sweep/storage/records.js';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { printable } from '../../terminal/output.js';

const LONGEST_TEXT = 40;
const SHARES = ['fillRate', 'stockoutProbability'];
/** Left out, last first, where the terminal is too narrow. */
const DISPENSABLE = ['meanStock', 'meanCustomers', 'meanTimeInSystem', 'stockoutProbability', 'throughput'];
const GAP = '  ';

export interface TableOptions {
  /** The terminal's width, if that is where the table goes. */
  width?: number;
  /** Columns that the query names, which are shown however narrow the terminal. */
  named: string;
  onHidden(names: string[]): void;
}

/** Rows as aligned text, rounded for reading. The first rows set the widths, so that the rest can be streamed. */
export async function* rowTable(
  sweep: SweepRecord,
  rows: AsyncIterable<Row[]>,
  options: TableOptions,
): AsyncIterable<string> {
  let layout: { column: Column; width: number }[] | undefined;
  for await (const some of inLots(rows)) {
    const lines: string[] = [];
    const shown = layout ?? layOut(sweep, some, options);
    const line = (cellFor: (column: Column) => string): string =>
      shown
        .map(({ column, width }) => cellFor(column)[column.type === 'text' ? 'padEnd' : 'padStart'](width))
        .join(GAP)
        .trimEnd();
    if (!layout) lines.push(line(({ name }) => printable(name)));
    layout = shown;
    for (const row of some) lines.push(line((column) => cellOf(row, column)));
    yield `${lines.join('\n')}\n`;
  }
}

/** Gathers small arrivals, so that the widths come from more than a row or two. */
async function* inLots(rows: AsyncIterable<Row[]>): AsyncIterable<Row[]> {
  let lot: Row[] = [];
  for await (const some of rows) {
    lot = lot.concat(some);
    if (lot.length < 1000) continue;
    yield lot;
    lot = [];
  }
  if (lot.length > 0) yield lot;
}

function layOut(sweep: SweepRecord, rows: Row[], options: TableOptions): { column: Column; width: number }[] {
  const hasLabels = sweep.design === 'table' || rows.some(({ label }) => label !== null);
  const columns = rowColumns(sweep).filter(({ name }) => name !== 'error' && (name !== 'label' || hasLabels));
  let layout = columns.map((column) => ({
    column,
    width: rows.reduce((most, row) => Math.max(most, cellOf(row, column).length), column.name.length),
  }));
  const carried = sweep.columns.flatMap(({ name, varied }) => (varied ? [] : name));
  const hidden: string[] = [];
  for (const name of [...carried, ...DISPENSABLE].reverse()) {
    const needed = layout.reduce((sum, { width }) => sum + width + GAP.length, 0);
    if (needed <= (options.width ?? needed) || options.named.includes(name)) continue;
    layout = layout.filter(({ column }) => column.name !== name);
    hidden.unshift(name);
  }
  if (hidden.length > 0) options.onHidden(hidden);
  // A reason is a whole sentence, so it goes last.
  return sweep.counts.failed > 0 ? [...layout, { column: { name: 'error', type: 'text' }, width: 0 }] : layout;
}

function cellOf(row: Row, { name, type }: Column): string {
  const cell = row[name];
  if (cell === null || cell === undefined) return name === 'regret' && row.status === 'solved' ? 'unstable' : '';
  if (typeof cell === 'string') {
    return printable(cell.length > LONGEST_TEXT && name !== 'error' ? `${cell.slice(0, LONGEST_TEXT - 1)}…` : cell);
  }
  if (type === 'integer') return String(cell);
  return SHARES.includes(name) ? formatPercent(cell) : formatNumber(cell, 5);
}
