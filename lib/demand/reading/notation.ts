import { type Cells, isSame, textOf } from '../../input/rows.js';
import { markShownBy, plainNumber, readingsOf } from '../../input/table/cell-number.js';
import type { DecimalMark } from '../../input/table/options.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { DAY_SECONDS, isoOf } from '../days.js';
import type { LogOptions } from '../options.js';
import { DATE_ORDERS, type DateOrder, dateReadings, isPeriod } from './dates.js';
import type { Layout } from './layout.js';

/** Thrown when a reading has learned, or must first `find` out, something that changes the rows it has given. */
export class ReadAgain extends Error {
  constructor(readonly find?: () => unknown) {
    super();
  }
}

/** Dates enough to tell 27-01-31 from 31-01-27 by how closely they lie. */
const ENOUGH_DAYS = 40;

/** Where a file's dates and numbers are. Those `across` are quantities. */
type Written = Pick<Layout, 'rows' | 'headerLine' | 'taken' | 'across'> & { otherDates?: Layout['across'] };

/** How one log writes its dates and numbers. */
export class Notation {
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  readonly warnings: Warning[] = [];
  /** The dates name days, and not weeks or months. */
  readonly isByDay: boolean;
  #lastDate = '';
  #lastTime?: number;
  /** The kinds of date met: `sure` in any order, or other `text`, each `early` in its month or, past day 12, `late`. */
  readonly #kinds = new Set<string>();
  /** Dates that are slow to read, and come again. */
  readonly #times = new Map<Cells[number], number | undefined>();

  constructor(
    readonly layout: Written,
    readonly given: LogOptions,
  ) {
    const dates = layout.taken.date?.values ?? layout.across.map(({ header }) => header);
    this.isByDay = dates.filter(isPeriod).length < dates.length / 2;
    [this.dateOrder, this.decimal] = [given.dateOrder, given.decimal];
  }

