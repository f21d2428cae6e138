import { type Cells, detached, type RowVisitor, textOf } from '../../../input/rows.js';
import { sumOf } from '../../../math/sums.js';
import { DAY_SECONDS } from '../../days.js';
import { MAX_LABEL_CHARACTERS } from '../../limits.js';
import { countsIn } from '../../orders/ledger.js';
import { AS_ITS_ORDER, CANCELLED, hashOf, NEVER, NOT_A_SALE, newLine } from '../../orders/line-store.js';
import { isFee, isTicked, isTotal, mayBeTotal, textAt } from '../cell-words.js';
import { timeOfDay } from '../dates.js';
import type { Layout } from '../layout.js';
import { ReadAgain, withoutNoise } from '../notation.js';
import type { Pass, Step } from '../pass.js';
import type { Verdict } from '../status/statuses.js';
import { type Beyond, findFollowUps } from './follow-ups.js';
import { Labels, ONLY_ITEM } from './labels.js';
import { findOverlaps } from './overlaps.js';
import { Quantities } from './quantities.js';
import { rowsOfLines } from './rows-of-lines.js';

/** Where more lines than this have no price and no customer, those columns are simply not filled in. */
const MOST_ADJUSTMENTS = 0.2;
/** A cancellation may be numbered after its order: C1001, 1001-R. */
const CANCELLATION_MARK = /^(CN?|R|RET)[- ]?|[- ]?[CR]$/;
const NO_VARIANT = /^(regular|default( title)?)?$/i;
const STANDS: Verdict = { voidFrom: NEVER, isReturn: false, isSale: false, stage: -1 };
const AS_ITS_FIRST_LINE: Verdict = { ...STANDS, voidFrom: AS_ITS_ORDER };

