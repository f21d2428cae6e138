import { readingsOf } from '../cell-number.js';
import type { HeaderCell } from '../columns/header-cell.js';
import { type RawRow, textOf } from '../sheet.js';
import { isUnit, unitOf, wordsOf } from '../units/unit.js';

const NO_LABEL = /^([-–—]*|n\/?a|[([].*[)\]]|units?:?|units? of measure|uom|einheit|unité|text|code|id|no\.?|#)$/i;

/** What a row holds below a header, but for a header that is merged down into it. */
function textBelow({ cells }: RawRow, { position, text }: HeaderCell): string {
  const own = textOf(cells[position]).replace(/\s+/g, ' ').trim();
  return own === text ? '' : own;
}

export function isUnitRow(row: RawRow, cells: HeaderCell[], label?: HeaderCell): boolean {
  const texts = cells
    .filter(({ key }) => key && key !== 'criterion')
    .map((cell) => textBelow(row, cell))
    .filter(Boolean);
  if (texts.length === 0 || texts.some((text) => readingsOf(text) && !isUnit(text) && /\d/.test(text))) return false;
  if (texts.some((text) => /^\p{Sc}? ?[\d.,]+ ?[%\p{Sc}]?$/u.test(text) && !/^1?000$/.test(text))) return false;
  if (label && !NO_LABEL.test(textBelow(row, label))) return texts.every((text) => text.length > 1 && isUnit(text));
  return texts.some((text) => isUnit(text) || /^[-–([]|^per |[\p{Sc}%]|\/.{2}/u.test(text));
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
  return (
    texts.length > 0 &&
    texts.every(
      (text) => isUnit(text) && !/^[\d\p{Sc}][\d.,]*[%\p{Sc}]?$/u.test(text) && unitOf(wordsOf(text)).per !== undefined,
    )
  );
}