  /** Seconds since 1970, or undefined for what is not a date. */
  time(cell: Cells[number], line: number): number | undefined {
    if (typeof cell === 'string' && isSame(cell, this.#lastDate)) return this.#lastTime;
    const isShort = typeof cell !== 'string' || cell.length <= 12;
    const time = (isShort ? this.#times.get(cell) : undefined) ?? this.#readTime(cell, line);
    if (isShort && time !== undefined && this.#times.size < 10_000) this.#times.set(cell, time);
    if (typeof cell === 'string') [this.#lastDate, this.#lastTime] = [cell, time];
    return time;
  }

  /** A price that could be read either way is not worth a refusal. */
  number(cell: Cells[number], isPrice = false): number | undefined {
    if (typeof cell !== 'string') return cell;
    const readings = plainNumber(cell) ?? numberReadings(cell);
    if (typeof readings !== 'object') return readings;
    if (markShownBy(readings) !== 'either') return readings.point ?? readings.comma;
    if (this.decimal) return readings[this.decimal];
    if (!isPrice) throw new ReadAgain(() => this.#findDecimal());
    return this.layout.rows.delimiter === ',' ? readings.point : undefined;
  }

  /** Excel, opening dates in a foreign order, swaps day and month in those that allow it and leaves the rest as text. */
  checkDates(): void {
    if (`${[...this.#kinds].sort()}` !== 'early sure,late text') return;
    const message =
      'some dates are text, and the rest all fall on days 1 to 12. Excel has probably swapped their day and month. Use the export as it was before Excel opened it.';
    throw new InputError({ key: 'dateOrder', message });
  }

  /** Runs `read`, and again whenever it has met something that changes how earlier lines are read. */
  reading<T>(read: () => Promise<T>): Promise<T> {
    return read().catch(async (error) => {
      if (!(error instanceof ReadAgain)) throw error;
      await error.find?.();
      return this.reading(read);
    });
  }

  #readTime(cell: Cells[number], line: number): number | undefined {
    const readings = dateReadings(cell);
    // Among days, March 2027 is a heading or a total.
    if (!readings || (this.isByDay && isPeriod(cell))) return undefined;
    if (readings.dmy !== undefined && readings.dmy === readings.mdy && readings.dmy === readings.ymd) {
      if (!this.#kinds.has('late sure'))
        this.#kinds.add(new Date(1000 * readings.dmy).getUTCDate() > 12 ? 'late sure' : 'early sure');
      return readings.dmy;
    }
    if (!this.dateOrder) throw new ReadAgain(() => this.#findDateOrder());
    const { dmy, mdy, [this.dateOrder]: time } = readings;
    this.#kinds.add(dmy !== undefined && mdy !== undefined ? 'early text' : 'late text');
    if (time !== undefined || (dmy ?? mdy) === undefined) return time;
    const message = this.given.dateOrder
      ? `line ${line}: ${quote(cell)} is no date under --date-order ${this.dateOrder}. Correct the option or the line.`
      : `line ${line}: ${quote(cell)} has day and month in another order than the other dates. Export the log again with one kind of date; a spreadsheet may have changed some. No --date-order fits them all.`;
    throw new InputError({ key: 'dateOrder', message });
  }

  async #findDateOrder(): Promise<void> {
    const { rows, headerLine, taken, across, otherDates = [] } = this.layout;
    const tallies = DATE_ORDERS.map((order) => ({ order, misfits: 0, days: new Set<number>() }));
    const [dmy, mdy, ymd] = tallies;
    let [doubtful, last]: [string, Cells[number]?] = [''];
    const add = (cell: Cells[number], line: number): boolean => {
      const readings = cell !== last && dateReadings(cell);
      last = cell;
      if (!readings || (readings.dmy === readings.mdy && readings.dmy === readings.ymd)) return false;
      if (readings.dmy !== readings.mdy) doubtful ||= `line ${line}: ${quote(cell)}`;
      for (const tally of tallies) {
        const time = readings[tally.order];
        if (time === undefined) tally.misfits++;
        else tally.days.add(Math.floor(time / DAY_SECONDS));
      }
      const standing = tallies.filter(({ misfits }) => misfits === 0);
      return standing.length === 1 && standing[0].days.size >= ENOUGH_DAYS;
    };
    const columns = [taken.date, taken.cancelledOn, ...otherDates].flatMap((column) => column?.at ?? []);
    if (!taken.date) for (const { header } of across) add(header, headerLine);
    else await rows.read((cells, line) => line > headerLine && columns.some((at) => add(cells[at], line)), columns);

    // With the year at the wrong end, the days of one month spread over decades.
    const spread = ({ days }: typeof dmy): number => Math.max(...days) - Math.min(...days);
    const fewest = Math.min(...tallies.map(({ misfits }) => misfits));
    const yearLast = [dmy, mdy].filter(({ misfits }) => misfits === fewest);
    const others = Math.min(...yearLast.map(spread));
    const isCloser = yearLast.length === 0 || (others > 3650 && spread(ymd) < others / 3);
    this.dateOrder = ymd.misfits === fewest && isCloser ? 'ymd' : yearLast[0].order;
    if (this.dateOrder === 'ymd' || yearLast.length === 1 || !doubtful || fewest > 0) return;
    // Under Month, or over several years, 01/01 to 01/12 are months and not twelve days.
    const monthly = yearLast.find(({ days }) => [...days].every((day) => isoOf(day).endsWith('-01')));
    this.dateOrder = monthly?.order;
    if (monthly && (spread(monthly) > 365 || /^(month|monat|mois|mes)\b/i.test(`${taken.date?.header}`))) return;
    const message = `${doubtful} could have the day or the month first, and no other date tells. Give --date-order dmy or --date-order mdy.`;
    throw new InputError({ key: 'dateOrder', message });
  }

  async #findDecimal(): Promise<void> {
    const { rows, headerLine, taken, across } = this.layout;
    const quantities = (taken.quantity ? [taken.quantity] : across).map(({ at }) => at);
    const columns = [...quantities, ...[taken.price, taken.amount].flatMap((column) => column?.at ?? [])];
    const shown: Partial<Record<DecimalMark | 'either', { text: string; line: number }>> = {};
    let hasBare = false;
    await rows.read((cells, line) => {
      for (const [position, at] of (line > headerLine ? columns : []).entries()) {
        const text = cells[at];
        const readings = typeof text === 'string' && numberReadings(text);
        const mark = readings ? markShownBy(readings) : undefined;
        if (mark && (mark !== 'either' || position < quantities.length)) shown[mark] ??= { text: textOf(text), line };
        if (readings && !mark && position < quantities.length) hasBare = true;
      }
    }, columns);
    if (!shown.point !== !shown.comma) this.decimal = shown.point ? 'point' : 'comma';
    if (this.decimal) return;
    // Where no number shows the mark, two habits of the file must agree on it. Beside bare numbers, the mark groups
    // thousands. In every number, it starts three decimals.
    const { text = '', line = 0 } = shown.either ?? {};
    const [isDotted, hasComma] = [/^\d\d?\.\d\d?\.\d/.test(taken.date?.values[0] ?? ''), text.includes(',')];
    const agrees = isDotted ? hasComma !== hasBare : rows.delimiter === ',' && (hasBare || !hasComma);
    const readings = numberReadings(text);
    const doubt = `line ${line}: the quantity ${quote(text)} could be ${readings?.point} or ${readings?.comma}`;
    const ask = `${doubt}. Give --decimal point or --decimal comma.`;
    if (shown.point || !agrees) throw new InputError({ key: 'decimal', message: ask });
    this.decimal = isDotted ? 'comma' : 'point';
    const message = `${doubt}, and was read as ${readings?.[this.decimal]}. If that is wrong, give --decimal ${isDotted ? 'point' : 'comma'}.`;
    this.warnings.push({ code: 'guessed-decimal', message });
  }
}

/** 1949.000000000004 is 1949. */
export function withoutNoise(quantity: number): number {
  return Number.isInteger(quantity) ? quantity : Math.round(quantity * 1e6) / 1e6;
}

/** Without a unit after the number, or the apostrophe that keeps a cell as text. */
function numberReadings(text: string): ReturnType<typeof readingsOf> {
  const readings = readingsOf(text.replace(/^'|^[x×] ?| ?(pcs?|pieces?|ea|each|units?|nos|stk?|stück|x)\.?$/gi, ''));
  return readings?.sign === '%' ? undefined : readings;
}
