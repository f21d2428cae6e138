import { type Cells, cellText } from '../../../input/stream/rows.js';
import { DAY_SECONDS } from '../../days.js';
import { MAX_LABEL_CHARACTERS } from '../../limits.js';
import { countsIn } from '../../orders/ledger.js';
import { AS_ITS_ORDER, CANCELLED, hashOf, NEVER, NOT_A_SALE, newLine } from '../../orders/line-store.js';
import type { Reason } from '../../types.js';
import { isFee, isTicked, isTotal, mayBeTotal, textAt } from '../cell-words.js';
import { timeOfDay } from '../dates.js';
import type { Doubt } from '../doubts.js';
import type { Layout } from '../layout.js';
import type { Pass, RowReader } from '../pass.js';
import type { Verdict } from '../status/statuses.js';
import { FollowUps } from './follow-ups.js';
import { Labels, ONLY_ITEM } from './labels.js';
import { Overlaps } from './overlaps.js';
import { Quantities } from './quantities.js';

/** Where more lines than this have no price and no customer, those columns are simply not filled in. */
const MOST_ADJUSTMENTS = 0.2;
const STANDS: Verdict = { voidFrom: NEVER, isReturn: false, isSale: false, stage: -1 };
const AS_ITS_FIRST_LINE: Verdict = { ...STANDS, voidFrom: AS_ITS_ORDER };

