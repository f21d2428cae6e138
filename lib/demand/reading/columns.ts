import { type Cells, textOf } from '../../input/rows.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import type { LogOptions } from '../options.js';
import { type LogReading, ROLES, type Role } from '../types.js';
import { mayBeTotal } from './cell-words.js';
import { type Column, listOf, namedColumn, type Taken } from './column.js';
import { dateReadings, isPlainDate, timeOfDay } from './dates.js';
import { isOfLines, type Meaning, OF_KIND, QUANTITY_WORD } from './header-names.js';
import { LOOSE_QUANTITY, quantitiesUnder, quantityRank, settleQuantity, settleUnits } from './lines/quantity-column.js';
import { holdsUnits } from './lines/units.js';
import { CUSTOMERS, isLeg, type Mark, marksOf, numbersDocuments } from './status/marks.js';

export interface Columns {
  layout: LogReading['layout'];
  taken: Taken;
  marks: Mark[];
  /** The column for each item or for each date, in those layouts. */
  across: Column[];
  /** These tell apart the items that have one name, such as a size. */
  variants: Column[];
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
  'date unit factor perPack received quantity order item line to from location time customer description variant productType price cancelledOn undone reference amount';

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
    const fits = free().map((column) => ({ column, rank: rankOf(column, meaning, all, taken) ?? Infinity }));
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
  const marks = marksOf(all, free(), taken, options);
  const chosen = { taken, marks, across: [], variants: [], isNested, isGrouped: false, otherQuantities: [], warnings };
  const isMark = (column: Column): boolean => marks.some((mark) => mark.column === column);
  const isUnknown = (column: Column): boolean => column.hasNoMeaning() && !column.holdsDates();
  const unknown = (): Column[] => free().filter((own) => own.header && own.values[0] && !isMark(own) && isUnknown(own));
  const holdsTotals = (column: Column): boolean => column.holdsNumbers() || column.values.length === 0;
  const table = (layout: Columns['layout'], named: Taken, across: Column[]): Columns => {
    const roles = Object.entries(named).filter(([role, own]) => own && (role === 'item' || own !== named.item));
    return { ...chosen, layout, taken: Object.fromEntries(roles), across, warnings: [] };
  };

  const { location, description, unit, perPack } = taken;
  const dated = all.filter((column) => column !== taken.item && isPlainDate(column.header));
  if (dated.filter(holdsTotals).length > (taken.date ? 2 : 0) && options.dateColumn === undefined) {
    const names = all.filter((column) => column.at < dated[0].at && column.values.length > 0 && column !== location);
    const [item, others] = [taken.item ?? description, unknown().filter((column) => names.includes(column))];
    if (!item && others.length > 1) throw noItem(names);
    const repeats = item && item.countDistinct() < 0.8 * item.values.length;
    if (isOpen('location') && marks.length === 0 && others.length > 0 && repeats) {
      const message = `items stand in several rows. If ${listOf(others)} tells where, name it with --location-column, and if it tells what a row holds, name the quantities with --count. To add the rows up, give --location-column none.`;
      throw new InputError({ key: 'locationColumn', message });
    }
    const named = { item: item ?? names[0] ?? all[0], location, description, unit, perPack };
    return table('date columns', named, quantitiesUnder(dated, all, Array.from(rows[0] ?? [], textOf)));
  }
  const [date, ...rivals] = taken.date ? [taken.date] : free().filter((own) => own.holdsDates());
  const fault = date ? `${listOf([date, ...rivals])} all hold dates` : `none of ${listOf(all)} holds dates`;
  const message = `${fault}. Name the date of the order with --date-column.`;
  if (!date || rivals.length > 0) throw new InputError({ key: 'dateColumn', message });
  taken.date = date;
  const loose = all.filter(({ meanings }) => (meanings.quantity ?? 0) >= LOOSE_QUANTITY);
  const hasQuantity = !isOpen('quantity') && (options.quantityColumn !== undefined || loose.length < 2);
  // A table with a column for each item has each date once.
  const dates = rows.flatMap((row) => (dateReadings(row[date.at]) ? `${row[date.at]} ${row[location?.at ?? -1]}` : []));
  const isOfTotals = new Set(dates).size >= 0.6 * dates.length && !taken.order && !taken.customer && !description;
  const hasItemColumns = [...unknown(), ...loose].length > 0 && unknown().every((own) => own.holdsNumbers());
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
  if (taken.item && !options.itemColumn && taken.item.share(/^\d+ ?[×x] +\p{L}/u) > 0.9) {
    throw severalItems(`${listOf([taken.item])} lists an order's items with their quantities`);
  }
  const worded = (): Column[] => free().filter((own) => QUANTITY_WORD.test(own.plain) && own.values[0]);
  const unheaded = unknown().filter((own) => own.holdsNumbers());
  if (options.quantityColumn === undefined) doubt(settleQuantity(taken, worded(), unheaded));
  const variants = all.filter((own) => own === taken.variant || (OF_KIND.test(own.header) && own !== taken.unit));
  settleUnits(taken, marks, all, options);
  return { ...chosen, layout: 'lines', isGrouped, variants, otherQuantities: worded().map(({ name }) => name) };
}

