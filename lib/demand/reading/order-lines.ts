import { type Cells, cellText, detached } from '../../input/stream/rows.js';
import { DAY_SECONDS } from '../days.js';
import { MAX_LABEL_CHARACTERS } from '../limits.js';
import type { Item, Ledger } from '../orders/ledger.js';
import { AS_ITS_ORDER, CANCELLED, NEVER, NOT_A_SALE, newLine } from '../orders/line-store.js';
import type { Reason } from '../types.js';
import { isBlank, isFee, isTicked, isTotal, mayBeTotal, type Standing, standingOf } from './cell-words.js';
import { timeOfDay } from './dates.js';
import type { Doubt, Doubts } from './doubts.js';
import type { Meaning } from './header-names.js';
import type { Layout } from './layout.js';
import { type Notation, withoutNoise } from './notation.js';

/** What the readers of rows share. */
export interface Reading {
  layout: Layout;
  notation: Notation;
  ledger: Ledger;
  doubts: Doubts;
  /** Whether a label is an item, however much it looks like a fee. */
  isItem(label: string): boolean;
  /** What an earlier pass found. */
  learned: { writesZeros: boolean };
  /** Whether a line with no price and no customer is a correction of the stock. */
  findsAdjustments: boolean;
  /** The orders that have a line without a date, away from their first line; and their times, once found. */
  strays: Map<number, number | undefined>;
}

/** The label of the one item in a log that names none. */
export const ONLY_ITEM = 'all';
const LARGEST_QUANTITY = 1e12;

/** What the last line of each item was found to say, since the next mostly says the same. */
interface LastSeen {
  item: Item;
  text?: string;
  description: number;
  isFee: boolean;
  unit?: string;
}