/** Reads a log with a line for each item ordered. */
export function orderLineReader(
  { taken, marks, isNested, isGrouped, isNamed, width, rows }: Layout,
  keepFees = false,
): RowReader {
  const [dateOf, itemOf, orderOf, customerOf, locationOf, descriptionOf, variantOf, quantityOf, referenceOf] = (
    ['date', 'item', 'order', 'customer', 'location', 'description', 'variant', 'quantity', 'reference'] as const
  ).map((meaning) => textAt(taken[meaning]));
  const cancelledOn = textAt(taken.cancelledOn);
  const [labels, followUps] = [new Labels(), new FollowUps()];
  const overlaps = new Overlaps(taken.order ? 'numbered' : 'bare');
  /** The orders that have a line without a date, away from their first line; and their times, once found. */
  const strays = new Map<number, number | undefined>();
  let straysSought = 0;
  /** Whether a line with no price and no customer is a correction of the stock. */
  let findsAdjustments = !keepFees && !isNested && taken.customer !== undefined;
  /** A stock ledger writes its sales below 0. `balance` is the sales above 0 less those below. */
  const signs = { ofSales: 1, balance: 0 };

  function start(pass: Pass): (cells: Cells, number: number) => void {
    const { notation, ledger, doubts, statuses } = pass;
    const quantities = new Quantities(pass);
    const [orderHash, customerHash] = [hasher(), hasher()];
    const line = newLine();
    /** The first line of the order being read. */
    const head = { time: undefined as number | undefined, order: 0, customer: 0, location: '', verdict: STANDS };
    let [heading, row]: [string, Cells] = ['', []];
    const rowText = (): string =>
      row.filter((_, at) => !marks.some(({ column, isType }) => column.at === at && !isType)).join('\0');
    labels.start();
    signs.balance = 0;
    overlaps.start();
    followUps.start();

    const leaveOut = (reason: Reason, time?: number, doubt?: Doubt, number = 0, text = ''): undefined => {
      ledger.count(reason, time);
      if (doubt) doubts.add(doubt, number, text);
    };

    const leaveFee = (name: string, time: number): undefined => void ledger.countFee(name, time);

    /** Counts a row without a date if it is no order line at all. */
    const isFurniture = (cells: Cells, date: string): boolean => {
      const texts = cells.map(cellText).filter(Boolean);
      const isSum =
        date === '' && itemOf(cells) !== ''
          ? texts.some(isTotal) ||
            (!isNested &&
              texts.some(mayBeTotal) &&
              !labels.seen.has(itemOf(cells)) &&
              !orderOf(cells) &&
              !descriptionOf(cells))
          : texts.some(mayBeTotal);
      const hasSale = taken.quantity
        ? /^[^\p{L}]*\d/u.test(quantityOf(cells))
        : itemOf(cells) !== '' && (texts.length > 1 || date === '');
      if (!isSum && (hasSale || (/\d/.test(date) && texts.length > 1))) return false;
      if (!isSum && texts.length === 1) heading = texts[0];
      leaveOut(isSum ? 'total' : 'heading');
      return true;
    };

    /** What the row's statuses and date of cancellation say, if anything. */
    const judge = (cells: Cells, number: number, mayFollow: boolean): Verdict | undefined => {
      const verdict = statuses.judge(cells, mayFollow);
      const on = cancelledOn(cells);
      // Databases write 0000-00-00 for no date.
      if (!isTicked(on) || !/[1-9a-z]/i.test(on)) return verdict;
      const time = notation.time(on, number);
      return { ...(verdict ?? STANDS), voidFrom: time === undefined ? CANCELLED : Math.floor(time / DAY_SECONDS) };
    };

    /** Finds the row's order, and from it whatever the row leaves blank. */
    const enter = (cells: Cells, number: number): undefined => {
      const date = dateOf(cells);
      let time = date === '' ? undefined : notation.time(cells[taken.date?.at ?? 0], number);
      if (time === undefined && isFurniture(cells, date)) return;
      if (cells.length > width && rows.delimiter && cells.slice(width).some(Boolean)) {
        head.time = time;
        return leaveOut('unreadable', time, 'extra-cells', number);
      }
      line.order = orderHash(orderOf(cells));
      line.customer = customerHash(customerOf(cells));
      const follows = line.order === 0 ? date === '' : line.order === head.order;
      let verdict = judge(cells, number, follows || isNested || date === '');
      head.location = locationOf(cells) || (follows ? head.location : '');
      if (date !== '') {
        if (time !== undefined && taken.time && time % DAY_SECONDS === 0) time += timeOfDay(cells[taken.time.at]) ?? 0;
        // Where orders have no numbers, each first line starts one.
        if (isNested && line.order === 0) line.order = -number;
        if (verdict && verdict.voidFrom !== NEVER && line.order !== 0 && (isNested || strays.size > 0))
          ledger.voidOrders.set(line.order, verdict.voidFrom);
        verdict ??= follows && (isNested || marks.length > 0) ? head.verdict : isNested ? AS_ITS_FIRST_LINE : STANDS;
        head.time = time;
        head.order = line.order;
        head.customer = line.customer;
        head.verdict = verdict;
        if (time === undefined) return leaveOut('unreadable', undefined, 'unreadable-date', number, date);
        if (strays.size > 0 && strays.has(line.order))
          strays.set(line.order, Math.min(time, strays.get(line.order) ?? time));
      } else if (!follows) {
        time = strays.get(line.order);
        strays.set(line.order, time);
      } else if (itemOf(cells) !== '' || descriptionOf(cells) !== '' || line.order !== 0) {
        if (!isNested && line.order === 0 && head.time !== undefined) doubts.add('date-from-above', number);
        time = head.time;
        line.order = head.order;
        line.customer ||= head.customer;
        if (!verdict || head.verdict.voidFrom !== NEVER) verdict = head.verdict;
      } else return leaveOut('total');
      if (time === undefined) return leaveOut('no date', undefined, 'no-date', number);
      line.time = time;
      enterItem(cells, number, verdict ?? AS_ITS_FIRST_LINE);
    };

    const enterItem = (cells: Cells, number: number, verdict: Verdict): undefined => {
      const { time } = line;
      const quantity = quantities.read(cells);
      if (quantity === undefined) return leaveOut('unreadable', time, 'unreadable-quantity', number, quantityOf(cells));
      // A receipt or a quotation neither lengthens the log nor names an item.
      if (
        verdict.voidFrom === NOT_A_SALE ||
        (verdict.isReturn && verdict.voidFrom >= CANCELLED && verdict.voidFrom !== NEVER)
      )
        return leaveOut('not a sale', time);
      const variant = variantOf(cells);
      const suffix = variant === '' || /^(regular|default( title)?)$/i.test(variant) ? '' : ` - ${variant}`;
      let text = descriptionOf(cells);
      let label = taken.item ? itemOf(cells) : isGrouped ? heading : ONLY_ITEM;
      if (suffix && isNamed && label !== '') label += suffix;
      else if (suffix && text !== '') text += suffix;
      if (label === '' && quantity !== 0 && text !== '') {
        if (!pass.isItem(text) && isFee(text, '')) return leaveFee(text, time);
        label = labels.labelOf(text, taken.description?.meanings.description === 1);
        if (label === text) doubts.add('item-by-name', number, text);
      }
      const isLabel = label !== '' && label.length <= MAX_LABEL_CHARACTERS;
      if (quantity === 0 && (taken.order || !isLabel))
        return leaveOut(cells.filter(Boolean).length === 1 ? 'heading' : 'no quantity', time);
      if (!isLabel) return leaveOut('no item', time, 'no-item', number);

      const last = labels.enter(pass, label, head.location || null, text);
      if (!last) return leaveOut('total', time);
      const price = (taken.price && notation.price(cells[taken.price.at])) ?? Number.NaN;
      if (quantity === 0) {
        if (!last.isFee) ledger.addEmpty(last.item, time, cellText(cells[taken.quantity?.at ?? 0]));
        return leaveOut('no quantity', time);
      }
      if (price === 0 && line.customer === 0 && findsAdjustments && !verdict.isSale)
        return leaveOut('stock adjustment', time);
      if (last.isFee) return leaveFee(last.item.label, time);

      const isReturn = verdict.isReturn || (signs.ofSales > 0 && !taken.received && quantities.isCredit(cells));
      const stands = verdict.voidFrom === NEVER || verdict.voidFrom === AS_ITS_ORDER;
      if (verdict.isSale && !verdict.isReturn) signs.balance += Math.sign(quantity);
      line.quantity = isReturn ? -Math.abs(quantity) : signs.ofSales * quantity;
      row = cells;
      if (overlaps.isRepeat(last.item.id, line, pass.part, stands ? rowText : undefined))
        return leaveOut('repeated', time);
      if (taken.quantity && verdict.voidFrom !== CANCELLED) last.unit = quantities.check(last.unit, label, number);
      if (verdict.watched && verdict.voidFrom !== CANCELLED) statuses.use(verdict, label);
      if (stands && verdict.stage >= 0)
        line.quantity = followUps.beyond(verdict, last.id, line.customer, line.quantity);
      if (line.quantity === 0) return leaveOut('counted with its order', time);
      if (signs.ofSales * quantity < 0 && !verdict.isReturn) doubts.add('negative', number);
      line.price = quantities.unit ? price / quantities.unit.factor : price;
      line.description = last.description;
      line.voidFrom = verdict.voidFrom;
      // A cancellation may be numbered after its order: C1001, 1001-R.
      line.reference =
        line.quantity > 0
          ? 0
          : hashOf(referenceOf(cells) || orderOf(cells).replace(/^(CN?|R|RET)[- ]?|[- ]?[CR]$/, ''));
      ledger.add(last.item, line);
    };
    return enter;
  }

  /** One thing is settled at a time, since each depends on those before it. */
  function needsPass({ ledger, doubts }: Pass, lines: number): boolean {
    // The first pass finds the strays, the second their orders' dates, and the third gives them those.
    if (strays.size > 0 && ++straysSought <= (straysSought === 1 || [...strays.values()].some(Boolean) ? 2 : 1))
      return true;
    if (
      (countsIn(ledger, { first: 0, end: Infinity })['stock adjustment'] ?? 0) > Math.max(2, MOST_ADJUSTMENTS * lines)
    ) {
      findsAdjustments = false;
      return true;
    }
    if (signs.ofSales > 0 && signs.balance < 0) {
      signs.ofSales = -1;
      return true;
    }
    const isLedger = signs.ofSales < 0 || taken.received !== undefined;
    if (labels.needsPass() || overlaps.needsPass(taken.quantity !== undefined) || followUps.needsPass(isLedger))
      return true;
    doubts.others.push(...overlaps.warnings);
    return false;
  }

  return { start, needsPass, needsRows: () => overlaps.needsRows };
}

function hasher(): (text: string) => number {
  let [last, hash] = ['', 0];
  return (text) => {
    if (text !== last) hash = hashOf(text);
    last = text;
    return hash;
  };
}
