import { type Cells, cellText, ReadAgain } from '../../input/stream/rows.js';
import { markShownBy, plainNumber, readingsOf } from '../../input/table/cell-number.js';
import type { DecimalMark } from '../../input/table/options.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { DAY_SECONDS } from '../days.js';
import type { LogOptions } from '../options.js';
import { DATE_ORDERS, type DateOrder, dateReadings, isPeriod } from './dates.js';
import type { Layout } from './layout.js';

/** Thrown by a cell that can be read in two ways. The log is then searched for what tells them apart. */
class Undecided extends Error {
  constructor(readonly what: 'date' | 'number') {
    super(what);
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
  readonly #layout: Written;
  readonly #isOrderGiven: boolean;
  /** The dates name days, and not weeks or months. */
  readonly isByDay: boolean;
  #lastDate: Cells[number];
  #lastTime?: number;
  /** Among the dates that are written year first. */
  #latestDayOfMonth = 0;
  /** Whether there are other dates, and whether any of those could have day and month either way round. */
  #hasText = false;
  #hasEarlyText = false;
  /** Dates that are slow to read, and come again. */
  readonly #times = new Map<Cells[number], number | undefined>();

  constructor(layout: Written, { dateOrder, decimal }: LogOptions) {
    this.#layout = layout;
    const dates = layout.taken.date?.values ?? layout.across.map(({ header }) => header);
    this.isByDay = dates.filter(isPeriod).length < dates.length / 2;
    this.#isOrderGiven = dateOrder !== undefined;
    [this.dateOrder, this.decimal] = [dateOrder, decimal];
  }

  /** Seconds since 1970, or undefined for what is not a date. */
  time(cell: Cells[number], line: number): number | undefined {
    if (cell === this.#lastDate) return this.#lastTime;
    const isShort = typeof cell === 'string' && cell.length <= 12;
    const time = (isShort ? this.#times.get(cell) : undefined) ?? this.#readTime(cell, line);
    if (isShort && time !== undefined && this.#times.size < 10_000) this.#times.set(cell, time);
    this.#lastDate = cell;
    this.#lastTime = time;
    return time;
  }

  number(cell: Cells[number]): number | undefined {
    if (typeof cell !== 'string') return cell;
    const plain = plainNumber(cell);
    if (plain !== undefined) return plain;
    const readings = numberReadings(cell);
    if (!readings) return undefined;
    if (markShownBy(readings) !== 'either') return readings.point ?? readings.comma;
    if (!this.decimal) throw new Undecided('number');
    return readings[this.decimal];
  }

  /** A price that could be read either way is not worth a refusal. */
  price(cell: Cells[number]): number | undefined {
    const plain = typeof cell === 'string' ? plainNumber(cell) : cell;
    if (plain !== undefined) return plain;
    if (typeof cell === 'string' && !this.decimal && /[.,]\d{3}(\D|$)/.test(cell) && !/^0|[.,].*[.,]/.test(cell)) {
      return this.#layout.rows.delimiter === ',' ? numberReadings(cell)?.point : undefined;
    }
    return this.number(cell);
  }

  /** Excel, opening dates in a foreign order, swaps day and month in those that allow it and leaves the rest as text. */
  checkDates(): void {
    if (!this.#hasText || this.#hasEarlyText || this.#latestDayOfMonth === 0 || this.#latestDayOfMonth > 12) return;
    const message =
      'some dates are text, and the rest all fall on days 1 to 12. Excel has probably swapped their day and month. Use the export as it was before Excel opened it.';
    throw new InputError({ key: 'dateOrder', message });
  }

  /** Runs `read`, and again whenever it has met something that changes how earlier lines are read. */
  async reading<T>(read: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await read();
      } catch (error) {
        if (error instanceof Undecided) await (error.what === 'date' ? this.#findDateOrder() : this.#findDecimal());
        else if (!(error instanceof ReadAgain)) throw error;
      }
    }
  }

  #readTime(cell: Cells[number], line: number): number | undefined {
    const readings = dateReadings(cell);
    // Among days, March 2027 is a heading or a total.
    if (!readings || (this.isByDay && isPeriod(cell))) return undefined;
    if (readings.dmy !== undefined && readings.dmy === readings.mdy && readings.dmy === readings.ymd) {
      if (this.#latestDayOfMonth <= 12 && /^\d{4}-\d\d-/.test(cellText(cell)))
        this.#latestDayOfMonth = Math.max(this.#latestDayOfMonth, Number(cellText(cell).slice(8, 10)));
      return readings.dmy;
    }
    if (!this.dateOrder) throw new Undecided('date');
    this.#hasText = true;
    this.#hasEarlyText ||= readings.dmy !== undefined && readings.mdy !== undefined;
    if (readings[this.dateOrder] !== undefined || (readings.dmy ?? readings.mdy) === undefined)
      return readings[this.dateOrder];
    const message = this.#isOrderGiven
      ? `line ${line}: ${quote(cell)} is no date under --date-order ${this.dateOrder}. Correct the option or the line.`
      : `line ${line}: ${quote(cell)} has day and month in another order than the other dates. Export the log again with one kind of date; a spreadsheet may have changed some. No --date-order fits them all.`;
    throw new InputError({ key: 'dateOrder', message });
  }

  async #findDateOrder(): Promise<void> {
    const { rows, headerLine, taken, across } = this.#layout;
    const tallies = DATE_ORDERS.map((order) => ({ order, misfits: 0, days: new Set<number>() }));
    const [dmy, mdy, ymd] = tallies;
    let [doubtful, shortYear] = ['', ''];
    const add = (cell: Cells[number], line: number): boolean => {
      const readings = dateReadings(cell);
      if (!readings || (readings.dmy === readings.mdy && readings.dmy === readings.ymd)) return false;
      if (readings.dmy !== readings.mdy) doubtful ||= `line ${line}: ${quote(cell)}`;
      shortYear ||= `line ${line}: ${quote(cell)}`;
      for (const tally of tallies) {
        const time = readings[tally.order];
        if (time === undefined) tally.misfits++;
        else tally.days.add(Math.floor(time / DAY_SECONDS));
      }
      const standing = tallies.filter(({ misfits }) => misfits === 0);
      return standing.length === 1 && standing[0].days.size >= ENOUGH_DAYS;
    };
    const columns = [taken.date, taken.cancelledOn, ...(this.#layout.otherDates ?? [])].flatMap(
      (column) => column?.at ?? [],
    );
    if (!taken.date) for (const { header } of across) add(header, headerLine);
    else await rows.read((cells, line) => line > headerLine && columns.some((at) => add(cells[at], line)), columns);

    // With the year at the wrong end, the days of one month spread over decades.
    const spread = ({ days }: typeof dmy): number => Math.max(...days) - Math.min(...days);
    const fewest = Math.min(...tallies.map(({ misfits }) => misfits));
    const yearLast = [dmy, mdy].filter(({ misfits }) => misfits === fewest);
    const others = Math.min(...yearLast.map(spread));
    if (ymd.misfits === fewest && (yearLast.length === 0 || (others > 3650 && spread(ymd) < others / 3)))
      this.dateOrder = 'ymd';
    else if (yearLast.length === 1 || !doubtful || fewest > 0) this.dateOrder = yearLast[0].order;
    else {
      const message = `${doubtful || shortYear} could have the day or the month first, and no other date tells. Give --date-order dmy or --date-order mdy.`;
      throw new InputError({ key: 'dateOrder', message });
    }
  }

  async #findDecimal(): Promise<void> {
    const { rows, headerLine, taken, across } = this.#layout;
    const quantities = (taken.quantity ? [taken.quantity] : across).map(({ at }) => at);
    const columns = [...quantities, ...[taken.price, taken.amount].flatMap((column) => column?.at ?? [])];
    const shown: Partial<Record<DecimalMark | 'either', { text: string; line: number }>> = {};
    let hasBare = false;
    await rows.read((cells, line) => {
      for (const [position, at] of (line > headerLine ? columns : []).entries()) {
        const text = cells[at];
        const readings = typeof text === 'string' && numberReadings(text);
        const mark = readings ? markShownBy(readings) : undefined;
        if (mark && (mark !== 'either' || position < quantities.length)) shown[mark] ??= { text: cellText(text), line };
        if (readings && !mark && position < quantities.length) hasBare = true;
      }
      return false;
    }, columns);
    if (!shown.point !== !shown.comma) {
      this.decimal = shown.point ? 'point' : 'comma';
      return;
    }
    const { text = '', line = 0 } = shown.either ?? {};
    const hasDottedDates = /^\d\d?\.\d\d?\.\d/.test(taken.date?.values[0] ?? '');
    if (!shown.point) this.decimal = likelyMark(text, hasBare, hasDottedDates, rows.delimiter === ',');
    const { point, comma } = numberReadings(text) ?? {};
    const doubt = `line ${line}: the quantity ${quote(text)} could be ${point} or ${comma}`;
    if (!this.decimal)
      throw new InputError({ key: 'decimal', message: `${doubt}. Give --decimal point or --decimal comma.` });
    const message = `${doubt}, and was read as ${this.decimal === 'point' ? point : comma}. If that is wrong, give --decimal ${this.decimal === 'point' ? 'comma' : 'point'}.`;
    this.warnings.push({ code: 'guessed-decimal', message });
  }
}

/** 1949.000000000004 is 1949. */
export function withoutNoise(quantity: number): number {
  return Number.isInteger(quantity) ? quantity : Math.round(quantity * 1e6) / 1e6;
}

/** Without a unit after the number, or the apostrophe that keeps a cell as text. */
function numberReadings(text: string): ReturnType<typeof readingsOf> {
  const readings = readingsOf(text.replace(/^'| ?(pcs?|pieces?|ea|each|units?|nos|stk?|stück|x)\.?$/gi, ''));
  return readings?.sign === '%' ? undefined : readings;
}

/** Where no number shows the mark, two habits of the file that agree on it. */
function likelyMark(
  text: string,
  hasBare: boolean,
  hasDottedDates: boolean,
  hasCommas: boolean,
): DecimalMark | undefined {
  // Beside bare numbers, the mark groups thousands. In every number, it starts three decimals.
  const suggested = text.includes(',') === hasBare ? 'point' : 'comma';
  if (hasDottedDates) return suggested === 'comma' ? 'comma' : undefined;
  return hasCommas && (suggested === 'point' || !text.includes(',')) ? 'point' : undefined;
}
