import type { Cells } from '../../input/stream/rows.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import type { LogOptions } from '../options.js';
import { type LogReading, ROLES, type Role } from '../types.js';
import { mayBeTotal } from './cell-words.js';
import { type Column, holdsDates, holdsNumbers, isPlainDate, listOf, namedColumn, nameOf, shareOf } from './column.js';
import { dateReadings, timeOfDay } from './dates.js';
import { isOfLines, type Meaning, plainHeader, QUANTITY_WORD } from './header-names.js';
import { holdsUnits } from './lines/units.js';
import { type Mark, marksOf } from './status/marks.js';

type Taken = Partial<Record<Meaning, Column>>;

export interface Columns {
  layout: LogReading['layout'];
  taken: Taken;
  marks: Mark[];
  /** The column for each item or for each date, in those layouts. */
  across: Column[];
  /** The later lines of an order leave the order's own columns blank. */
  isNested: boolean;
  /** Each item's lines stand under a heading that names it, as in a QuickBooks report. */
  isGrouped: boolean;
  /** The item's column has names, which variants share, and not codes. */
  isNamed: boolean;
  /** The headers of the quantities that were not taken. */
  otherQuantities: string[];
  warnings: Warning[];
}

/** In the order in which they choose. */
const MEANINGS =
  'date unit factor perPack received quantity order item from to location time customer description variant price cancelledOn undone reference amount'.split(
    ' ',
  ) as Meaning[];
/** The ranks of the headers of a quantity: in stock units, net of returns, and one that only mentions a quantity. */
const [IN_STOCK_UNITS, NET_QUANTITY, LOOSE_QUANTITY] = [1, 2, 6];

