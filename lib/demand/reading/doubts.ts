import { detached } from '../../input/stream/rows.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { plural } from '../../wording/numbers.js';

/** For each kind of doubtful line: what was done with such lines, and the way out. */
const KINDS = {
  'unreadable-date': [
    'left out for a date that cannot be read',
    'Correct them, or name another column with --date-column.',
  ],
  'unreadable-quantity': [
    'left out for a quantity that is not a number',
    'Correct them, or name another column with --quantity-column.',
  ],
  'unreadable-cell': ['used without a cell that is not a number', 'Correct the cell.'],
  'extra-cells': [
    'left out for having more cells than the header',
    'Put quotes round any cell that holds the separator, or check --delimiter.',
  ],
  'no-date': ['left out for having no date', 'Fill them in, or name another column with --date-column.'],
  'no-item': [
    'left out for naming no item',
    'If they are sales, fill them in, or name another column with --item-column.',
  ],
  'date-from-above': [
    'given the date of the line above',
    'If they are not later lines of that order, fill in their dates.',
  ],
  'item-by-name': ["put under the item's name, for want of a code", 'To go by names throughout, use --item-column.'],
  negative: [
    'taken for cancellations, having a quantity below 0',
    'If these are stock movements, export the type of each too, or the sales alone with quantities above 0.',
  ],
} as const;

export type Doubt = keyof typeof KINDS;

/** Past these shares of the lines, the log as a whole has been misread. */
const REFUSED_ABOVE: Partial<Record<Doubt, number>> = {
  'unreadable-date': 0.25,
  'unreadable-quantity': 0.25,
  'extra-cells': 0.25,
  negative: 0.5,
};
/** Some cancellations are usual. */
const QUIET_UP_TO: Partial<Record<Doubt, number>> = { negative: 0.25 };
const FEW_LINES = 2;

/** Counts the lines that a user should hear about, and keeps the first of each kind. */
export class Doubts {
  /** About the log as a whole. */
  readonly others: Warning[] = [];
  readonly #found = new Map<Doubt, { count: number; line: number; text: string }>();

  add(kind: Doubt, line: number, text = ''): void {
    const found = this.#found.get(kind);
    if (found) found.count++;
    else this.#found.set(kind, { count: 1, line, text: detached(text) });
  }

  /** Throws if so many of the log's `lines` are doubtful that no fit should be given. */
  warnings(lines: number): Warning[] {
    const ofLines = [...this.#found].flatMap(([code, { count, line, text }]) => {
      const [done, fix] = KINDS[code];
      const first = `${count > 1 ? 'first ' : ''}on line ${line}${text && `: ${quote(text)}`}`;
      const message = `${plural(count, 'line was', 'lines were')} ${done} (${first}). ${fix}`;
      if (count > FEW_LINES && count > (REFUSED_ABOVE[code] ?? 1) * lines) {
        throw new InputError({
          key: '',
          message: `too much of the log is in doubt: of ${plural(lines, 'line')}, ${message}`,
        });
      }
      return code in QUIET_UP_TO && count <= Math.max(FEW_LINES, (QUIET_UP_TO[code] ?? 0) * lines)
        ? []
        : [{ code, message }];
    });
    return [...this.others, ...ofLines];
  }
}
