import type { Cells, RowVisitor } from '../../input/rows.js';
import type { ByteSource } from '../../input/stream/bytes.js';
import { fileRows } from '../../input/stream/file-rows.js';
import { LimitError, locating, type Warning } from '../../vocabulary/errors.js';
import { formatNumber } from '../../wording/numbers.js';
import { type Spacing, spacingOf } from '../fitting/spacing.js';
import { MAX_LOG_BYTES, MAX_LOG_LINES } from '../limits.js';
import type { ReadOptions } from '../options.js';
import { Ledger } from '../orders/ledger.js';
import { FIELDS, LineStore, memoryScratch, type Scratch } from '../orders/line-store.js';
import type { LogReading } from '../types.js';
import { headersTaken } from './columns.js';
import { Doubts } from './doubts.js';
import { findLayout } from './layout.js';
import { readLines } from './lines/order-lines.js';
import { Notation, ReadAgain } from './notation.js';
import type { Pass, Step } from './pass.js';
import { inFirstOrder } from './repeated-headers.js';
import { Statuses } from './status/statuses.js';
import { readInStock } from './totals/in-stock.js';
import { Sums } from './totals/sums.js';
import { readTotals } from './totals/table.js';

/** What a reading may use. */
export interface Room {
  /** Where the lines wait. Default: in memory. */
  newScratch?: () => Scratch;
  /** Of the log, unpacked. */
  mostBytes?: number;
}

export type ReadLog = { ledger: Ledger; spacing: Spacing; reading: Omit<LogReading, 'fees'>; warnings: Warning[] };

/** Reads a log into a ledger. One pass is usual; another follows whenever a line changes how earlier ones are read. */
export async function readLog(source: ByteSource, options: ReadOptions, room: Room): Promise<ReadLog> {
  const { newScratch = memoryScratch, mostBytes = MAX_LOG_BYTES } = room;
  const layout = await findLayout(await fileRows(source, options, mostBytes), options);
  const { taken, rows } = layout;
  const [notation, totals, isTable] = [new Notation(layout, options), new Set<string>(), layout.layout !== 'lines'];
  let start: (pass: Pass) => Step<RowVisitor> = isTable ? readTotals : readLines(layout, options.keepFees);
  const known = new Set(options.knownItems);
  const isItem = (label: string): boolean =>
    options.keepFees || known.has(label) || known.has(/^\[([^\]]+)\] /.exec(label)?.[1] ?? label);
  let blanksAreUnknown = false;
  return notation.reading(async () => {
    const store = new LineStore(newScratch(), undefined, isTable ? FIELDS.total : FIELDS.line);
    const ledger = new Ledger(store, blanksAreUnknown);
    const [doubts, statuses, sums] = [new Doubts(ledger), new Statuses(layout.marks), new Sums(totals)];
    const pass = { layout, notation, ledger, isItem, doubts, statuses, sums, part: 0 };
    try {
      const step = start(pass);
      const lines = await enterRows(pass, step);
      const next = step.next?.(lines);
      start = next ?? start;
      if (next || sums.needsPass(isItem, doubts.others)) throw new ReadAgain();
      // A pivot table leaves its zeros out. Beside written zeros, an empty cell is not known.
      blanksAreUnknown = ledger.hasZeros && ledger.hasBlanks;
      if (blanksAreUnknown !== ledger.blanksAreUnknown) throw new ReadAgain();
      const values = statuses.settle(doubts.others);
      const warnings = [...rows.warnings(), ...layout.warnings, ...notation.warnings, ...doubts.warnings(lines)];
      notation.checkDates();
      store.finish();
      ledger.listsEveryDay = isTable && ledger.hasZeros;
      const [{ dateOrder, decimal }, { inStock }] = [notation, options];
      if (inStock)
        await locating('the in-stock file', () => readInStock(inStock, ledger, { ...options, dateOrder }, mostBytes));
      const shape = isTable ? 'table' : (taken.quantity && !taken.order) || !notation.isByDay ? 'lines' : 'orders';
      const spacing = spacingOf(ledger, shape, `${taken.date?.header} ${notation.isByDay ? '' : 'period'}`);
      const optional = Object.entries({
        dateOrder,
        decimal,
        sheet: rows.sheet,
        step: spacing.step !== 'day' && spacing.step,
        blanksAreZero: isTable && ledger.hasBlanks && !ledger.hasZeros,
        statuses: values.length > 0 && values,
        otherQuantities: layout.otherQuantities.length > 0 && layout.otherQuantities,
      }).filter(([, value]) => value);
      const reading = { layout: layout.layout, columns: headersTaken(layout), ...Object.fromEntries(optional) };
      return { ledger, spacing, warnings, reading };
    } catch (error) {
      store.close();
      throw error;
    }
  });
}

async function enterRows(pass: Pass, { take, needsRows }: Step<RowVisitor>): Promise<number> {
  const { rows, taken, marks, variants, headerLine, headers, hasParts } = pass.layout;
  const arranged = inFirstOrder(pass);
  const used = [...Object.values(taken), ...variants, ...marks.map(({ column }) => column)].map(({ at }) => at);
  let lines = 0;
  const visit = (cells: Cells, line: number): undefined => {
    if (line <= headerLine) return;
    if (++lines > MAX_LOG_LINES) {
      const message = `the log has more than the limit of ${formatNumber(MAX_LOG_LINES)} lines. Export a shorter period, or split it by item.`;
      throw new LimitError({ key: '', message });
    }
    const row = arranged(cells, line);
    if (row) take(row, line);
  };
  // Headings and the word Total stand in the first columns.
  await rows.read(visit, hasParts || needsRows ? undefined : [0, 1, 2, headers.length, ...used]);
  return lines;
}
