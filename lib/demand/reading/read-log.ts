import type { ByteSource } from '../../input/stream/bytes.js';
import { fileRows } from '../../input/stream/file-rows.js';
import { ReadAgain } from '../../input/stream/rows.js';
import { LimitError, locating, type Warning } from '../../vocabulary/errors.js';
import { formatNumber } from '../../wording/numbers.js';
import { BY_DAY, type Spacing, spacingOf } from '../fitting/spacing.js';
import { MAX_LOG_BYTES, MAX_LOG_LINES } from '../limits.js';
import type { ReadOptions } from '../options.js';
import { Ledger } from '../orders/ledger.js';
import { LineStore, memoryScratch, type Scratch } from '../orders/line-store.js';
import type { LogReading } from '../types.js';
import { headersTaken } from './columns.js';
import { Doubts } from './doubts.js';
import { readInStock } from './in-stock.js';
import { findLayout } from './layout.js';
import { Notation } from './notation.js';
import { orderLineReader, type Reading } from './order-lines.js';
import { totalsReader } from './totals-table.js';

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

/** Where more lines than this have no price and no customer, those columns are simply not filled in. */
const MOST_ADJUSTMENTS = 0.2;

/** Reads a log into a ledger. One pass is usual; another follows whenever a line changes how earlier ones are read. */
export async function readLog(
  source: ByteSource,
  options: ReadOptions,
  { newScratch = memoryScratch, mostBytes = MAX_LOG_BYTES }: Room,
): Promise<ReadLog> {
  const layout = await findLayout(await fileRows(source, options, mostBytes), options);
  const notation = new Notation(layout, options);
  const keepFees = options.keepFees ?? false;
  const known = new Set(options.knownItems);
  const isItem = (label: string): boolean => keepFees || known.has(label);
  const learned = { writesZeros: false };
  const strays: Reading['strays'] = new Map();
  let findsAdjustments = !keepFees && !layout.isNested && layout.taken.customer !== undefined;
  let straysSought = 0;
  return notation.reading(async () => {
    const ledger = new Ledger(new LineStore(newScratch()));
    const doubts = new Doubts();
    try {
      const lines = await enterRows({ layout, notation, ledger, doubts, isItem, learned, findsAdjustments, strays });
      // The first pass finds the strays, the second their orders' dates, and the third gives them those.
      if (strays.size > 0 && ++straysSought <= (straysSought === 1 || [...strays.values()].some(Boolean) ? 2 : 1))
        throw new ReadAgain();
      const adjustments = [...ledger.days.values()].reduce(
        (sum, { counts }) => sum + (counts['stock adjustment'] ?? 0),
        0,
      );
      if (adjustments > Math.max(2, MOST_ADJUSTMENTS * lines)) {
        findsAdjustments = false;
        throw new ReadAgain();
      }
      const warnings = [...layout.rows.warnings(), ...layout.warnings, ...notation.warnings, ...doubts.warnings(lines)];
      notation.checkDates();
      ledger.store.finish();
      const { dateOrder, decimal } = notation;
      const { inStock } = options;
      if (inStock)
        await locating('the in-stock file', () => readInStock(inStock, ledger, { ...options, dateOrder }, mostBytes));
      const { order, date } = layout.taken;
      const isTable = layout.layout !== 'lines';
      ledger.listsEveryDay = isTable && learned.writesZeros;
      const spacing = order ? BY_DAY : spacingOf(ledger.coveredDays(), date?.header ?? '', isTable);
      const step = spacing.step !== 'day' && spacing.step;
      const optional = Object.entries({
        dateOrder,
        decimal,
        sheet: layout.rows.sheet,
        step,
        blanksAreZero: ledger.hasBlankZeros,
      }).filter(([, value]) => value);
      return {
        ledger,
        spacing,
        warnings,
        reading: { layout: layout.layout, columns: headersTaken(layout), ...Object.fromEntries(optional) },
      };
    } catch (error) {
      ledger.store.close();
      throw error;
    }
  });
}

async function enterRows(reading: Reading): Promise<number> {
  const { rows, layout, taken, statuses, across, headerLine, width } = reading.layout;
  const enter = layout === 'lines' ? orderLineReader(reading) : totalsReader(reading);
  // Headings and the word Total stand in the first columns.
  const wanted = [0, 1, 2, width - 1, ...[...Object.values(taken), ...statuses, ...across].map(({ at }) => at)];
  let lines = 0;
  await rows.read((cells, line) => {
    if (line <= headerLine) return false;
    if (++lines > MAX_LOG_LINES) {
      const message = `the log has more than the limit of ${formatNumber(MAX_LOG_LINES)} lines. Export a shorter period, or split it by item.`;
      throw new LimitError({ key: '', message });
    }
    enter(cells, line);
    return false;
  }, wanted);
  return lines;
}
