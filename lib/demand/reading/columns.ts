import { type Cells, cellText } from '../../input/stream/rows.js';
import { readingsOf } from '../../input/table/cell-number.js';
import { columnLetters } from '../../input/table/sheet.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import type { LogOptions } from '../options.js';
import { type LogReading, ROLES, type Role } from '../types.js';
import { isBlank, mayBeTotal } from './cell-words.js';
import { dateReadings, timeOfDay } from './dates.js';
import { isOfLines, type Meaning, meaningsOf, plainHeader } from './header-names.js';

export interface Column {
  at: number;
  header: string;
  meanings: Partial<Record<Meaning, number>>;
  /** Its first cells that are not blank. */
  values: string[];
}

export interface Columns {
  layout: LogReading['layout'];
  taken: Partial<Record<Meaning, Column>>;
  statuses: Column[];
  /** The column for each item or for each date, in those layouts. */
  across: Column[];
  /** The later lines of an order leave the order's own columns blank. */
  isNested: boolean;
  /** Each item's lines stand under a heading that names it, as in a QuickBooks report. */
  isGrouped: boolean;
  warnings: Warning[];
}

/** In the order in which they choose. */
const MEANINGS = [
  'date',
  'quantity',
  'order',
  'item',
  'location',
  'time',
  'customer',
  'description',
  'price',
  'cancelledOn',
  'cancelFlag',
  'kind',
  'reference',
  'amount',
  'unit',
] as const;
/** The rank of a header that only mentions a quantity. */
const LOOSE_QUANTITY = 5;

export function columnsOf(header: Cells, rows: Cells[]): Column[] {
  return Array.from(header, (cell, at) => ({
    at,
    header: cellText(cell),
    meanings: meaningsOf(cellText(cell)),
    values: rows.map((row) => cellText(row[at])).filter((text) => !isBlank(text) && text !== cell),
  }));
}

function shareOf({ values }: Column, test: (text: string) => unknown): number {
  const some = values.slice(0, 100).filter((text) => !mayBeTotal(text));
  return some.filter(test).length / Math.max(1, some.length);
}

/** A bare number is a date only under a header that says so, or as 20270131. */
export function isPlainDate(text: string): boolean {
  return !/^(?!(19|20)\d{6}$)[\d.]+$/.test(text.replace(/\..*\./, '-')) && dateReadings(text) !== undefined;
}

export function holdsDates(column: Column): boolean {
  return column.meanings.date === undefined
    ? shareOf(column, isPlainDate) >= 0.8
    : shareOf(column, dateReadings) >= 0.3;
}

export function holdsNumbers(column: Column): boolean {
  return shareOf(column, readingsOf) >= 0.6;
}

export function nameOf({ header, at }: Column): string {
  return header || columnLetters(at);
}

export function listOf(columns: Column[]): string {
  return columns
    .slice(0, 30)
    .map((column) => quote(nameOf(column)))
    .join(', ');
}

