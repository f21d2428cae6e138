import type { ByteSource } from '../../input/stream/bytes.js';
import { fileRows } from '../../input/stream/file-rows.js';
import { ReadAgain } from '../../input/stream/rows.js';
import { LimitError, locating, type Warning } from '../../vocabulary/errors.js';
import { formatNumber } from '../../wording/numbers.js';
import { type Spacing, spacingOf } from '../fitting/spacing.js';
import { MAX_LOG_BYTES, MAX_LOG_LINES } from '../limits.js';
import type { ReadOptions } from '../options.js';
import { Ledger } from '../orders/ledger.js';
import { LineStore, memoryScratch, type Scratch } from '../orders/line-store.js';
import type { LogReading } from '../types.js';
import { headersTaken } from './columns.js';
import { Doubts } from './doubts.js';
import { findLayout } from './layout.js';
import { orderLineReader } from './lines/order-lines.js';
import { Notation } from './notation.js';
import type { Pass, RowReader } from './pass.js';
import { inFirstOrder } from './repeated-headers.js';
import { Statuses } from './status/statuses.js';
import { readInStock } from './totals/in-stock.js';
import { TOTALS_READER } from './totals/table.js';

/** What a reading may use. */
export interface Room {
  /** Where the lines wait. Default: in memory. */
  newScratch?: () => Scratch;
  /** Of the log, unpacked. */
  mostBytes?: number;
}

export interface ReadLog {
  ledger: Ledger;
  spacing: Spacing;
  reading: Omit<LogReading, 'fees'>;
  warnings: Warning[];
}

/** Reads a log into a ledger. One pass is usual; another follows whenever a line changes how earlier ones are read. */
export async function readLog(
  source: ByteSource,
  options: ReadOptions,
  { newScratch = memoryScratch, mostBytes = MAX_LOG_BYTES }: Room,
): Promise<ReadLog> {
  const layout = await findLayout(await fileRows(source, options, mostBytes), options);
  const { taken, rows } = layout;
  const notation = new Notation(layout, options);
  const isTable = layout.layout !== 'lines';
  const reader = isTable ? TOTALS_READER : orderLineReader(layout, options.keepFees);
  const known = new Set(options.knownItems);
  const isItem = (label: string): boolean =>
    options.keepFees || known.has(label) || known.has(/^\[([^\]]+)\] /.exec(label)?.[1] ?? label);
  let blanksAreUnknown = false;
  return notation.reading(async () => {
    const ledger = new Ledger(new LineStore(newScratch()), blanksAreUnknown);
    const pass = {
      layout,
      notation,
      ledger,
      isItem,
      doubts: new Doubts(),
      statuses: new Statuses(layout.marks),
      part: 0,
    };
    try {
      const lines = await enterRows(pass, reader);
      if (reader.needsPass(pass, lines)) throw new ReadAgain();
      // A pivot table leaves its zeros out. Beside written zeros, an empty cell is not known.
      blanksAreUnknown = ledger.hasZeros && ledger.hasBlanks;
      if (blanksAreUnknown !== ledger.blanksAreUnknown) throw new ReadAgain();
      const { statuses, warnings: absent } = pass.statuses.settle();
      const warnings = [
        ...rows.warnings(),
        ...layout.warnings,
        ...notation.warnings,
        ...absent,
        ...pass.doubts.warnings(lines),
      ];
      notation.checkDates();
      ledger.store.finish();
      ledger.listsEveryDay = isTable && ledger.hasZeros;
      const { dateOrder, decimal } = notation;
      const { inStock } = options;
      if (inStock)
        await locating('the in-stock file', () => readInStock(inStock, ledger, { ...options, dateOrder }, mostBytes));
      const spacing = spacingOf(
        ledger,
        isTable ? 'table' : taken.quantity && !taken.order ? 'lines' : 'orders',
        `${taken.date?.header} ${notation.isByDay ? '' : 'period'}`,
      );
      const optional = Object.entries({
        dateOrder,
        decimal,
        sheet: rows.sheet,
        step: spacing.step !== 'day' && spacing.step,
        blanksAreZero: isTable && ledger.hasBlanks && !ledger.hasZeros,
        statuses: statuses.length > 0 && statuses,
        otherQuantities: layout.otherQuantities.length > 0 && layout.otherQuantities,
      }).filter(([, value]) => value);
      const reading = { layout: layout.layout, columns: headersTaken(layout), ...Object.fromEntries(optional) };
      return { ledger, spacing, warnings, reading };
    } catch (error) {
      ledger.store.close();
      throw error;
    }
  });
}

async function enterRows(pass: Pass, reader: RowReader): Promise<number> {
  const { rows, taken, marks, headerLine, width, hasParts } = pass.layout;
  const [enter, arranged] = [reader.start(pass), inFirstOrder(pass)];
  // Headings and the word Total stand in the first columns.
  const wanted = [
    0,
    1,
    2,
    width - 1,
    ...[...Object.values(taken), ...marks.map(({ column }) => column)].map(({ at }) => at),
  ];
  let lines = 0;
  await rows.read(
    (cells, line) => {
      if (line <= headerLine) return false;
      if (++lines > MAX_LOG_LINES) {
        const message = `the log has more than the limit of ${formatNumber(MAX_LOG_LINES)} lines. Export a shorter period, or split it by item.`;
        throw new LimitError({ key: '', message });
      }
      const row = arranged(cells, line);
      if (row) enter(row, line);
      return false;
    },
    hasParts || reader.needsRows() ? undefined : wanted,
  );
  return lines;
}
