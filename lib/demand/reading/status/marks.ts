// The columns that say whether a line is demand.
import { booleanIn } from '../../../input/booleans.js';
import { type Cells, textOf } from '../../../input/rows.js';
import { readingsOf } from '../../../input/table/cell-number.js';
import { groupBy } from '../../../math/group-by.js';
import { meanOf } from '../../../math/sums.js';
import type { LogOptions } from '../../options.js';
import { isTicked, textAt } from '../cell-words.js';
import { Column, namedColumn, type Taken } from '../column.js';
import { DESCRIBED, isOfLines, plainWords } from '../header-names.js';
import { OF_STOCK, rulesOut, senseOf, spelledOut } from './words.js';

export interface Mark {
  column: Column;
  /** It gives the type of the document, and not its status. */
  isType: boolean;
  /** When an unknown value stops the reading. A column that may describe the item must vary between its lines. */
  asks: 'always' | 'if it varies' | 'never';
  read(cells: Cells): string;
  wordsOf(value: string): string;
  /** The values that `--count` names, in lower case and between commas. */
  counted?: string;
}

export const CUSTOMERS = /(^|\/)(customers?|kunden?|clients?|client[ei]s?|klant(en)?)$/i;
const NUMBER_PREFIX = /(?<=^|^[A-Z]{3}-|^[A-Z]\w{1,4}\/)((MAT-)?[A-Z]{2,4}|[A-Z][a-z]+( [A-Za-z]+)?)(?=[-/ _#]*\d)/;
const OF_SALES = /^(S?INV|SO|ORD|DN|SI|FA|RE|OUT|Invoice|Sales Order)$/;
/** Values that show what their column is, whatever its header. */
const OF_DOCUMENTS = /^(sales?|sold|(sales )?(order|invoice|receipt|shipment)|delivery note|credit (note|memo))$/i;
const OF_STATUSES = /cancel|quot|^(returned|return|void(ed)?|shipped|delivered|confirmed|completed?)$/i;
const isOfReturn = ({ header }: Column): boolean => /^(return|refund)(ed)?.?(reason|at|date)$/i.test(header);
const OF_OTHER_THINGS = /pay|paid.?(by|with|via)|method|term|mail|sms|sync|subscri/i;
const STRUCK_OUT = /^\W*(order )?(cancell?ed|void(ed)?)\b/i;
const IS_DESCRIBED = new RegExp(DESCRIBED, 'i');
const FEW_VALUES = 12;
const DIRECTION = /^(i|o|in|out|e|s|(ein|aus|zu|ab)gang|entr\S+|sortie|sa[lí]i?da|uscita|receipt|issue|\+)$/i;

/** `free` are the columns that have no other role. */
export function marksOf(all: Column[], free: Column[], taken: Taken, options: LogOptions): Mark[] {
  const marks = options.statusColumn === 'none' ? [] : foundMarks(all, free, taken);
  for (const given of [options.count ?? []].flat()) {
    const [header, values] = given.split(/=(.*)/s);
    const column = namedColumn(all, 'count', header) as Column;
    const mark = marks.find((other) => other.column === column) ?? markOf(column, true, 'never');
    if (!marks.includes(mark)) marks.push(mark);
    mark.counted = (mark.counted ?? '') + asListed(values);
  }
  return marks;
}

function foundMarks(all: Column[], free: Column[], taken: Taken): Mark[] {
  const { status, from, to, order, quantity, undone } = taken;
  const hasAddresses = all.some(({ header }) => /city|zip|postal|country|address/i.test(header));
  // A State may be Oregon.
  const isState = (column: Column): boolean =>
    isTelling(column, /./, false) || (!hasAddresses && !/^state$/i.test(column.header));
  const isStatus = (column: Column): boolean =>
    (column.meanings.status ?? 2) < 2 || (column.meanings.status === 3 && isState(column));
  const statuses = status ? [status] : free.filter(isStatus);
  const asks = status ? undefined : statuses.length > 0 ? 'never' : 'if it varies';
  const marks = [
    ...statuses.map((own) => markOf(own, isTelling(own, OF_DOCUMENTS, true) && !('status' in own.meanings), 'always')),
    ...free.flatMap((column) => (statuses.includes(column) ? [] : (otherMarkOf(column, asks) ?? []))),
  ];
  // Beside a column of the orders' numbers, another may number each order, delivery and invoice.
  const named = all.filter((own) => 'order' in own.meanings && !/order/i.test(own.header) && own.cells.every(Boolean));
  const numbers = order && (named.find(numbersSales) ?? order);
  if (to) {
    // A ledger of moves says only where the goods went. Beside customers, Odoo's paths and the places that goods leave are the firm's own.
    const back = 'back from customers';
    const hasCustomers = to.values.some((place) => CUSTOMERS.test(place));
    const isOwn = (place: string): unknown =>
      rulesOut(place) || (hasCustomers && (place.includes('/') || from?.values.includes(place)));
    const wordsOf = (place: string): string =>
      CUSTOMERS.test(place) ? 'sale' : place === back ? 'return' : isOwn(place) ? 'transfer' : '?';
    const read = (cells: Cells): string => (CUSTOMERS.test(textAt(cells, from)) ? back : textAt(cells, to));
    marks.push({ ...markOf(to, true, 'always', wordsOf), read });
  } else if (numbers && !marks.some(({ isType }) => isType) && numbersDocuments(numbers)) {
    const { wordsOf } = markOf(new Column(numbers.at, numbers.header, numbers.cells.map(prefixOf)), true, 'always');
    marks.push({ ...markOf(numbers, true, 'always', wordsOf), read: (cells) => prefixOf(textAt(cells, numbers)) });
  } else if (quantity && !taken.price && !taken.customer && !marks.some(({ isType }) => isType)) {
    const unread = free.filter((own) => own.hasNoMeaning() && !marks.some((mark) => mark.column === own));
    const moves = unread.filter((own) => !IS_DESCRIBED.test(own.header) && tellsMovement(own, quantity));
    marks.push(...moves.map((column) => markOf(column, true, 'if it varies')));
  }
  // Where nothing else shows a return, a line with a reason for one may be the return, or the sale that came back.
  const isShown = marks[0] ?? undone ?? quantity?.values.find((text) => text.startsWith('-'));
  return isShown ? marks : free.filter(isOfReturn).map((column) => markOf(column, false, 'always', () => '?'));
}

const prefixOf = (number: string): string => NUMBER_PREFIX.exec(number)?.[0] ?? '';
const numbersSales = (column: Column): boolean => column.share((value) => OF_SALES.test(prefixOf(value))) > 0.3;

/** Documents have their type in their numbers where many are such as INV-1, or where one number has several prefixes. */
export function numbersDocuments(column: Column): boolean {
  const numbers = [...new Set(column.values.filter(prefixOf))];
  const digits = new Set(numbers.map((number) => number.replace(/^\D+/, '')));
  const isChain = numbers.length > 0.3 * column.values.length && digits.size < 0.7 * numbers.length;
  return isChain || numbersSales(column);
}

/** In a ledger of moves, a place that goods go to is one that they come from. */
export const isLeg = (from: Column, to: Column): boolean =>
  from !== to && to.values.some((place) => /^\p{L}/u.test(place) && from.values.includes(place));

/** Whatever its words, a ledger's column of types gives itself away: goods come in far larger lots than they go out. */
function tellsMovement({ cells, values }: Column, quantity: Column): boolean {
  const groups = [...groupBy(cells.keys(), (row) => cells[row]).values()].filter(({ length }) => length > 1);
  const sizes = groups.map((rows) => meanOf(rows.map((row) => Math.abs(Number.parseFloat(quantity.cells[row])) || 0)));
  const isFew = new Set(values).size <= FEW_VALUES && values.length > cells.length / 2 && !values.some(readingsOf);
  return isFew && (values.every((value) => DIRECTION.test(value)) || Math.max(...sizes) > 3 * Math.min(...sizes));
}

function markOf(column: Column, isType: boolean, asks: Mark['asks'], wordsOf?: Mark['wordsOf']): Mark {
  const spelled = (value: string): string => spelledOut(value, column.header, isType, column.values);
  return { column, isType, asks, read: (cells) => textAt(cells, column), wordsOf: wordsOf ?? spelled };
}

/** Whether a column has such a value, and is otherwise mostly understood. */
function isTelling(column: Column, values: RegExp, isType: boolean): boolean {
  const { wordsOf } = markOf(column, isType, 'never');
  const isKnown = (value: string): boolean => senseOf(wordsOf(value), isType) !== 'unknown';
  return column.values.some((value) => values.test(value)) && column.share(isKnown) >= 0.5;
}

/** For a column that is not the main status. `asks` is for a further status, and undefined where none is wanted. */
function otherMarkOf(column: Column, asks?: Mark['asks']): Mark | undefined {
  const { header, meanings } = column;
  const said = column.plain.replace(/^is | flag$/g, '');
  const isFlag = column.share((value) => booleanIn(value) === undefined) === 0;
  const undoes = /^(?!.*(s|able)$)(return|refund|cancel|void|delete|credit note|quot|draft|test|storn)\w*$/.test(said);
  const ticked = 'rejection' in meanings ? 'cancelled' : isFlag && undoes && said;
  const [yes, no] = isFlag && /^(confirmed|approved|valid)$/.test(said) ? [said, '?'] : [ticked, 'open'];
  // Elsewhere "false" stands for an empty cell.
  const read = (cells: Cells): string => textOf(cells[column.at]);
  if (yes) return { ...markOf(column, false, 'always', (value) => (isTicked(value) ? yes : no)), read };
  if (meanings.kind === 0) return markOf(column, true, 'always');
  if (meanings.status === 2) return asks && !isOfLines(header) ? markOf(column, false, asks) : undefined;
  const isFree =
    Object.keys(meanings).every((meaning) => ['kind', 'order'].includes(meaning)) && !OF_OTHER_THINGS.test(header);
  // Sales may be a department, unless another of its values is no demand.
  const isDescribed = IS_DESCRIBED.test(said);
  const isNoSale = (value: string): boolean => !/demand|unknown/.test(senseOf(plainWords(value), true));
  const isType = isFree && isTelling(column, OF_DOCUMENTS, true) && (!isDescribed || column.values.some(isNoSale));
  if (isType) return markOf(column, true, 'always');
  // Whatever its header, a column of few values is a status if one of them is no demand.
  const isFew = column.countDistinct() <= FEW_VALUES && !isDescribed;
  const isStatus = (): boolean => (isFew && column.values.some(rulesOut)) || isTelling(column, OF_STATUSES, false);
  if (meanings.kind === undefined && isFree && asks && isStatus()) return markOf(column, false, asks);
  const remark = (cells: Cells): string => (STRUCK_OUT.test(textAt(cells, column)) ? 'cancelled' : '');
  const strikes = /^(note|comment|remark|memo)s?$/.test(said) && column.share(STRUCK_OUT) > 0;
  if (meanings.kind === undefined)
    return strikes ? { ...markOf(column, false, 'always', () => '?'), read: remark } : undefined;
  // The type of an item may be Inventory or Assembly, which among documents would be no sale.
  const { wordsOf } = markOf(column, true, 'never');
  const isOfLedger = column.values.some((value) => OF_DOCUMENTS.test(wordsOf(value)) || value === 'Item');
  const unlessOfStock = (value: string): string => (OF_STOCK.test(wordsOf(value)) ? '?' : wordsOf(value));
  return markOf(column, true, 'if it varies', isOfLedger ? wordsOf : unlessOfStock);
}

/** So that one list is found in another, even where a value has a comma of its own. */
export const asListed = (values: string): string => `,${values.toLowerCase()},`.replace(/\s*,\s*/g, ',');
