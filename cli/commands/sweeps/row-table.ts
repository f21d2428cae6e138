import { isStartColumn, numberFormatOf } from '../../../lib/runs/results/column-wording.js';
import { type Column, hasOutput, rowColumns } from '../../../lib/runs/storage/columns.js';
import type { Row, SweepRecord } from '../../../lib/runs/storage/records.js';
import { METRIC_KEYS } from '../../../lib/vocabulary/metrics.js';
import { keepsNoStock } from '../../../lib/wording/levels.js';
import { printable, widthOf } from '../../terminal/output.js';

const LONGEST_TEXT = 40;
/** Results that are left out, last first, where the terminal is too narrow. */
const DISPENSABLE = ['lowerBound', 'shortagePrice', 'minMaxCost', ...METRIC_KEYS.filter((key) => key !== 'fillRate')];
/** These say nothing about a plant without set-ups. */
const OF_SETUPS = ['setupRate', 'meanRunLength'];
/** The rows from which widths and decimals are taken. */
const LOT = 20_000;
const GAP = '  ';

export interface TableOptions {
  /** The terminal's width, if that is where the table goes. */
  width?: number;
  /** Exactly the columns to show. */
  columns?: Column[];
  /** Columns that the query names, which are shown however narrow the terminal. */
  named: string[];
  onHidden(names: string[]): void;
}

interface Shown {
  column: Column;
  width: number;
  textOf(row: Row): string;
}

/** Rows as aligned text, rounded for reading. The first rows set widths and decimals, so that the rest can be streamed. */
export async function* rowTable(
  sweep: SweepRecord,
  rows: AsyncIterable<Row[]>,
  options: TableOptions,
): AsyncIterable<string> {
  let layout: Shown[] | undefined;
  for await (const some of inLots(rows)) {
    const lines: string[] = [];
    const shown = layout ?? options.columns?.map((column) => measure(column, some)) ?? layOut(sweep, some, options);
    const line = (textFor: (shown: Shown) => string): string =>
      shown
        .map((each) => padded(textFor(each), each))
        .join(GAP)
        .trimEnd();
    if (!layout) lines.push(line(({ column }) => printable(column.name)));
    layout = shown;
    for (const row of some) lines.push(line(({ textOf }) => textOf(row)));
    yield `${lines.join('\n')}\n`;
  }
}

/** Gathers small arrivals, so that the widths come from more than a row or two. */
async function* inLots(rows: AsyncIterable<Row[]>): AsyncIterable<Row[]> {
  let lot: Row[] = [];
  for await (const some of rows) {
    for (const row of some) lot.push(row);
    if (lot.length < LOT) continue;
    yield lot;
    lot = [];
  }
  if (lot.length > 0) yield lot;
}

function layOut(sweep: SweepRecord, rows: Row[], { width, named, onHidden }: TableOptions): Shown[] {
  const isIdle = ({ name, role }: Column): boolean =>
    (name === 'label' && sweep.design !== 'table') ||
    (role === 'output' && OF_SETUPS.includes(name) && !hasOutput(sweep, 'startBelow') && !named.includes(name));
  const all = rowColumns(sweep).filter((column) => !isIdle(column));
  const reasons = all.filter(({ name }) => name === 'error');
  let layout = all
    .filter((column) => !reasons.includes(column))
    .map((column) =>
      isStartColumn(column) && !named.includes(column.name) ? startAt(column, rows) : measure(column, rows),
    );
  const dispensable = [
    ...all.filter(({ role }) => role === 'carried'),
    ...DISPENSABLE.flatMap((name) => all.filter((column) => column.name === name && column.role === 'output')),
  ];
  const hidden: string[] = [];
  for (const column of dispensable.reverse()) {
    const needed = layout.reduce((sum, shown) => sum + shown.width + GAP.length, 0);
    if (needed <= (width ?? needed) || named.includes(column.name)) continue;
    layout = layout.filter((shown) => shown.column !== column);
    hidden.unshift(column.name);
  }
  if (hidden.length > 0) onHidden(hidden);
  // A reason is a whole sentence, so it goes last.
  return sweep.counts.failed > 0 ? [...layout, measure(reasons[0], [])] : layout;
}

/** `startBelow` as the advice words it. Where the user names the column, it is shown as it is stored. */
function startAt(column: Column, rows: Row[]): Shown {
  const textOf = ({ startBelow, baseStock }: Row): string => {
    if (typeof startBelow !== 'number') return '';
    return keepsNoStock(startBelow - 1, baseStock) ? 'no stock' : String(startBelow - 1);
  };
  const name = 'start at';
  const width = rows.reduce((most, row) => Math.max(most, textOf(row).length), name.length);
  return { column: { ...column, name }, width, textOf };
}

function measure(column: Column, rows: Row[]): Shown {
  const { name } = column;
  const format = numberFormatOf(
    column,
    rows.map((row) => row[name]),
    { isPartial: rows.length >= LOT },
  );
  const textOf = (row: Row): string => {
    const cell = row[name];
    if (typeof cell === 'number') return format(cell);
    if (typeof cell !== 'string') return name === 'regret' && row.status === 'solved' ? 'unstable' : '';
    const isLong = cell.length > LONGEST_TEXT && name !== 'error';
    return printable(isLong ? `${[...cell].slice(0, LONGEST_TEXT - 1).join('')}…` : cell);
  };
  const width = rows.reduce((most, row) => Math.max(most, widthOf(textOf(row))), widthOf(name));
  return { column, width, textOf };
}

function padded(text: string, { column, width }: Shown): string {
  if (column.type !== 'text' && text !== column.name) return text.padStart(width);
  const room = ' '.repeat(Math.max(0, width - widthOf(text)));
  return column.type === 'text' ? text + room : room + text;
}