function rankOf(column: Column, meaning: Meaning, all: Column[], taken: Taken): number | undefined {
  const { header, plain, meanings, values } = column;
  const [rank, isEmpty] = [meanings[meaning], values.length === 0];
  if (meaning === 'order') {
    const isOfOrder = /^(name|id|number|reference)$/.test(plain) && !isOfLines(header);
    if (isOfOrder && all.some((other) => isOfLines(other.header))) return plain === 'name' ? 0.4 : 0.5;
    if (column.hasNoMeaning() && numbersDocuments(column) && all.some((other) => 'item' in other.meanings)) return 4;
    if (rank === undefined) return undefined;
    const isOfKinds =
      column.share(/\d/) === 0 || (column.share(/.{4}/) === 0 && 8 * column.countDistinct() < values.length);
    if ((rank === 2 && column.share(/^\D{4,}$/) === 1) || (isOfKinds && 'kind' in meanings)) return undefined;
  }
  // A column of units is known by them, and Business Central's "No." is the item's.
  const isOfLine = (): boolean =>
    !all.some((item) => item !== column && 'item' in item.meanings && column.isOfItem(item));
  const mayBeUnit = meaning === 'unit' && (column.hasNoMeaning() || ('variant' in meanings && isOfLine()));
  if (mayBeUnit && holdsUnits(values)) return 5;
  if (meaning === 'item' && header === 'No.' && taken.quantity && taken.order && column.share(/^\d{1,3}$/) < 0.5)
    return 2;
  if (meaning === 'description' && /^(name|title)$/.test(plain) && taken.item)
    return namesItems(column, taken.item) ? 3 : undefined;
  // SAP's Item is 10, 20, 30 within each order, and WooCommerce's Item # is 1, 2, 3.
  const isItemNumber = /item|line/.test(meaning) && /^item( no| number)?$/.test(plain);
  if (isItemNumber && column.share(/^0*\d{1,3}$/) === 1 && column.share(/^0*10?$/) > 0) return 20;
  if (rank === undefined) return undefined;
  if (meaning === 'quantity') return quantityRank(column, rank, all, taken);
  const isFigure = /^(price|factor|perPack|received|undone)$/.test(meaning);
  if (isEmpty && (isFigure || /^(item|order|location)$/.test(meaning))) return rank + 10;
  const tests: Partial<Record<Meaning, () => boolean>> = {
    date: () => column.holdsDates(),
    time: () => column.share(timeOfDay) > 0.5,
    unit: () => !column.holdsNumbers(),
    to: () => all.some((from) => 'from' in from.meanings && isLeg(from, column)) || column.share(CUSTOMERS) > 0,
    from: () => column.share(/\//) > 0 || taken.to !== undefined,
    productType: () => values.includes('configurable'),
    line: () => column.share(/\d/) === 1,
  };
  return (tests[meaning]?.() ?? (!isFigure || column.holdsNumbers())) ? rank : undefined;
}

/** A Name is mostly the customer's. It is the item's where each code has one, and lines without a code have others. */
function namesItems(column: Column, item: Column): boolean {
  const coded = new Set(column.cells.filter((_, row) => item.cells[row]));
  const bare = column.cells.filter((name, row) => name && !item.cells[row]);
  return bare.length > 1 && !bare.some((name) => coded.has(name)) && column.isOfItem(item);
}

function noItem(candidates: Column[]): InputError {
  const message = `no header names the item. If it is one of ${listOf(candidates)}, name it with --item-column. If the log is of one item, give --item-column none.`;
  return new InputError({ key: 'itemColumn', message });
}

export function headersTaken({ taken, marks, isGrouped }: Columns): LogReading['columns'] {
  const status = taken.status ?? marks.find(({ column }) => 'status' in column.meanings)?.column;
  const named = { ...taken, status };
  const headers = Object.fromEntries(ROLES.flatMap((role) => (named[role] ? [[role, named[role].name]] : [])));
  return isGrouped ? { ...headers, item: '(group headings)' } : headers;
}
