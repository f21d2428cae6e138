import { detached } from '../../input/rows.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { plural } from '../../wording/numbers.js';
import type { Ledger } from '../orders/ledger.js';
import type { Reason } from '../types.js';

/** For each kind of doubtful line: what was done with such lines, and the way out. `@` is where the first one stands. */
const KINDS = {
  'unreadable-date':
    'left out for a date that cannot be read (@). Correct them, or name another column with --date-column.',
  'unreadable-quantity':
    'left out for a quantity that is not a number (@). Correct them, or name another column with --quantity-column.',
  'unreadable-cell': 'used without a cell that is not a number (@). Correct the cell.',
  'extra-cells':
    'left out for having more cells than the header (@). Put quotes round any cell that holds the separator, or check --delimiter.',
  'no-date': 'left out for having no date (@). Fill them in, or name another column with --date-column.',
  'no-item':
    'left out for naming no item (@). If they are sales, fill them in, or name another column with --item-column.',
  'date-from-above':
    'given the date of the line above (@). If they are not later lines of that order, fill in their dates.',
  'item-by-name': "put under the item's name, for want of a code (@). To go by names throughout, use --item-column.",
  negative:
    'taken for cancellations, having a quantity below 0 (@). If these are stock movements, export the type of each too, or the sales alone with quantities above 0.',
  overlap: 'added to a like line further up (@). If two exports overlap there, delete one of the two.',
  'same-line':
    "counted with the same order, item and quantity as an earlier one (@). If an order's line stands in several rows, name those that count with --count, or export the lines' numbers too. If each is a sale, give --order-column none.",
  'repeated-line': "left out for repeating an order's line (@). If each is a sale, give --order-column none.",
  'same-period': 'added to a total of the same item and period (@). If two exports overlap, delete the older.',
  'converted-unit':
    "converted to their item's other unit, such as g to kg (@). Give the item's costs and stock in that unit.",
};

type Doubt = keyof typeof KINDS;

/** Past a quarter of the lines, or half with negative ones, the log as a whole has been misread. */
const MISREAD = /^(unreadable-(date|quantity)|extra-cells|same-line)$/;
/** Some cancellations are usual, and so is an item that is entered twice. */
const QUIET_UP_TO: Record<string, number> = { negative: 0.25, 'same-line': 0.05 };
const REASONS: Record<string, Reason> = { 'no-date': 'no date', 'no-item': 'no item', 'repeated-line': 'repeated' };
const FEW_LINES = 2;

/** Counts the lines that a user should hear about, and keeps the first of each kind. */
export class Doubts {
  /** About the log as a whole. */
  readonly others: Warning[] = [];
  readonly #found = new Map<Doubt, { count: number; line: number; text: string }>();

  constructor(readonly ledger: Ledger) {}

  add(code: Doubt, line: number, text = ''): void {
    const found = this.#found.get(code);
    if (found) found.count++;
    else this.#found.set(code, { count: 1, line, text: detached(text) });
  }

  /** Also counts the line under its reason. */
  leaveOut(code: Doubt, time: number | undefined, line: number, text = ''): undefined {
    this.ledger.count(REASONS[code] ?? 'unreadable', time);
    this.add(code, line, text);
  }

  /** Throws if so many of the log's `lines` are doubtful that no fit should be given. */
  warnings(lines: number): Warning[] {
    const ofLines = [...this.#found].flatMap(([code, { count, line, text }]) => {
      const first = `${count > 1 ? 'first ' : ''}on line ${line}${text && `: ${quote(text)}`}`;
      const message = `${plural(count, 'line was', 'lines were')} ${KINDS[code].replace('@', () => first)}`;
      const isOver = (share: number): boolean => count > Math.max(FEW_LINES, share * lines);
      const refusal = `too much of the log is in doubt: of ${plural(lines, 'line')}, ${message}`;
      const most = MISREAD.test(code) ? 0.25 : code === 'negative' ? 0.5 : 1;
      // Where exports are known to overlap, the older has only a part of its last total.
      const isPart =
        code === 'same-period' && !isOver(0.35) && [...this.ledger.days.values()].some(({ counts }) => counts.repeated);
      if (isPart || isOver(most)) throw new InputError({ key: '', message: refusal });
      // Where most totals come in parts, those are of customers or regions.
      if (code === 'same-period' && isOver(0.35)) return [];
      return code in QUIET_UP_TO && !isOver(QUIET_UP_TO[code]) ? [] : [{ code, message }];
    });
    return [...this.others, ...ofLines];
  }
}
