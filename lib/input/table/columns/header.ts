import { InputError } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { optionHint, type ReadOptions } from '../options.js';
import { isEmpty, MOST_ROWS_ABOVE_HEADER, type RawRow } from '../sheet.js';
import { type HeaderCell, headerCells, isHeaded, isSure, likelyKey } from './header-cell.js';
import { joined, LEADING_LABELS, OTHER_LABELS, SURE_LABELS } from './vocabulary.js';

export interface Layout {
  cells: HeaderCell[];
  label?: HeaderCell;
  header: RawRow;
  /** The rows that make up the header and its units, as the file has them. */
  heads: RawRow[];
}

interface FoundHeader {
  at: number;
  keys: number;
  /** How many of the keys go by their own names or symbols. */
  exactKeys: number;
}

const LABELS = new Set([...SURE_LABELS, ...OTHER_LABELS, ...LEADING_LABELS]);

export function isLabelHeader({ text }: Pick<HeaderCell, 'text'>): boolean {
  return LABELS.has(joined(text));
}

/** The row near the top that names the most scenario keys. */
export function findHeader(rows: RawRow[], search: ReadOptions = {}): FoundHeader | undefined {
  const { headerRow, column = {}, labelColumn = column.label } = search;
  const chosen = Object.entries(column).filter(([key, header]) => key !== 'label' && header !== '');
  let best: (FoundHeader & { score: number }) | undefined;
  for (const [at, row] of rows.entries()) {
    if (headerRow === undefined && at > MOST_ROWS_ABOVE_HEADER) break;
    if (headerRow !== undefined && row.line !== headerRow) continue;
    const cells = headerCells(row, search.isItems);
    const named = cells.filter(({ key }) => key);
    const found = chosen.filter(([, header]) =>
      cells.some((cell) => isHeaded(cell, header) || isHeaded(cell, header, 'name')),
    );
    const keys = new Set([...named.map(({ key }) => key), ...found.map(([key]) => key)]).size;
    const exactKeys = new Set(named.filter(isSure).map(({ key }) => key)).size;
    const hasLabel = cells.some((cell) => isLabelHeader(cell) || (labelColumn && isHeaded(cell, labelColumn)));
    // A title such as "Weekly demand" stands alone in its row.
    const score = keys + (hasLabel ? 1 : 0) + (row.cells.filter((cell) => !isEmpty(cell)).length > 1 ? 0.5 : 0);
    const willDo = keys > 0 || ((search.needsNoKey || chosen.length > 0) && (hasLabel || headerRow !== undefined));
    if (willDo && score > (best?.score ?? -1)) best = { at, keys, exactKeys, score };
  }
  return best;
}

export function noHeader(rows: RawRow[], headerRow?: number): InputError {
  if (rows.length === 0) {
    const message = 'the table is empty. Add a row of headers, then a row for each item.';
    return new InputError({ key: 'table', message });
  }
  const candidates = rows
    .filter((row, at) => (headerRow ? row.line === headerRow : at < 5))
    .flatMap((row) => headerCells(row));
  const near = candidates.find((cell) => likelyKey(cell));
  const fix = near
    ? didYouMean(near)
    : `Name the columns with words such as Demand and Holding cost, or say which is which with ${columnHint('arrivalRate', 'HEADER')}. If they are far down, use ${optionHint('headerRow', 'LINE')}.`;
  const where = headerRow ? `line ${headerRow} has no header` : 'no row near the top has a header';
  return new InputError({ key: 'table', message: `${where} that is a scenario key. ${fix}` });
}

/** Refuses a sheet whose first column names the keys, so that each item is a column. */
export function checkUpright(rows: RawRow[]): void {
  const named = rows.slice(0, MOST_ROWS_ABOVE_HEADER).flatMap(({ line, cells }) => {
    const [first] = headerCells({ line, cells: [cells.find((cell) => !isEmpty(cell))] });
    return first.key && first.claim !== 'letter' ? first : [];
  });
  if (new Set(named.map(({ key }) => key)).size < 2) return;
  const message = `${quote(named[0].text)} and ${quote(named[1].text)} stand one below the other, but a table has a column for each key and a row for each item. Turn it round, with Paste Special > Transpose.`;
  throw new InputError({ key: 'table', message });
}

export function didYouMean(cell: HeaderCell): string {
  const key = cell.passedOver?.key ?? likelyKey(cell);
  if (cell.passedOver) return `${quote(cell.text)} is not taken for ${key}: ${cell.passedOver.reason}`;
  return `Did you mean ${key} for ${quote(cell.text)}? Then use ${columnHint(`${key}`, quote(cell.text))}.`;
}

export function columnHint(key: string, header: string): string {
  return `--column ${key}=${header} (in a sweep file, column: { ${key}: ${header} })`;
}
