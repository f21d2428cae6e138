// Which column holds the demand, and which others bear on it.
import { InputError } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import type { LogOptions } from '../../options.js';
import { Column, listOf, type Taken } from '../column.js';
import { meaningsOf } from '../header-names.js';
import type { Mark } from '../status/marks.js';
import { isSingle } from './units.js';

/** The ranks of the headers of a quantity: in stock units, net of returns, one that only mentions a quantity, and a last resort. */
export const [IN_STOCK_UNITS, NET_QUANTITY, LOOSE_QUANTITY, LAST_QUANTITY] = [1, 2, 7, 10];
/** Such quantities follow one line on its way, and so are no parts of it. */
const OF_PROGRESS = /sale|sold|order|ship|deliver|invoic|bill|fulfil|pick|confirm|allocat|request|liefer/i;

/** How surely a column that is headed as a quantity, with this `rank`, holds the demand. */
export function quantityRank(column: Column, rank: number, all: Column[], taken: Taken): number | undefined {
  const [header, hasOrders] = [column.plain, all.some((other) => 'order' in other.meanings)];
  // Without a unit of sale beside it, a "Stock qty" is what is on the shelf, unless no other quantity stands on an order.
  const isStock = rank === IN_STOCK_UNITS && /stock|inventory/.test(header);
  if (rank === IN_STOCK_UNITS && !taken.unit && !taken.factor && !taken.perPack)
    return !isStock ? LOOSE_QUANTITY : hasOrders ? LAST_QUANTITY : undefined;
  if (isStock && taken.unit && isOnShelf(column, all, taken.unit)) return undefined;
  // In a shop's daily figures, what was ordered beside what was sold and is in stock went to a supplier.
  const has = (pattern: RegExp): boolean => all.some((other) => pattern.test(other.plain));
  const isOfShop = (): boolean => has(/^(units|qty|quantity) sold$/) && has(/^(inventory|stock)( level)?$|on hand/);
  if (/order/.test(header) && !hasOrders && isOfShop()) return LAST_QUANTITY;
  if (column.values.length === 0) return LAST_QUANTITY + rank;
  if (column.share(/^[\Wx]?\d/) < 0.6 && !column.holdsNumbers()) return undefined;
  // Of Qty (cases) and Qty (units), the second.
  return isSingle(/\((.*)\)$/.exec(column.header)?.[1] ?? '') ? rank - 0.5 : rank;
}

/** A quantity in stock units equals the one sold wherever single items were sold. */
function isOnShelf({ cells }: Column, all: Column[], unit: Column): boolean {
  const sold = all.filter(({ meanings }) => (meanings.quantity ?? 0) > IN_STOCK_UNITS);
  const singles = unit.cells.flatMap((text, row) => (isSingle(text) ? row : []));
  const differs = (row: number): boolean => sold.every((other) => Math.abs(+other.cells[row] - +cells[row]) > 0);
  return sold.length > 0 && singles.filter(differs).length > singles.length / 2;
}

/** A second row of headers may give each date several columns, such as Quantity and Amount. */
export function quantitiesUnder(dated: Column[], all: Column[], below: string[]): Column[] {
  const measures = below.map(meaningsOf);
  const isMoney = dated.some((column) => column.share(/\p{Sc}/u) > 0.5);
  if (!isMoney && !dated.some(({ at }) => (measures[at]?.quantity ?? measures[at]?.amount) !== undefined)) return dated;
  const under = measures.flatMap(({ quantity: rank }, at) => {
    const column = all.findLast((other) => other.at <= at && other.header !== '') as Column;
    const isTotal = at > column?.at && below[at] === below[column.at];
    if (rank === undefined || !dated.includes(column) || isTotal) return [];
    return { column: new Column(at, column.header, []), rank };
  });
  const message = `the columns of the dates hold money and no quantities, as ${quote(below[dated[0].at])} shows. Export the quantities.`;
  if (under.length === 0) throw new InputError({ key: 'quantityColumn', message });
  return under.filter(({ rank }) => under.every((other) => other.rank >= rank)).map(({ column }) => column);
}

/** Of the free columns, `worded` are headed as a quantity, and `unknown` hold numbers. Gives the doubt, if any. */
export function settleQuantity(taken: Taken, worded: Column[], unknown: Column[]): string | undefined {
  const { amount, quantity, item } = taken;
  if (quantity) return checkWhole(quantity, item, worded);
  const isWhole = amount && worded.length === 0 && amount.share(/^-?\d+(\.0)?$/) > 0.95;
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
function checkWhole(quantity: Column, item: Column | undefined, others: Column[]): undefined {
  const isVague = ({ meanings, header }: Column): boolean =>
    (meanings.quantity === LOOSE_QUANTITY && !OF_PROGRESS.test(header)) || /^(stock|inventory) ?q/i.test(header);
  const isPart = (other: Column): boolean => {
    if (other.meanings.quantity === quantity.meanings.quantity && isVague(other))
      return `${other.values}` !== `${quantity.values}`;
    const isMore = (text: string, row: number): boolean => +text > Math.abs(+quantity.cells[row]);
    const isLoose = [other, quantity].some(({ header }) => /^(loose|broken|odd)\b/i.test(header));
    return isLoose || (/^(full |q\w+ \(?)?(cases|cartons)\)?$/i.test(other.header) && other.cells.some(isMore));
  };
  const describes = isVague(quantity) && item && quantity.countDistinct() > 1 && quantity.isOfItem(item);
  const parts = [quantity, ...others.filter(isPart)];
  const message = describes
    ? `${listOf([quantity])} is the same on all of an item's lines. If it is the quantity ordered, name it with --quantity-column. If each line is one item, give --quantity-column none.`
    : `${listOf(parts)} may each hold a part of the quantity. Export the whole in one column, or name the one that has it with --quantity-column.`;
  if (describes || parts.length > 1) throw new InputError({ key: 'quantityColumn', message });
}

/** Drops the columns that do not bear on the quantity that was taken. */
export function settleUnits(taken: Taken, marks: Mark[], all: Column[], options: LogOptions): void {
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
  const isNet = rank <= NET_QUANTITY || /\bnet\b/.test(quantity?.plain ?? '');
  if (isNet || isMoney || options.quantityColumn !== undefined) delete taken.undone;
  // Business Central's ledger has the document's unit beside a quantity in stock units.
  const isConverted = rank <= IN_STOCK_UNITS || marks.some(({ column }) => /^entry ?type$/i.test(column.header));
  if (isConverted && options.unitColumn === undefined)
    for (const meaning of ['unit', 'factor', 'perPack'] as const) delete taken[meaning];
}
