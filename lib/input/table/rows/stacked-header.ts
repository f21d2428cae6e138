// A header may take several rows: a name split over two, and then rows of units or of descriptions.
import { readingsOf } from '../cell-number.js';
import { isLabelHeader } from '../columns/header.js';
import { headerCells } from '../columns/header-cell.js';
import { isEmpty, type RawRow, textOf } from '../sheet.js';

/**
 * The header with the words of the row above or below it, as where `Unit` stands over `Cost`. A column takes them only if
 * it then names a key or the items. Undefined if no column gains by it.
 */
export function stacked(header: RawRow, other: RawRow | undefined, isItems?: boolean): RawRow | undefined {
  if (!other || Math.abs(other.line - header.line) !== 1) return undefined;
  const filled = other.cells.filter((cell) => !isEmpty(cell));
  if (filled.length < 2 || filled.some((cell) => typeof cell !== 'string' || readingsOf(cell))) return undefined;
  const [upper, lower] = (other.line < header.line ? [other, header] : [header, other]).map(({ cells }) =>
    Array.from({ length: Math.max(header.cells.length, other.cells.length) }, (_, at) => textOf(cells[at]).trim()),
  );
  const meaningOf = (text: string): string | undefined =>
    headerCells({ line: header.line, cells: [text] }, isItems)[0].key ??
    (isLabelHeader({ text }) ? 'label' : undefined);
  let group = '';
  let hasGained = false;
  const cells = lower.map((word, at) => {
    const own = textOf(header.cells[at]);
    // A name that is merged across columns, as `Set-up` over `Time` and `Cost`, is stored in the first.
    group = upper[at] || (word && group);
    const plain = [...new Set([upper[at], word])].join(' ').trim();
    const inGroup = /^costs?$/i.test(group) ? `${word} ${group}` : `${group} ${word}`;
    const joined = [inGroup.trim(), plain].find(meaningOf);
    hasGained ||= joined !== undefined && meaningOf(joined) !== meaningOf(own);
    return joined ?? (meaningOf(own) ? own : plain);
  });
  return hasGained ? { ...header, cells } : undefined;
}