/** Gives each role its column: the one that an option names, or else the one whose header and cells fit best. */
export function chooseColumns(all: Column[], rows: Cells[], options: LogOptions): Columns {
  const isNested = all.some(({ header }) => isOfLines(header));
  const [taken, warnings]: [Taken, Warning[]] = [{}, []];
  const free = (): Column[] => all.filter((column) => !Object.values(taken).includes(column));
  const isOpen = (meaning: Meaning): boolean => !taken[meaning] && options[`${meaning as Role}Column`] === undefined;
  for (const role of ROLES) {
    const column = namedColumn(all, `${role}Column`, options[`${role}Column`]);
    if (column) taken[role] = column;
  }
  for (const meaning of MEANINGS.filter(isOpen)) {
    if (options.statusColumn === 'none' && /^(cancel|undone)/.test(meaning)) continue;
    if (options.unitColumn === 'none' && (meaning === 'factor' || meaning === 'perPack')) continue;
    const [best, rival] = free()
      .flatMap((column) => {
        const rank = rankOf(column, meaning, isNested, taken);
        return rank === undefined ? [] : [{ column, rank }];
      })
      .sort((a, b) => a.rank - b.rank);
    if (!best) continue;
    taken[meaning] = best.column;
    if (rival?.rank === best.rank && ['date', 'quantity', 'item'].includes(meaning) && !isNested) {
      const message = `${listOf([best.column, rival.column])} could each be the ${meaning}. The first was taken; choose with --${meaning}-column.`;
      warnings.push({ code: 'doubtful-column', message });
    }
  }
  const marks = marksOf(all, free(), taken, options);
  const chosen: Columns = {
    layout: 'lines',
    taken,
    marks,
    across: [],
    isNested,
    isGrouped: false,
    isNamed: false,
    otherQuantities: [],
    warnings,
  };
  const unknown = (): Column[] =>
    free().filter(
      (column) =>
        column.header &&
        column.values.length > 0 &&
        Object.keys(column.meanings).length === 0 &&
        !holdsDates(column) &&
        !marks.some((mark) => mark.column === column),
    );
  const table = (layout: Columns['layout'], named: Taken, across: Column[]): Columns => {
    const roles = Object.entries(named).filter(
      ([role, column]) => column && (role === 'item' || column !== named.item),
    );
    return { ...chosen, layout, taken: Object.fromEntries(roles), across, warnings: [] };
  };

  const { location, description } = taken;
  const dated = free().filter(
    (column) => isPlainDate(column.header) && (holdsNumbers(column) || column.values.length === 0),
  );
  if (dated.length > (taken.date ? 2 : 0) && options.dateColumn === undefined) {
    const names = all.filter((column) => column.at < dated[0].at && column.values.length > 0 && column !== location);
    if (!taken.item && !description && unknown().filter((column) => names.includes(column)).length > 1)
      throw noItem(names);
    const labels = (taken.item ?? description)?.values ?? [];
    const others = unknown().filter((column) => names.includes(column));
    if (isOpen('location') && marks.length === 0 && others.length > 0 && new Set(labels).size < 0.8 * labels.length) {
      const message = `items stand in several rows. If ${listOf(others)} tells where, name it with --location-column. To add the rows up, give --location-column none.`;
      throw new InputError({ key: 'locationColumn', message });
    }
    return table(
      'date columns',
      { item: taken.item ?? description ?? names[0] ?? all[0], location, description },
      dated,
    );
  }
  const date = taken.date ?? onlyDates(free(), all);
  taken.date = date;
  const loose = all.filter(({ meanings }) => (meanings.quantity ?? 0) >= LOOSE_QUANTITY);
  const hasQuantity = !isOpen('quantity') && (options.quantityColumn !== undefined || loose.length < 2);
  // A table with a column for each item has each date once.
  const datesOf = rows
    .filter((row) => dateReadings(row[date.at]))
    .map((row) => `${row[date.at]} ${location && row[location.at]}`);
  const repeatsDates = new Set(datesOf).size < 0.6 * datesOf.length;
  if (isOpen('item') && !hasQuantity && !taken.order && !taken.customer && !description && !repeatsDates) {
    const isItem = (column: Column): boolean =>
      ![date, taken.price, ...marks.map((mark) => mark.column)].includes(column) &&
      column.header !== '' &&
      (column.meanings.other ?? column.meanings.location) === undefined &&
      !mayBeTotal(column.header) &&
      (holdsNumbers(column) || column.values.length === 0);
    if ([...unknown(), ...loose].length > 0 && unknown().every(holdsNumbers))
      return table('item columns', { date, location }, all.filter(isItem));
  }
  if (isOpen('item')) {
    chosen.isGrouped = hasHeadings(rows, date);
    const ids = free().filter(({ header, values }) => /^id$/i.test(header) && new Set(values).size < values.length / 2);
    if (!chosen.isGrouped) settleItem(taken, [...ids, ...unknown()]);
    else if (!taken.customer) {
      const message =
        'no column names the item, so the heading above each group of lines was taken for it. If that is wrong, use --item-column.';
      warnings.push({ code: 'doubtful-column', message });
    }
  }
  const others = (): Column[] =>
    free().filter(({ header, values }) => QUANTITY_WORD.test(plainHeader(header)) && values.length > 0);
  if (isOpen('quantity')) settleQuantity(chosen, [...new Set([...others(), ...unknown().filter(holdsNumbers)])]);
  settleUnits(chosen, all, options);
  return { ...chosen, isNamed: taken.item?.meanings.description !== undefined, otherQuantities: others().map(nameOf) };
}