/** Gives each role its column: the one that an option names, or else the one whose header and cells fit best. */
export function chooseColumns(all: Column[], rows: Cells[], options: LogOptions): Columns {
  const isNested = all.some(({ header }) => isOfLines(header));
  const chosen: Columns = {
    layout: 'lines',
    taken: {},
    statuses: [],
    across: [],
    isNested,
    isGrouped: false,
    warnings: [],
  };
  const { taken, warnings } = chosen;
  const free = (): Column[] => all.filter((column) => !Object.values(taken).includes(column));
  const isOpen = (meaning: Meaning): boolean => !taken[meaning] && options[`${meaning as Role}Column`] === undefined;
  for (const role of ROLES) {
    const column = namedColumn(all, role, options[`${role}Column`]);
    if (column) taken[role] = column;
  }
  for (const meaning of MEANINGS.filter(isOpen)) {
    if (options.statusColumn === 'none' && ['cancelledOn', 'cancelFlag', 'kind'].includes(meaning)) continue;
    const [best, rival] = candidates(free(), meaning, isNested);
    if (!best) continue;
    taken[meaning] = best.column;
    if (rival?.rank === best.rank && ['date', 'quantity', 'item'].includes(meaning) && !isNested) {
      const message = `${listOf([best.column, rival.column])} could each be the ${meaning}. The first was taken; choose with --${meaning}-column.`;
      warnings.push({ code: 'doubtful-column', message });
    }
  }
  chosen.statuses = isOpen('status')
    ? free().filter(({ meanings }) => meanings.status !== undefined)
    : [taken.status ?? []].flat();
  if (chosen.statuses.length > 0) taken.status = chosen.statuses[0];
  const unknown = (): Column[] =>
    free().filter(
      (column) =>
        column.header && column.values.length > 0 && Object.keys(column.meanings).length === 0 && !holdsDates(column),
    );

  const dated = free().filter(
    (column) => isPlainDate(column.header) && (holdsNumbers(column) || column.values.length === 0),
  );
  if (!taken.date && dated.length > 0) {
    const { location, description } = taken;
    const item =
      taken.item ??
      description ??
      all.find((column) => column.values.length > 0 && column !== location && column.at < dated[0].at) ??
      all[0];
    const named = {
      item,
      ...(location && location !== item && { location }),
      ...(description && description !== item && { description }),
    };
    return { ...chosen, layout: 'date columns', taken: named, statuses: [], across: dated };
  }
  taken.date ??= onlyDates(free(), all);
  const loose = all.filter(({ meanings }) => (meanings.quantity ?? 0) >= LOOSE_QUANTITY);
  const hasQuantity = !isOpen('quantity') && (options.quantityColumn !== undefined || loose.length < 2);
  if (isOpen('item') && !hasQuantity && !taken.order && !taken.customer && !taken.description) {
    if ([...unknown(), ...loose].length > 0 && unknown().every(holdsNumbers)) {
      const isItem = (column: Column): boolean =>
        column !== taken.date &&
        column !== taken.price &&
        column.meanings.location === undefined &&
        column.header !== '' &&
        column.meanings.other === undefined &&
        !mayBeTotal(column.header) &&
        (holdsNumbers(column) || column.values.length === 0);
      return {
        ...chosen,
        layout: 'item columns',
        taken: { date: taken.date, ...(taken.location && { location: taken.location }) },
        statuses: [],
        across: all.filter(isItem),
        warnings: [],
      };
    }
  }
  if (isOpen('item')) {
    chosen.isGrouped = hasHeadings(rows, taken.date);
    if (!chosen.isGrouped) settleItem(chosen, unknown());
    else if (!taken.customer) {
      const message =
        'no column names the item, so the heading above each group of lines was taken for it. If that is wrong, use --item-column.';
      warnings.push({ code: 'doubtful-column', message });
    }
  }
  if (isOpen('quantity')) settleQuantity(chosen, unknown());
  return chosen;
}

function namedColumn(all: Column[], role: Role, name: string | undefined): Column | undefined {
  if (name === undefined) return undefined;
  const found =
    all.find(({ header }) => header === name.trim()) ??
    all.find(({ header }) => header.toLowerCase() === name.trim().toLowerCase()) ??
    all.find(({ at }) => [columnLetters(at), String(at + 1)].includes(name));
  if (found || (name === 'none' && role !== 'date')) return found;
  throw new InputError({
    key: `${role}Column`,
    message: `--${role}-column: there is no column ${quote(name)}. Use one of: ${listOf(all)}.`,
  });
}

function candidates(free: Column[], meaning: Meaning, isNested: boolean): { column: Column; rank: number }[] {
  const ranked = free.flatMap((column) => {
    const rank = rankOf(column, meaning, isNested);
    return rank === undefined ? [] : [{ column, rank }];
  });
  return ranked.sort((a, b) => a.rank - b.rank);
}

