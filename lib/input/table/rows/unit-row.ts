import { readingsOf } from '../cell-number.js';
import { isLabelHeader } from '../columns/header.js';
import type { HeaderCell } from '../columns/header-cell.js';
import { type RawRow, textOf } from '../sheet.js';
import { isUnit, unitOf, wordsOf } from '../units/unit.js';

const NO_LABEL = /^([-–—]*|n\/?a|[([].*[)\]]|units?:?|units? of measure|uom|einheit|unité|text|code|id|no\.?|#)$/i;

/** Such as `Units that we sell per week`. */
const DESCRIPTION = /\p{L} (per|in) (second|minute|hour|day|week|month|quarter|year)s?\b/iu;

/** What a row holds below a header, but for words that are part of the header. */
function textBelow({ cells }: RawRow, { position, text }: HeaderCell): string {
  const own = textOf(cells[position]).replace(/\s+/g, ' ').trim();
  return ` ${text} `.includes(` ${own} `) ? '' : own;
}

export function isUnitRow(row: RawRow, cells: HeaderCell[], label?: HeaderCell): boolean {
  const texts = cells
    .filter(({ key }) => key && key !== 'criterion')
    .map((cell) => textBelow(row, cell))
    .filter(Boolean);
  if (texts.length === 0 || texts.some((text) => readingsOf(text) && !isUnit(text) && /\d/.test(text))) return false;
  if (texts.some((text) => /^\p{Sc}? ?[\d.,]+ ?[%\p{Sc}]?$/u.test(text) && !/^1?000$/.test(text))) return false;
  if (texts.some((text) => /^\p{Sc}? ?\d/u.test(text) && !isUnit(text))) return false;
  const name = label ? textBelow(row, label) : '';
  if (!NO_LABEL.test(name) && !isLabelHeader({ text: name })) {
    return texts.every((text) => (text.length > 1 && isUnit(text)) || DESCRIPTION.test(text));
  }
  return texts.some((text) => isUnit(text) || DESCRIPTION.test(text) || /^[-–([]|^per |[\p{Sc}%]|\/.{2}/u.test(text));
}

/** Units in a row of their own count as units in the header do. */
export function addUnits(row: RawRow, cells: HeaderCell[]): void {
  for (const cell of cells.filter(({ key }) => key))
    cell.unitWords.push(',', ...wordsOf(textBelow(row, cell).slice(0, 200)));
}

/** Whether the row just above the header holds units alone, such as `Per week` over Demand and Capacity. */
export function isUnitRowAbove(row: RawRow, cells: HeaderCell[]): boolean {
  const texts = cells
    .filter(({ key }) => key)
    .map(({ position }) => textOf(row.cells[position]).trim())
    .filter(Boolean);
  const isAmount = (text: string): boolean => /^[\d\p{Sc}][\d.,]*[%\p{Sc}]?$/u.test(text);
  return texts.length > 0 && texts.every((text) => isUnit(text) && !isAmount(text) && unitOf(wordsOf(text)).per);
}