/** Returns the function that enters each row of a log with a line for each item ordered. */
export function orderLineReader(reading: Reading): (cells: Cells, number: number) => void {
  const { layout, notation, ledger, doubts, strays } = reading;
  const { taken, isNested } = layout;
  const reader = (meaning: Meaning): ((cells: Cells) => string) => textAt(taken[meaning]?.at);
  const [dateOf, itemOf, orderOf, customerOf] = [reader('date'), reader('item'), reader('order'), reader('customer')];
  const [descriptionOf, quantityOf, referenceOf, unitOf] = [
    reader('description'),
    reader('quantity'),
    reader('reference'),
    reader('unit'),
  ];
  const locationOf = reader('location');
  const standingIn = standingReader(reading);
  const [orderHash, customerHash] = [hasher(), hasher()];
  const isNamed = taken.description?.meanings.description === 0;
  const seen = new Map<string, LastSeen>();
  const line = newLine();
  /** The first line of the order being read. */
  const head = {
    time: undefined as number | undefined,
    order: 0,
    customer: 0,
    location: '',
    standing: NEVER as LineStanding,
  };
  let heading = '';

  const leaveOut = (reason: Reason, time?: number, doubt?: Doubt, number = 0, text = ''): void => {
    ledger.count(reason, time);
    if (doubt) doubts.add(doubt, number, text);
  };

  /** Counts a row without a date if it is no order line at all. */
  const isFurniture = (cells: Cells, date: string): boolean => {
    const texts = cells.map(cellText).filter(Boolean);
    const isItem = date === '' && itemOf(cells) !== '';
    const isSum = isItem
      ? texts.some(isTotal) ||
        (!isNested && texts.some(mayBeTotal) && !seen.has(itemOf(cells)) && !orderOf(cells) && !descriptionOf(cells))
      : texts.some(mayBeTotal);
    const isNumber = (text: string): boolean => /^[^\p{L}]*\d/u.test(text);
    const hasSale = taken.quantity
      ? isNumber(quantityOf(cells))
      : itemOf(cells) !== '' && (texts.length > 1 || date === '');
    const isBroken = date !== '' && /\d/.test(date) && texts.length > 1;
    if (!isSum && date !== taken.date?.header && (hasSale || isBroken)) return false;
    if (!isSum && texts.length === 1) heading = texts[0];
    leaveOut(isSum ? 'total' : 'heading');
    return true;
  };

  return (cells, number) => {
    const date = dateOf(cells);
    let time = date === '' ? undefined : notation.time(cells[taken.date?.at ?? 0], number);
    if (time === undefined && isFurniture(cells, date)) return;
    if (cells.length > layout.width && layout.rows.delimiter && cells.slice(layout.width).some(Boolean)) {
      head.time = time;
      return leaveOut('unreadable', time, 'extra-cells', number);
    }
    line.order = orderHash(orderOf(cells));
    line.customer = customerHash(customerOf(cells));
    let location = locationOf(cells);
    if (location === '' && (date === '' || (line.order !== 0 && line.order === head.order))) location = head.location;
    head.location = location;
    let standing = standingIn(cells, number);
    if (time !== undefined || date !== '') {
      if (time !== undefined && taken.time && time % DAY_SECONDS === 0) time += timeOfDay(cells[taken.time.at]) ?? 0;
      // Where orders have no numbers, each first line starts one.
      if (isNested && line.order === 0) line.order = -number;
      head.time = time;
      head.order = line.order;
      head.customer = line.customer;
      head.standing = standing ?? NEVER;
      if (time === undefined) return leaveOut('unreadable', undefined, 'unreadable-date', number, date);
      if (strays.size > 0 && strays.has(line.order))
        strays.set(line.order, Math.min(time, strays.get(line.order) ?? time));
    } else if (line.order !== 0 && line.order !== head.order) {
      time = strays.get(line.order);
      strays.set(line.order, time);
      standing ??= AS_ITS_ORDER;
    } else if (itemOf(cells) !== '' || descriptionOf(cells) !== '' || line.order !== 0) {
      if (!isNested && line.order === 0 && head.time !== undefined) doubts.add('date-from-above', number);
      time = head.time;
      line.order = head.order;
      line.customer ||= head.customer;
      standing ??= head.standing;
    } else return leaveOut('total');
    if (time === undefined) return leaveOut('no date', undefined, 'no-date', number);
    if (
      typeof standing === 'number' &&
      standing !== NEVER &&
      standing !== AS_ITS_ORDER &&
      date !== '' &&
      line.order !== 0
    ) {
      if (isNested || strays.size > 0) ledger.voidOrders.set(line.order, standing);
    }

    let quantity = 1;
    if (taken.quantity) {
      const read = quantityOf(cells) === '' ? 0 : notation.number(cells[taken.quantity.at]);
      if (read === undefined || Math.abs(read) > LARGEST_QUANTITY)
        return leaveOut('unreadable', time, 'unreadable-quantity', number, quantityOf(cells));
      quantity = withoutNoise(read);
    }
    const text = descriptionOf(cells);
    let label = taken.item ? itemOf(cells) : layout.isGrouped ? heading : ONLY_ITEM;
    if (label === '' && quantity !== 0 && text !== '') {
      if (!reading.isItem(text) && isFee(text, '')) return countFee(ledger, text, time);
      if (isNamed) doubts.add('item-by-name', number, text);
      if (isNamed) label = text;
    }
    if (
      quantity === 0 &&
      !taken.order &&
      label !== '' &&
      quantityOf(cells) !== '' &&
      !isTotal(label) &&
      !isFee(label, text)
    )
      ledger.addZero(ledger.item(label, location || null), time);
    if (quantity === 0) return leaveOut('no quantity', time);
    if (label === '' || label.length > MAX_LABEL_CHARACTERS) return leaveOut('no item', time, 'no-item', number);

    let last = seen.get(label);
    if (!last) {
      if (isTotal(label)) return leaveOut('total', time);
      last = { item: ledger.item(label, location || null), description: 0, isFee: false };
      seen.set(last.item.label, last);
    }
    if (taken.location) last.item = ledger.item(label, location || null);
    if (last.text !== text) {
      last.description = ledger.describe(text.slice(0, MAX_LABEL_CHARACTERS));
      last.text = detached(text);
      last.isFee = !reading.isItem(label) && isFee(label, text.slice(0, MAX_LABEL_CHARACTERS));
    }
    line.price = (taken.price && notation.price(cells[taken.price.at])) ?? Number.NaN;
    if (line.price === 0 && line.customer === 0 && reading.findsAdjustments) return leaveOut('stock adjustment', time);
    if (last.isFee) return countFee(ledger, last.item.label, time);
    if (taken.unit && unitOf(cells) !== '') {
      last.unit ??= detached(unitOf(cells).toLowerCase());
      if (last.unit !== unitOf(cells).toLowerCase()) doubts.add('mixed-units', number, `${label}, ${unitOf(cells)}`);
    }

    if (quantity < 0) doubts.add('negative', number);
    line.time = time;
    line.quantity = standing === 'return' ? -Math.abs(quantity) : quantity;
    line.description = last.description;
    line.voidFrom = standing === 'return' ? NEVER : (standing ?? (isNested ? AS_ITS_ORDER : NEVER));
    // A cancellation may be numbered after its order: C1001, 1001-R.
    line.reference =
      line.quantity > 0 ? 0 : hashOf(referenceOf(cells) || orderOf(cells).replace(/^(CN?|R|RET)[- ]?|[- ]?[CR]$/, ''));
    ledger.add(last.item, line);
  };
}