function rankOf(column: Column, meaning: Meaning, isNested: boolean): number | undefined {
  const rank = column.meanings[meaning];
  const plain = plainHeader(column.header);
  if (meaning === 'order' && isNested && !isOfLines(column.header) && /^(name|id|number|reference)$/.test(plain)) {
    return plain === 'name' ? 0.4 : 0.5;
  }
  if (rank === undefined) return undefined;
  const isEmpty = column.values.length === 0;
  if (meaning === 'date') return holdsDates(column) ? rank : undefined;
  if (meaning === 'location') return isEmpty ? rank + 10 : rank;
  if (meaning === 'time') return shareOf(column, timeOfDay) > 0.5 ? rank : undefined;
  if (meaning === 'quantity' || meaning === 'price')
    return isEmpty ? rank + 10 : holdsNumbers(column) ? rank : undefined;
  if (meaning === 'item' && /^item( no| number)?$/.test(plain) && countsLines(column)) return 20;
  return isEmpty && (meaning === 'item' || meaning === 'order') ? rank + 10 : rank;
}

/** SAP's Item is 10, 20, 30 within each order, and WooCommerce's Item # is 1, 2, 3. */
function countsLines(column: Column): boolean {
  return (
    shareOf(column, (text) => /^0*\d{1,3}$/.test(text)) === 1 && column.values.some((text) => /^0*10?$/.test(text))
  );
}

function onlyDates(free: Column[], all: Column[]): Column {
  const dated = free.filter(holdsDates);
  if (dated.length === 1) return dated[0];
  const fault = dated.length > 1 ? `${listOf(dated)} all hold dates` : `none of ${listOf(all)} holds dates`;
  throw new InputError({ key: 'dateColumn', message: `${fault}. Name the date of the order with --date-column.` });
}

/** A grouped report has its headings in a column of their own, left of the dates. */
function hasHeadings(rows: Cells[], date: Column): boolean {
  const first = rows.findIndex((row) => dateReadings(row[date.at]));
  const heading = rows[first - 1] ?? [];
  return heading.length > 0 && heading.length <= date.at && heading.filter((cell) => cell).length === 1;
}

function settleItem({ taken }: Columns, unknown: Column[]): void {
  const item = taken.description ?? unknown.find(({ header }) => /^(name|title)$/i.test(header));
  if (item) {
    taken.item = item;
    delete taken.description;
  } else if (unknown.length > 0) {
    const message = `no header names the item. If it is one of ${listOf(unknown)}, name it with --item-column. If the log is of one item, give --item-column none.`;
    throw new InputError({ key: 'itemColumn', message });
  }
}

function settleQuantity({ taken, warnings }: Columns, unknown: Column[]): void {
  const { amount } = taken;
  const numeric = unknown.filter(holdsNumbers);
  if (
    amount &&
    /^(sales|amount|value)$/i.test(amount.header) &&
    shareOf(amount, (text) => /^-?\d+(\.0)?$/.test(text)) > 0.95
  ) {
    taken.quantity = amount;
    const message = `${listOf([amount])} was taken for the quantity. If it is money, give --quantity-column none to count each line as one item.`;
    warnings.push({ code: 'doubtful-column', message });
  } else if (numeric.length > 0) {
    const message = `no header names the quantity. If it is one of ${listOf(numeric)}, name it with --quantity-column. If each line is one item, give --quantity-column none.`;
    throw new InputError({ key: 'quantityColumn', message });
  } else if (amount) {
    const message =
      'the log has amounts but no quantity, so each line counts as one item. Export the quantity too, or name it with --quantity-column.';
    warnings.push({ code: 'doubtful-column', message });
  }
}

export function headersTaken({ taken, isGrouped }: Columns): LogReading['columns'] {
  const headers = Object.fromEntries(ROLES.flatMap((role) => (taken[role] ? [[role, nameOf(taken[role])]] : [])));
  return isGrouped ? { ...headers, item: '(group headings)' } : headers;
}