function rankOf(column: Column, meaning: Meaning, isNested: boolean, taken: Taken): number | undefined {
  const rank = column.meanings[meaning];
  if (meaning === 'order' && isNested && !isOfLines(column.header)) {
    const plain = plainHeader(column.header);
    if (/^(name|id|number|reference)$/.test(plain)) return plain === 'name' ? 0.4 : 0.5;
  }
  // A column of units is known by them, and Business Central's "No." is the item's.
  if (meaning === 'unit' && Object.keys(column.meanings).length === 0 && holdsUnits(column.values)) return 5;
  if (
    meaning === 'item' &&
    column.header === 'No.' &&
    taken.quantity &&
    shareOf(column, (text) => /^\d{1,3}$/.test(text)) < 0.5 &&
    taken.order
  )
    return 2;
  if (
    rank === undefined ||
    (meaning === 'order' &&
      column.values.length > 0 &&
      shareOf(column, (text) => /^[\p{L} ]{4,}$/u.test(text)) === 1 &&
      rank === 2)
  )
    return undefined;
  const isEmpty = column.values.length === 0;
  if (meaning === 'date') return holdsDates(column) ? rank : undefined;
  if (meaning === 'time') return shareOf(column, timeOfDay) > 0.5 ? rank : undefined;
  if (meaning === 'unit') return holdsNumbers(column) ? undefined : rank;
  if (meaning === 'from' && !column.values.some((text) => text.includes('/'))) return undefined;
  if (meaning === 'quantity') {
    // Without a unit of sale beside it, a "Stock qty" is what is on the shelf.
    if (rank === IN_STOCK_UNITS && !taken.unit && !taken.factor && !taken.perPack)
      return /stock/i.test(column.header) ? undefined : LOOSE_QUANTITY;
    if (isEmpty) return rank + 10;
    return shareOf(column, (text) => /^\W?\d/.test(text)) >= 0.6 || holdsNumbers(column) ? rank : undefined;
  }
  if (['price', 'factor', 'perPack', 'received', 'undone'].includes(meaning))
    return isEmpty ? rank + 10 : holdsNumbers(column) ? rank : undefined;
  if (meaning === 'item' && /^item( no| number)?$/.test(plainHeader(column.header)) && countsLines(column)) return 20;
  return isEmpty && ['item', 'order', 'location'].includes(meaning) ? rank + 10 : rank;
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

function settleItem(taken: Taken, unknown: Column[]): void {
  const item = taken.description ?? unknown.find(({ header }) => /^(name|title)$/i.test(header));
  if (!item && unknown.length > 0) throw noItem(unknown);
  if (item) taken.item = item;
  delete taken.description;
}

function noItem(candidates: Column[]): InputError {
  const message = `no header names the item. If it is one of ${listOf(candidates)}, name it with --item-column. If the log is of one item, give --item-column none.`;
  return new InputError({ key: 'itemColumn', message });
}

function settleQuantity({ taken, warnings }: Columns, numeric: Column[]): void {
  const { amount } = taken;
  if (
    amount &&
    /^(sales|amount|value)$/i.test(amount.header) &&
    shareOf(amount, (text) => /^-?\d+(\.0)?$/.test(text)) > 0.95
  ) {
    taken.quantity = amount;
    const message = `${listOf([amount])} was taken for the quantity. If it is money, give --quantity-column none to count each line as one item.`;
    warnings.push({ code: 'doubtful-column', message });
  } else if (numeric.length > 0) {
    const message = `no column has both the header and the numbers of a quantity. If it is one of ${listOf(numeric)}, name it with --quantity-column. If each line is one item, give --quantity-column none.`;
    throw new InputError({ key: 'quantityColumn', message });
  } else if (amount) {
    const message =
      'the log has amounts but no quantity, so each line counts as one item. Export the quantity too, or name it with --quantity-column.';
    warnings.push({ code: 'doubtful-column', message });
  }
}

/** Drops the columns that do not bear on the quantity that was taken. */
function settleUnits({ taken, marks }: Columns, all: Column[], options: LogOptions): void {
  const { quantity } = taken;
  const rank = quantity?.meanings.quantity ?? Infinity;
  const isTyped = marks.some(({ isType, counted }) => isType || counted);
  if (quantity?.meanings.issued === undefined) delete taken.received;
  const isSigned = quantity?.values.some((text) => text.startsWith('-')) && !taken.price && !taken.customer;
  const isLedger =
    taken.received || (isSigned && all.some(({ header }) => /balance|running|(stock|qty).?after|change/i.test(header)));
  const loose = all.find(({ header }) => /^(loose|broken|odd)\b/i.test(header));
  if (quantity && options.quantityColumn === undefined && (loose || (isLedger && !isTyped))) {
    const message = loose
      ? `${listOf([loose])} holds only a part of each quantity. Export the whole quantity in one column, and name it with --quantity-column.`
      : `this is a stock ledger, and no column says which issues went to customers. Export the type of each movement too. If ${listOf([quantity])} holds only sales and returns, name it with --quantity-column.`;
    throw new InputError({ key: 'quantityColumn', message });
  }
  if (!isTyped) delete taken.received;
  if (rank <= NET_QUANTITY || options.quantityColumn !== undefined) delete taken.undone;
  // Business Central's ledger has the document's unit beside a quantity in stock units.
  const isConverted = rank <= IN_STOCK_UNITS || marks.some(({ column }) => /^entry ?type$/i.test(column.header));
  if (isConverted && options.unitColumn === undefined)
    for (const meaning of ['unit', 'factor', 'perPack'] as const) delete taken[meaning];
}

export function headersTaken({ taken, marks, isGrouped }: Columns): LogReading['columns'] {
  const named = {
    ...taken,
    status: taken.status ?? marks.find(({ column }) => column.meanings.status !== undefined)?.column,
  };
  const headers = Object.fromEntries(ROLES.flatMap((role) => (named[role] ? [[role, nameOf(named[role])]] : [])));
  return isGrouped ? { ...headers, item: '(group headings)' } : headers;
}
