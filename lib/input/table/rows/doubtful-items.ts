// Rows such as "Target" or "Budget". Their numbers look like an item's and add nothing up, so they can only be suspected.
import type { HeaderCell } from '../columns/header-cell.js';
import { isEmpty, type RawRow, textOf } from '../sheet.js';

const YARDSTICKS =
  'targets?|goals?|objective|budget(?:ed)?|plan(?:ned)?|forecast|actuals?|benchmark|baseline|norm|reference|typical|defaults?|example|template|difference|ytd|(?:last|prior|previous|this|next) (?:week|month|quarter|year)|ziel|zielwert|soll|sollwert|vorgabe|vorjahr|beispiel|objectif|cible|exemple|objetivo|presupuesto|ejemplo';
const YARDSTICK = new RegExp(
  `^(?:(?:annual|monthly|weekly|daily|plant|company|industry|our|(?:fy ?)?\\d{2,4}) )?(?:${YARDSTICKS})(?: (?:values?|level|row|(?:fy ?)?20\\d\\d|fy ?\\d\\d|per \\w+)| ?\\(.*\\))?$`,
);
/** Over a column of cases, "Target" and "Baseline" are what a row is meant to be. */
const MAY_HEAD_CASES = /^(label|name|(scenario|case|option|variant|version|run)s?\b.*)$/i;
/** More rows than this below a gap are a group of items. */
const MOST_TRAILING = 3;
const FEWEST_CODES = 3;

/** The items that may be none: those named as a yardstick is, and a few uncoded rows below a gap that ends the coded ones. */
export function straysAmong(items: RawRow[], label: HeaderCell | undefined): RawRow[] {
  const names = items.map((row) => nameOf(row, label));
  const isYardstick = names.map((name) => YARDSTICK.test(name));
  const others = names.filter((_, at) => !isYardstick[at]);
  const isOfItems = !MAY_HEAD_CASES.test(label?.text.trim() ?? '') || others.every(isCode);
  if (others.length === 0 || !isOfItems) return [];

  const tail = names.findLastIndex(isCode) + 1;
  const isTailApart =
    tail >= FEWEST_CODES &&
    tail < items.length &&
    items.length - tail <= MOST_TRAILING &&
    items[tail].line > items[tail - 1].line + 1 &&
    names.slice(0, tail).every(isCode);
  return items.filter((_, at) => isYardstick[at] || (isTailApart && at >= tail));
}

function isCode(name: string): boolean {
  return /\d/.test(name);
}

/** Its label or, with none, its first cell. */
function nameOf({ cells }: RawRow, label: HeaderCell | undefined): string {
  const own = label && cells[label.position];
  return textOf(isEmpty(own) ? cells.find((cell) => !isEmpty(cell)) : own)
    .slice(0, 60)
    .toLowerCase()
    .replace(/^[\s*=>#_–-]+|[\s*=<:._–-]+$/g, '');
}
