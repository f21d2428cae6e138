import { type Cells, textOf } from '../../input/rows.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import type { LogOptions } from '../options.js';
import { type LogReading, ROLES, type Role } from '../types.js';
import { mayBeTotal } from './cell-words.js';
import {
  type Column,
  holdsDates,
  holdsNumbers,
  isOfItem,
  listOf,
  namedColumn,
  nameOf,
  shareOf,
  type Taken,
} from './column.js';
import { dateReadings, isPlainDate, timeOfDay } from './dates.js';
import { isOfLines, type Meaning, meaningsOf, OF_KIND, plainHeader, QUANTITY_WORD } from './header-names.js';
import { holdsUnits, isSingle } from './lines/units.js';
import { CUSTOMERS, isLeg, type Mark, marksOf, numbersDocuments } from './status/marks.js';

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
  /** The headers of the quantities that were not taken. */
  otherQuantities: string[];
  warnings: Warning[];
}

/** In the order in which they choose. */
const MEANINGS =
  'date unit factor perPack received quantity order item line to from location time customer description variant price cancelledOn undone reference amount';
/** The ranks of the headers of a quantity: in stock units, net of returns, and one that only mentions a quantity. */
const [IN_STOCK_UNITS, NET_QUANTITY, LOOSE_QUANTITY] = [1, 2, 7];
/** Such quantities follow one line on its way, and so are no parts of it. */
const OF_PROGRESS = /sale|sold|order|ship|deliver|invoic|bill|fulfil|pick|confirm|allocat|request|liefer/i;

const severalItems = (fault: string): InputError =>
  new InputError({ key: 'itemColumn', message: `${fault}. Export the orders with a line for each item.` });