/** Reads a log with a line for each item ordered. */
export function readLines(layout: Layout, keepFees = false): (pass: Pass) => Step<RowVisitor> {
  const { taken, marks, isNested, isGrouped, variants, headers, rows } = layout;
  /** The item's column has names, which variants share, and not codes. */
  const isNamed = taken.item?.meanings.description !== undefined;
  /** A later line of an order may leave its status blank. A reason for rejecting a line is that line's alone. */
  const hasStatus = marks.some(({ column }) => !('rejection' in column.meanings));
  /** A size or a colour may only describe its item, until one item has had two. */
  let [hasVariants, suffixes] = [taken.variant !== undefined, new Map<string, string>()];
  let names: Map<string, string> | undefined;
  let startOverlaps = findOverlaps;
  let startFollowUps = (_: Pass): Step<Beyond> => findFollowUps(signs.includes(-1) || taken.received !== undefined);
  /** The orders that have a line without a date, away from their first line; and their times, once found. */
  const strays = new Map<number, number | undefined>();
  let straysSought = 0;
  /** Whether a line with no price and no customer is a correction of the stock. */
  let findsAdjustments = !keepFees && !isNested && taken.customer !== undefined;
  /** The sign of a sale, by its stage from -1 on. A stock ledger writes all below 0, and NetSuite the deliveries. */
  let signs = [1, 1, 1, 1];
  const sizes = new Map<string, number>();

  return function start(pass: Pass): Step<RowVisitor> {
    const { notation, ledger, doubts, statuses } = pass;
    const [quantities, knownSizes, labels] = [new Quantities(pass, sizes), `${[...sizes]}`, new Labels(names)];
    const [overlaps, followUps, isCounted] = [startOverlaps(pass), startFollowUps(pass), rowsOfLines(pass, hasStatus)];
    /** By stage, the sales above 0 less those below. */
    const balances = [0, 0, 0, 0];
    const [line, isOfPeriods] = [newLine(), !notation.isByDay || /week|month/i.test(`${taken.date?.header}`)];
    /** The first line of the order being read. */
    const head = { time: undefined as number | undefined, order: 0, customer: 0, location: '', verdict: STANDS };
    let [heading, row]: [string, Cells] = ['', []];
    const rowText = (): string =>
      row.filter((_, at) => !marks.some(({ column, isType }) => column.at === at && !isType)).join('\0');

    /** Counts a row without a date if it is no order line at all. */
    const isFurniture = (cells: Cells, date: string): boolean => {
      const texts = cells.map(textOf).filter(Boolean);
      const [item, isOfOrder] = [textAt(cells, taken.item), isNested || textAt(cells, taken.order)];
      const isKnown = date === '' && item && (isOfOrder || labels.seen.has(item) || textAt(cells, taken.description));
      const isSum = texts.some(isKnown ? isTotal : mayBeTotal);
      const hasSale = taken.quantity
        ? /^[^\p{L}]*\d/u.test(textAt(cells, taken.quantity))
        : item !== '' && (texts.length > 1 || date === '');
      if (!isSum && (hasSale || (/\d/.test(date) && texts.length > 1))) return false;
      if (!isSum && texts.length === 1) heading = texts[0];
      ledger.count(isSum ? 'total' : 'heading');
      return true;
    };

    /** What the row's statuses and date of cancellation say, if anything. */
    const judge = (cells: Cells, number: number, mayFollow: boolean): Verdict | undefined => {
      const verdict = statuses.judge(cells, mayFollow);
      const on = textAt(cells, taken.cancelledOn);
      // Databases write 0000-00-00 for no date.
      if (!isTicked(on) || !/[1-9a-z]/i.test(on)) return verdict;
      const time = notation.time(on, number);
      return { ...(verdict ?? STANDS), voidFrom: time === undefined ? CANCELLED : Math.floor(time / DAY_SECONDS) };
    };

    /** Finds the row's order, and from it whatever the row leaves blank. */
    const enter = (cells: Cells, number: number): undefined => {
      const date = textAt(cells, taken.date);
      let time = date === '' ? undefined : notation.time(cells[taken.date?.at ?? 0], number);
      if (time === undefined && isFurniture(cells, date)) return;
      if (cells.length > headers.length && rows.delimiter && cells.slice(headers.length).some(Boolean)) {
        head.time = time;
        return doubts.leaveOut('extra-cells', time, number);
      }
      line.order = hashOf(textAt(cells, taken.order));
      line.customer = hashOf(textAt(cells, taken.customer));
      const follows = line.order === 0 ? date === '' : line.order === head.order;
      let verdict = judge(cells, number, follows || isNested || date === '');
      head.location = textAt(cells, taken.location) || (follows ? head.location : '');
      if (date !== '') {
        if (time !== undefined && taken.time && time % DAY_SECONDS === 0) time += timeOfDay(cells[taken.time.at]) ?? 0;
        // Where orders have no numbers, each first line starts one.
        if (isNested && line.order === 0) line.order = -number;
        if (verdict && verdict.voidFrom !== NEVER && line.order !== 0 && (isNested || strays.size > 0))
          ledger.voidOrders.set(line.order, verdict.voidFrom);
        verdict ??= follows && (isNested || hasStatus) ? head.verdict : isNested ? AS_ITS_FIRST_LINE : STANDS;
        head.time = time;
        head.order = line.order;
        head.customer = line.customer;
        head.verdict = verdict;
        if (time === undefined) return doubts.leaveOut('unreadable-date', time, number, date);
        if (strays.size > 0 && strays.has(line.order))
          strays.set(line.order, Math.min(time, strays.get(line.order) ?? time));
      } else if (!follows) {
        time = strays.get(line.order);
        strays.set(line.order, time);
      } else if (textAt(cells, taken.item) !== '' || textAt(cells, taken.description) !== '' || line.order !== 0) {
        if (!isNested && line.order === 0 && head.time !== undefined) doubts.add('date-from-above', number);
        time = head.time;
        line.order = head.order;
        line.customer ||= head.customer;
        if (!verdict || head.verdict.voidFrom !== NEVER) verdict = head.verdict;
      } else return ledger.count('total');
      if (time === undefined) return doubts.leaveOut('no-date', time, number);
      line.time = time;
      enterItem(cells, number, verdict ?? AS_ITS_FIRST_LINE);
    };

    const enterItem = (cells: Cells, number: number, verdict: Verdict): undefined => {
      const { time } = line;
      const quantity = quantities.read(cells);
      if (quantity === undefined)
        return doubts.leaveOut('unreadable-quantity', time, number, textAt(cells, taken.quantity));
      // A receipt or a quotation neither lengthens the log nor names an item.
      const stands = verdict.voidFrom === NEVER || verdict.voidFrom === AS_ITS_ORDER;
      if (verdict.voidFrom === NOT_A_SALE || (verdict.isReturn && !stands)) return ledger.count('not a sale', time);
      let suffix = '';
      for (const own of variants) if (!NO_VARIANT.test(textAt(cells, own))) suffix += ` - ${textAt(cells, own)}`;
      let text = textAt(cells, taken.description);
      let label = taken.item ? textAt(cells, taken.item) : isGrouped ? heading : ONLY_ITEM;
      if (!hasVariants && suffix !== '' && label !== '') {
        hasVariants = (suffixes.get(label) ?? suffix) !== suffix;
        if (hasVariants) throw new ReadAgain();
        if (!suffixes.has(label)) suffixes.set(detached(label), detached(suffix));
      } else if (suffix && isNamed && label !== '') label += suffix;
      else if (suffix && (text || label)) text = (text || label) + suffix;
      if (label === '' && quantity !== 0 && text !== '') {
        if (!pass.isItem(text) && isFee(text, '')) return ledger.countFee(text, time);
        label = labels.labelOf(text, taken.description?.meanings.description === 1);
        if (label === text) doubts.add('item-by-name', number, text);
      }
      const isLabel = label !== '' && label.length <= MAX_LABEL_CHARACTERS;
      if (quantity === 0 && (taken.order || !isLabel))
        return ledger.count(cells.filter(Boolean).length === 1 ? 'heading' : 'no quantity', time);
      if (!isLabel) return doubts.leaveOut('no-item', time, number);

      const last = labels.enter(pass, label, head.location || null, text);
      if (!last) return ledger.count('total', time);
      const price = (taken.price && notation.number(cells[taken.price.at], true)) ?? Number.NaN;
      if (quantity === 0) {
        if (!last.isFee) ledger.addEmpty(last.item, time, textOf(cells[taken.quantity?.at ?? 0]));
        return ledger.count('no quantity', time);
      }
      if (price === 0 && line.customer === 0 && findsAdjustments && !verdict.isSale)
        return ledger.count('stock adjustment', time);
      if (last.isFee) return ledger.countFee(last.item.label, time);

      const ofSales = signs[verdict.stage + 1];
      const isReturn = verdict.isReturn || (ofSales > 0 && !taken.received && quantities.isCredit(cells));
      if (verdict.isSale && !verdict.isReturn) balances[verdict.stage + 1] += Math.sign(quantity);
      line.quantity = isReturn ? -Math.abs(quantity) : ofSales * quantity;
      row = cells;
      const repeats = overlaps.take(Math.floor(time / DAY_SECONDS), last.item.id, line, stands ? rowText : undefined);
      if (repeats === true) return ledger.count('repeated', time);
      if (repeats) doubts.add('overlap', number);
      const scale = taken.quantity && verdict.voidFrom !== CANCELLED ? quantities.scale(last, number) : 1;
      if (scale !== 1) line.quantity = withoutNoise(scale * line.quantity);
      if (verdict.watched && verdict.voidFrom !== CANCELLED) statuses.use(verdict, label);
      if (stands && verdict.stage >= 0) line.quantity = followUps.take(verdict.stage, label, line);
      if (line.quantity === 0) return ledger.count('counted with its order', time);
      if (!taken.order) pass.sums.add(last.item, time, line.quantity);
      const mayRepeat = taken.quantity && stands && (taken.order || isOfPeriods);
      if (mayRepeat && isCounted(cells, number, line, last, verdict.isReturn, quantity))
        return doubts.leaveOut('repeated-line', time, number);
      if (ofSales * quantity < 0 && !verdict.isReturn) doubts.add('negative', number);
      line.price = price / (scale * (quantities.unit?.factor ?? 1));
      line.description = last.description;
      line.voidFrom = verdict.voidFrom;
      const order = line.quantity < 0 ? textAt(cells, taken.order) : undefined;
      const undone = order !== undefined && (textAt(cells, taken.reference) || order.replace(CANCELLATION_MARK, ''));
      line.reference = undone ? hashOf(undone) : 0;
      const isBack = order !== undefined && verdict.voidFrom === NEVER && (isReturn || !CANCELLATION_MARK.test(order));
      line.comesOff = isBack ? (isReturn ? 'any' : 'own') : undefined;
      ledger.add(last.item, line);
    };

    /** One thing is settled at a time, since each depends on those before it. */
    const needsPass = (lines: number): unknown => {
      // The first pass finds the strays, the second their orders' dates, and the third gives them those.
      const passes = straysSought === 0 || [...strays.values()].some(Boolean) ? 2 : 1;
      if (strays.size > 0 && ++straysSought <= passes) return true;
      const adjustments = countsIn(ledger, { first: 0, end: Infinity })['stock adjustment'] ?? 0;
      const isUsual = adjustments > Math.max(2, MOST_ADJUSTMENTS * lines);
      // A stage with few lines goes by the rest.
      const shown = balances.map((own) => (4 * Math.abs(own) > Math.abs(sumOf(balances)) ? own : sumOf(balances)));
      const isTurned = !isUsual && !signs.includes(-1) && shown.some((balance) => balance < 0);
      if (isTurned) signs = shown.map((balance) => (balance < 0 ? -1 : 1));
      findsAdjustments &&= !isUsual;
      if (isUsual || isTurned || knownSizes !== `${[...sizes]}`) return true;
      const learned = labels.learned();
      const ofOverlaps = learned ? undefined : overlaps.next?.(lines);
      const ofFollowUps = learned || ofOverlaps ? undefined : followUps.next?.(lines);
      names = learned ?? names;
      [startOverlaps, startFollowUps] = [ofOverlaps ?? startOverlaps, ofFollowUps ?? startFollowUps];
      return learned ?? ofOverlaps ?? ofFollowUps;
    };
    return { take: enter, next: (lines) => (needsPass(lines) ? start : undefined), needsRows: overlaps.needsRows };
  };
}