/** A line's `voidFrom`, or that it is itself a cancellation. */
type LineStanding = number | 'return';

/** Returns the function that finds what a row's statuses say. It gives undefined where they are all blank. */
function standingReader({ layout, notation }: Reading): (cells: Cells, number: number) => LineStanding | undefined {
  const { taken, statuses } = layout;
  const [cancelledOn, flagOf, kindOf] = [taken.cancelledOn, taken.cancelFlag, taken.kind].map((column) =>
    textAt(column?.at),
  );
  const values: Record<Standing, LineStanding> = {
    sale: NEVER,
    cancelled: CANCELLED,
    'not a sale': NOT_A_SALE,
    return: 'return',
  };
  const readers = [...statuses.map(({ at }) => textAt(at)), ...(taken.kind ? [kindOf] : [])].map((read) => ({
    read,
    known: new Map<string, LineStanding>(),
  }));
  return (cells, number) => {
    if (isTicked(cancelledOn(cells))) {
      const time = notation.time(cancelledOn(cells), number);
      if (time !== undefined) return Math.floor(time / DAY_SECONDS);
      // Databases write 0000-00-00 for no date.
      if (/[1-9a-z]/i.test(cancelledOn(cells))) return CANCELLED;
    }
    if (isTicked(flagOf(cells))) return CANCELLED;
    let standing: LineStanding | undefined;
    for (const { read, known } of readers) {
      const text = read(cells);
      if (text === '') continue;
      const found = known.get(text) ?? values[standingOf(text.slice(0, 100), read === kindOf)];
      if (known.size < 100 && !known.has(text)) known.set(detached(text), found);
      if (standing === undefined || standing === NEVER) standing = found;
    }
    return standing;
  };
}

export function textAt(at: number | undefined): (cells: Cells) => string {
  if (at === undefined) return () => '';
  return (cells) => {
    const text = cellText(cells[at]);
    return isBlank(text) ? '' : text;
  };
}

function countFee(ledger: Ledger, name: string, time: number): void {
  ledger.count('fee', time);
  const [day, first] = [Math.floor(time / DAY_SECONDS), ledger.fees.get(name)];
  if (first === undefined ? ledger.fees.size < 1000 : day < first) ledger.fees.set(detached(name), day);
}

/** 52 bits from two multiplicative hashes, or 0 for no text. Only those of one item's lines are ever compared. */
function hashOf(text: string): number {
  if (text === '') return 0;
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ text.charCodeAt(at), 0x5bd1e995);
    high ^= high >>> 15;
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0) + 1;
}

function hasher(): (text: string) => number {
  let [last, hash] = ['', 0];
  return (text) => {
    if (text !== last) hash = hashOf(text);
    last = text;
    return hash;
  };
}