/** Gives each role its column: the one that an option names, or else the one whose header and cells fit best. */
export function chooseColumns(all: Column[], rows: Cells[], options: LogOptions): Columns {
  const isNested = all.some(({ header }) => isOfLines(header));
  const [taken, warnings]: [Taken, Warning[]] = [{}, []];
  const free = (): Column[] => all.filter((column) => !Object.values(taken).includes(column));
  const doubt = (message?: string): unknown => message && warnings.push({ code: 'doubtful-column', message });
  const isOpen = (meaning: Meaning): boolean => !taken[meaning] && options[`${meaning as Role}Column`] === undefined;
  for (const role of ROLES) {
    const column = namedColumn(all, `${role}Column`, options[`${role}Column`]);
    if (column) taken[role] = column;
  }
  for (const meaning of (MEANINGS.split(' ') as Meaning[]).filter(isOpen)) {
    if (options.statusColumn === 'none' && /^(cancel|undone)/.test(meaning)) continue;
    if (options.unitColumn === 'none' && (meaning === 'factor' || meaning === 'perPack')) continue;
    const fits = free().map((column) => ({ column, rank: rankOf(column, meaning, all, taken, rows) ?? Infinity }));
    const [best, rival] = fits.filter(({ rank }) => rank < Infinity).sort((a, b) => a.rank - b.rank);
    const isTie = rival?.rank === best?.rank && rival && ['date', 'quantity', 'item'].includes(meaning) && !isNested;
    // "Units Ordered - B2B" is a part of "Units Ordered".
    if (best) taken[meaning] = (isTie && best.column.header.includes(rival.column.header) ? rival : best).column;
    if (!isTie) continue;
    const [both, own] = [listOf([best.column, rival.column]), listOf([taken[meaning] as Column])];
    const [first, second] = [best, rival].map(({ column }) => column.header.replace(/\d+/, '\n'));
    if (meaning === 'item' && first === second && first.includes('\n')) throw severalItems(`${both} each name an item`);
    doubt(`${both} could each be the ${meaning}. ${own} was taken; choose with --${meaning}-column.`);
  }
  const marks = marksOf(all, free(), taken, options, rows);
  const chosen = { taken, marks, across: [], isNested, isGrouped: false, otherQuantities: [], warnings };
  const isMark = (column: Column): boolean => marks.some((mark) => mark.column === column);
  const isUnknown = (column: Column): boolean => Object.keys(column.meanings).length === 0 && !holdsDates(column);
  const unknown = (): Column[] => free().filter((own) => own.header && own.values[0] && !isMark(own) && isUnknown(own));
  const holdsTotals = (column: Column): boolean => holdsNumbers(column) || column.values.length === 0;
  const table = (layout: Columns['layout'], named: Taken, across: Column[]): Columns => {
    const roles = Object.entries(named).filter(([role, own]) => own && (role === 'item' || own !== named.item));
    return { ...chosen, layout, taken: Object.fromEntries(roles), across, warnings: [] };
  };

  const { location, description, unit, perPack } = taken;
  const dated = all.filter((column) => column !== taken.item && isPlainDate(column.header) && holdsTotals(column));
  if (dated.length > (taken.date ? 2 : 0) && options.dateColumn === undefined) {
    const names = all.filter((column) => column.at < dated[0].at && column.values.length > 0 && column !== location);
    const [item, others] = [taken.item ?? description, unknown().filter((column) => names.includes(column))];
    if (!item && others.length > 1) throw noItem(names);
    const repeats = item && new Set(item.values).size < 0.8 * item.values.length;
    if (isOpen('location') && marks.length === 0 && others.length > 0 && repeats) {
      const message = `items stand in several rows. If ${listOf(others)} tells where, name it with --location-column, and if it tells what a row holds, name the quantities with --count. To add the rows up, give --location-column none.`;
      throw new InputError({ key: 'locationColumn', message });
    }
    const named = { item: item ?? names[0] ?? all[0], location, description, unit, perPack };
    return table('date columns', named, quantitiesUnder(dated, all, rows[0] ?? []));
  }
  const [date, ...rivals] = taken.date ? [taken.date] : free().filter(holdsDates);
  const fault = date ? `${listOf([date, ...rivals])} all hold dates` : `none of ${listOf(all)} holds dates`;
  const message = `${fault}. Name the date of the order with --date-column.`;
  if (!date || rivals.length > 0) throw new InputError({ key: 'dateColumn', message });
  taken.date = date;
  const loose = all.filter(({ meanings }) => (meanings.quantity ?? 0) >= LOOSE_QUANTITY);
  const hasQuantity = !isOpen('quantity') && (options.quantityColumn !== undefined || loose.length < 2);
  // A table with a column for each item has each date once.
  const dates = rows.flatMap((row) => (dateReadings(row[date.at]) ? `${row[date.at]} ${row[location?.at ?? -1]}` : []));
  const isOfTotals = new Set(dates).size >= 0.6 * dates.length && !taken.order && !taken.customer && !description;
  const hasItemColumns = [...unknown(), ...loose].length > 0 && unknown().every(holdsNumbers);
  if (isOpen('item') && !hasQuantity && isOfTotals && hasItemColumns) {
    const isItem = ({ header, meanings }: Column): boolean =>
      header !== '' && (meanings.other ?? meanings.location ?? meanings.line) === undefined && !mayBeTotal(header);
    const figures = all.filter((column) => column !== date && column !== taken.price && !isMark(column));
    return table('item columns', { date, location }, figures.filter(isItem).filter(holdsTotals));
  }
  // A grouped report has its headings in a column of their own, left of the dates.
  const heading = rows[rows.findIndex((row) => dateReadings(row[date.at])) - 1] ?? [];
  const isGrouped = isOpen('item') && heading.length <= date.at && heading.filter(Boolean).length === 1;
  const byHeading = 'no column names the item, so the heading above each group of lines was taken for it.';
  if (isGrouped && !taken.customer) doubt(`${byHeading} If that is wrong, use --item-column.`);
  if (isOpen('item') && !isGrouped) {
    const ids = free().filter(({ header, values }) => /^id$/i.test(header) && new Set(values).size < values.length / 2);
    const item = description ?? unknown().find(({ header }) => /^(name|title)$/i.test(header));
    if (!item && [...ids, ...unknown()].length > 0) throw noItem([...ids, ...unknown()]);
    if (item) taken.item = item;
    delete taken.description;
  }
  if (taken.item && !options.itemColumn && shareOf(taken.item, (text) => /^\d+ ?[×x] +\p{L}/u.test(text)) > 0.9) {
    throw severalItems(`${listOf([taken.item])} lists an order's items with their quantities`);
  }
  const others = (): Column[] =>
    free().filter(({ header, values }) => QUANTITY_WORD.test(plainHeader(header)) && values.length > 0);
  if (isOpen('quantity')) doubt(settleQuantity(taken, others(), unknown().filter(holdsNumbers)));
  if (taken.quantity && !options.quantityColumn) checkWhole(taken.quantity, taken.item, others(), rows);
  const kinds = free().filter(({ header, values }) => OF_KIND.test(header) && new Set(values).size > 1);
  const merged = `items go by their names, so each is added up over its ${listOf(kinds)}. To plan each variant, export its SKU.`;
  if (kinds.length > 0 && taken.item?.meanings.description !== undefined) doubt(merged);
  settleUnits(taken, marks, all, options);
  return { ...chosen, layout: 'lines', isGrouped, otherQuantities: others().map(nameOf) };
}

