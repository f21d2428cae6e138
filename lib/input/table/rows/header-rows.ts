// A header may take several rows: a name split over two, and then rows of units or of descriptions.

import { type RawRow, textOf, textsIn } from '../../rows.js';
import { readingsOf } from '../cell-number.js';
import { type HeaderCell, headerCell } from '../columns/header-cell.js';
import { isLabelHeader, LEVEL } from '../columns/vocabulary.js';
import { isUnit, periodIn, unitOf, wordsOf } from '../units/unit.js';

const NO_LABEL = /^([-–—]*|n\/?a|[([].*[)\]]|units?:?|units? of measure|uom|einheit|unité|text|code|id|no\.?|#)$/i;
/** Such as `Units that we sell per week`. */
const DESCRIPTION = /\p{L} (per|in) (second|minute|hour|day|week|month|quarter|year)s?\b/iu;
const AMOUNT = /^(?!1?000$)\p{Sc}? ?[\d.,]+ ?[%\p{Sc}]?$/u;

/**
 * The header with the words of the row above or below it, as where `Unit` stands over `Cost`. A column takes them only if
 * it then names a key or the items. Undefined if no column gains by it.
 */
export function stacked(header: RawRow, other: RawRow | undefined, isItems?: boolean): RawRow | undefined {
  if (!other || Math.abs(other.line - header.line) !== 1) return undefined;
  // A title stands in the first column.
  if (textsIn(other).length < (other.cells[0] ? 2 : 1) || textsIn(other).some(readingsOf)) return undefined;
  const meaningOf = (text: string): string | boolean => headerCell(text, isItems).key ?? isLabelHeader(text);
  const [top, bottom] = other.line < header.line ? [other, header] : [header, other];
  let [group, hasGained] = ['', false];
  const cells = Array.from({ length: Math.max(header.cells.length, other.cells.length) }, (_, at) => {
    const [upper, lower, own] = [top, bottom, header].map(({ cells }) => textOf(cells[at]).trim());
    // A name that is merged across columns, as `Set-up` over `Time` and `Cost`, is stored in the first.
    group = upper === lower ? '' : upper || (lower && group);
    const plain = [...new Set([upper, lower])].join(' ').trim();
    const inGroup = /^costs?$|^order/i.test(group) ? `${lower} ${group}` : `${group} ${lower}`;
    // Under "Weeks of cover", a Min is no number of items.
    const { time, counts, currency } = unitOf(wordsOf(LEVEL.test(lower) && isItems ? group : ''));
    const level = (time ?? currency ?? counts ?? 'items') !== 'items' && `${lower} (${group.replace(/[()]/g, '')})`;
    const joined = [inGroup.trim(), `${group} ${lower}`.trim(), plain].find(meaningOf) || level || undefined;
    hasGained ||= joined !== undefined && (joined === level || meaningOf(joined) !== meaningOf(own));
    return joined ?? (meaningOf(own) ? own : plain);
  });
  return hasGained ? { ...header, cells } : undefined;
}

/**
 * If a row holds units, adds them to those of the `columns`, and returns true. Above the header it must hold nothing but
 * periods, such as `Per week` over Demand and Capacity.
 */
export function takeUnits(row: RawRow, columns: HeaderCell[], label: HeaderCell | undefined, isAbove = false): boolean {
  const textAt = ({ position, text }: HeaderCell): string => {
    const own = textOf(row.cells[position]).slice(0, 200).replace(/\s+/g, ' ').trim();
    return ` ${text} `.includes(` ${own} `) ? '' : own;
  };
  const texts = columns.flatMap((cell) => (cell.key !== 'criterion' && textAt(cell)) || []);
  const isFigure = (text: string): unknown => AMOUNT.test(text) || (!isUnit(text) && /^[-+\p{Sc}]? ?\d/u.test(text));
  const states = (text: string): boolean => isUnit(text) || DESCRIPTION.test(text);
  const name = label ? textAt(label) : '';
  const isUnits = isAbove
    ? texts.every((text) => periodIn(text)?.per)
    : NO_LABEL.test(name) || isLabelHeader(name)
      ? texts.some((text) => states(text) || /^[-–([]|^per |[\p{Sc}%]|\/.{2}/u.test(text))
      : texts.every((text) => text.length > 1 && states(text));
  if (!isUnits || texts.length === 0 || texts.some(isFigure)) return false;
  for (const cell of columns) cell.unitWords.push(',', ...wordsOf(textAt(cell)));
  return true;
}