/** A second row of headers may give each date several columns, such as Quantity and Amount. */
function quantitiesUnder(dated: Column[], all: Column[], below: Cells): Column[] {
  const measures = Array.from(below, (cell) => meaningsOf(textOf(cell)));
  const isMoney = dated.some((column) => shareOf(column, (text) => /\p{Sc}/u.test(text)) > 0.5);
  if (!isMoney && !dated.some(({ at }) => (measures[at]?.quantity ?? measures[at]?.amount) !== undefined)) return dated;
  const under = measures.flatMap(({ quantity: rank }, at) => {
    const column = all.findLast((other) => other.at <= at && other.header !== '') as Column;
    const isTotal = at > column?.at && below[at] === below[column.at];
    return rank !== undefined && dated.includes(column) && !isTotal ? [{ ...column, at, rank }] : [];
  });
  const message = `the columns of the dates hold money and no quantities, as ${quote(below[dated[0].at])} shows. Export the quantities.`;
  if (under.length === 0) throw new InputError({ key: 'quantityColumn', message });
  return under.filter(({ rank }) => under.every((other) => other.rank >= rank));
}

function rankOf(column: Column, meaning: Meaning, all: Column[], taken: Taken, rows: Cells[]): number | undefined {
  const { header, meanings, values } = column;
  const [rank, isEmpty] = [meanings[meaning], values.length === 0];
  const is = (pattern: RegExp): boolean => pattern.test(plainHeader(header));
  const share = (pattern: RegExp): number => shareOf(column, (text) => pattern.test(text));
  if (meaning === 'order') {
    const isOfOrder = !isOfLines(header) && all.some((other) => isOfLines(other.header));
    if (isOfOrder && is(/^(name|id|number|reference)$/)) return is(/name/) ? 0.4 : 0.5;
    const isFree = Object.keys(meanings).length === 0 && all.some((other) => 'item' in other.meanings);
    if (isFree && numbersDocuments(column)) return 4;
    const isOfKinds = share(/\d/) === 0 || 8 * new Set(values).size < values.length;
    if ((rank === 2 && share(/^\D{4,}$/) === 1) || (isOfKinds && 'kind' in meanings)) return undefined;
  }
  // A column of units is known by them, and Business Central's "No." is the item's.
  if (meaning === 'unit' && Object.keys(meanings).length === 0 && holdsUnits(values)) return 5;
  if (meaning === 'item' && header === 'No.' && taken.quantity && taken.order && share(/^\d{1,3}$/) < 0.5) return 2;
  // A Name may be the customer's. It is the item's where each code has one.
  if (meaning === 'description' && is(/^(name|title)$/) && taken.item && new Set(values).size > 1)
    return isOfItem(column, taken.item, rows) ? 3 : undefined;
  // SAP's Item is 10, 20, 30 within each order, and WooCommerce's Item # is 1, 2, 3.
  const isItemNumber = /item|line/.test(meaning) && is(/^item( no| number)?$/);
  if (isItemNumber && share(/^0*\d{1,3}$/) === 1 && share(/^0*10?$/) > 0) return 20;
  if (rank === undefined) return undefined;
  // Without a unit of sale beside it, a "Stock qty" is what is on the shelf, unless no other quantity stands on an order.
  const [isConverted, isStock] = [meaning === 'quantity' && rank === IN_STOCK_UNITS, is(/stock|inventory/)];
  if (isConverted && !taken.unit && !taken.factor && !taken.perPack)
    return !isStock ? LOOSE_QUANTITY : all.some((other) => 'order' in other.meanings) ? 9 : undefined;
  if (isConverted && isStock && isOnShelf(column, all, taken, rows)) return undefined;
  // In a shop's daily figures, what was ordered beside what was sold and is in stock went to a supplier.
  const has = (pattern: RegExp): boolean => all.some((other) => pattern.test(plainHeader(other.header)));
  const isOfShop = (): boolean => has(/^(units|qty|quantity) sold$/) && has(/^(inventory|stock)( level)?$|on hand/);
  if (meaning === 'quantity' && is(/order/) && !all.some((own) => 'order' in own.meanings) && isOfShop()) return 9;
  if (meaning === 'quantity' && isSingle(/\((.*)\)$/.exec(header)?.[1] ?? '') && holdsNumbers(column))
    return rank - 0.5;
  const isFigure = /^(price|factor|perPack|received|undone)$/.test(meaning);
  if (isEmpty && (isFigure || /^(quantity|item|order|location)$/.test(meaning))) return rank + 10;
  const tests: Partial<Record<Meaning, () => boolean>> = {
    date: () => holdsDates(column),
    time: () => shareOf(column, timeOfDay) > 0.5,
    unit: () => !holdsNumbers(column),
    to: () => all.some((from) => 'from' in from.meanings && isLeg(from, column)) || share(CUSTOMERS) > 0,
    from: () => share(/\//) > 0 || taken.to !== undefined,
    line: () => share(/\d/) === 1,
    quantity: () => share(/^[\Wx]?\d/) >= 0.6 || holdsNumbers(column),
  };
  return (tests[meaning]?.() ?? (!isFigure || holdsNumbers(column))) ? rank : undefined;
}

/** A quantity in stock units equals the one sold wherever single items were sold. */
function isOnShelf({ at }: Column, all: Column[], { unit }: Taken, rows: Cells[]): boolean {
  const sold = all.filter(({ meanings }) => (meanings.quantity ?? 0) > IN_STOCK_UNITS);
  const singles = rows.filter((row) => unit && isSingle(textOf(row[unit.at])));
  const differs = (row: Cells): boolean => sold.every((other) => Math.abs(Number(row[other.at]) - Number(row[at])) > 0);
  return sold.length > 0 && singles.filter(differs).length > singles.length / 2;
}

function noItem(candidates: Column[]): InputError {
  const message = `no header names the item. If it is one of ${listOf(candidates)}, name it with --item-column. If the log is of one item, give --item-column none.`;
  return new InputError({ key: 'itemColumn', message });
}

/** For a log with no sure quantity. `worded` are headed as one, and `unknown` hold numbers. Gives the doubt, if any. */
function settleQuantity(taken: Taken, worded: Column[], unknown: Column[]): string | undefined {
  const { amount } = taken;
  const isWhole = amount && worded.length === 0 && shareOf(amount, (text) => /^-?\d+(\.0)?$/.test(text)) > 0.95;
  if (isWhole && /^(sales|amount|value)$/i.test(amount.header)) {
    taken.quantity = amount;
    return `${listOf([amount])} was taken for the quantity. If it is money, give --quantity-column none to count each line as one item.`;
  }
  const message = `no column has both the header and the numbers of a quantity. If it is one of ${listOf([...new Set([...worded, ...unknown])])}, name it with --quantity-column. If each line is one item, give --quantity-column none.`;
  if (worded.length + unknown.length > 0) throw new InputError({ key: 'quantityColumn', message });
  const fix = 'Export the quantity too, or name it with --quantity-column.';
  return amount && `the log has amounts but no quantity, so each line counts as one item. ${fix}`;
}

/**
 * Refuses a quantity that is spread over several columns, as cases and loose items are, or sizes; and one that is loosely
 * headed and only describes its item.
 */
function checkWhole(quantity: Column, item: Column | undefined, others: Column[], rows: Cells[]): void {
  const isVague = ({ meanings, header }: Column): boolean =>
    (meanings.quantity === LOOSE_QUANTITY && !OF_PROGRESS.test(header)) || /^(stock|inventory) ?q/i.test(header);
  const isPart = (other: Column): boolean => {
    if (other.meanings.quantity === quantity.meanings.quantity && isVague(other))
      return `${other.values}` !== `${quantity.values}`;
    const isMore = (row: Cells): boolean => Number(row[other.at]) > Math.abs(Number(row[quantity.at] || 0));
    const isLoose = [other, quantity].some(({ header }) => /^(loose|broken|odd)\b/i.test(header));
    return isLoose || (/^(full |q\w+ \(?)?(cases|cartons)\)?$/i.test(other.header) && rows.some(isMore));
  };
  const describes = isVague(quantity) && item && new Set(quantity.values).size > 1 && isOfItem(quantity, item, rows);
  const parts = [quantity, ...others.filter(isPart)];
  const message = describes
    ? `${listOf([quantity])} is the same on all of an item's lines. If it is the quantity ordered, name it with --quantity-column. If each line is one item, give --quantity-column none.`
    : `${listOf(parts)} may each hold a part of the quantity. Export the whole in one column, or name the one that has it with --quantity-column.`;
  if (describes || parts.length > 1) throw new InputError({ key: 'quantityColumn', message });
}

/** Drops the columns that do not bear on the quantity that was taken. */
function settleUnits(taken: Taken, marks: Mark[], all: Column[], options: LogOptions): void {
  const { quantity } = taken;
  const rank = quantity?.meanings.quantity ?? Infinity;
  const isTyped = marks.some(({ isType, counted }) => isType || counted);
  if (quantity?.meanings.issued === undefined) delete taken.received;
  const isSigned = quantity?.values.some((text) => text.startsWith('-')) && !taken.price && !taken.customer;
  const isLedger =
    taken.received || (isSigned && all.some(({ header }) => /balance|running|(stock|qty).?after|change/i.test(header)));
  if (quantity && options.quantityColumn === undefined && isLedger && !isTyped) {
    const message = `this is a stock ledger, and no column says which issues went to customers. Export the type of each movement too. If ${listOf([quantity])} holds only sales and returns, name it with --quantity-column.`;
    throw new InputError({ key: 'quantityColumn', message });
  }
  if (!isTyped) delete taken.received;
  // "Returns" may be money, and a net quantity is without them already.
  const isMoney = taken.undone?.meanings.undone === 1 && /[.,]\d\d |\p{Sc}/u.test(`${taken.undone.values.join(' ')} `);
  const isNet = rank <= NET_QUANTITY || /\bnet\b/.test(plainHeader(quantity?.header ?? ''));
  if (isNet || isMoney || options.quantityColumn !== undefined) delete taken.undone;
  // Business Central's ledger has the document's unit beside a quantity in stock units.
  const isConverted = rank <= IN_STOCK_UNITS || marks.some(({ column }) => /^entry ?type$/i.test(column.header));
  if (isConverted && options.unitColumn === undefined)
    for (const meaning of ['unit', 'factor', 'perPack'] as const) delete taken[meaning];
}

export function headersTaken({ taken, marks, isGrouped }: Columns): LogReading['columns'] {
  const status = taken.status ?? marks.find(({ column }) => 'status' in column.meanings)?.column;
  const named = { ...taken, status };
  const headers = Object.fromEntries(ROLES.flatMap((role) => (named[role] ? [[role, nameOf(named[role])]] : [])));
  return isGrouped ? { ...headers, item: '(group headings)' } : headers;
}
