import { InputError } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { MOST_ROWS_ABOVE_HEADER, type RawRow, textsIn } from '../../rows.js';
import { optionHint, type ReadOptions } from '../options.js';
import { type HeaderCell, headerCell, headerCells, isHeaded, isSure, likelyKey } from './header-cell.js';
import { isLabelHeader } from './vocabulary.js';

export interface Layout {
  cells: HeaderCell[];
  label?: HeaderCell;
  /** The columns with a key that is no name and no mark. Only those have units, and show what a row is. */
  figures(): HeaderCell[];
  header: RawRow;
  /** The rows that make up the header and its units, as the file has them. */
  heads: RawRow[];
}

/** `exactKeys` counts the keys that go by their own names or symbols. */
type FoundHeader = Record<'at' | 'keys' | 'exactKeys' | 'score', number>;

/** The row near the top that names the most scenario keys. */
export function findHeader(rows: RawRow[], search: ReadOptions = {}): FoundHeader | undefined {
  const { headerRow, column = {}, labelColumn = column.label } = search;
  const chosen = Object.entries(column).filter(([key, header]) => key !== 'label' && header !== '');
  let best: FoundHeader | undefined;
  for (const [at, row] of (headerRow ? rows : rows.slice(0, MOST_ROWS_ABOVE_HEADER + 1)).entries()) {
    if (headerRow && row.line !== headerRow) continue;
    const cells = headerCells(row, search.isItems);
    const named = cells.filter(({ key }) => key);
    const has = (text: string): boolean => cells.some((cell) => isHeaded(cell, text) || isHeaded(cell, text, 'name'));
    const found = chosen.filter(([, text]) => has(text));
    const keys = new Set([...named.map(({ key }) => key), ...found.map(([key]) => key)]).size;
    const exactKeys = new Set(named.filter(isSure).map(({ key }) => key)).size;
    const hasLabel = cells.some((cell) => isLabelHeader(cell.text) || (labelColumn && isHeaded(cell, labelColumn)));
    // A title such as "Weekly demand" stands alone in its row.
    const score = keys + (hasLabel ? 1 : 0) + (textsIn(row).length > 1 ? 0.5 : 0);
    const willDo = keys > 0 || ((search.needsNoKey || chosen.length > 0) && (hasLabel || headerRow !== undefined));
    if (willDo && score > (best?.score ?? -1)) best = { at, keys, exactKeys, score };
  }
  return best;
}

export function noHeader(rows: RawRow[], headerRow?: number): InputError {
  const candidates = rows.filter((row, at) => (headerRow ? row.line === headerRow : at < 5));
  const near = candidates.flatMap((row) => headerCells(row)).find((cell) => likelyKey(cell));
  const fix = near
    ? didYouMean(near)
    : `Name the columns with words such as Demand and Holding cost, or say which is which with ${columnHint('arrivalRate', 'HEADER')}. If they are far down, use ${optionHint('headerRow', 'LINE')}.`;
  const where = headerRow ? `line ${headerRow} has no header` : 'no row near the top has a header';
  const empty = 'the table is empty. Add a row of headers, then a row for each item.';
  return new InputError({ key: 'table', message: rows.length > 0 ? `${where} that is a scenario key. ${fix}` : empty });
}

/** For a header with no key. The sheet's first column may name them, so that each item is a column. */
export function noKey(rows: RawRow[], { cells, header }: Layout): InputError {
  const firsts = rows.slice(0, MOST_ROWS_ABOVE_HEADER).map((row) => headerCell(textsIn(row)[0]));
  const [first, ...others] = firsts.filter(({ key, claim }) => key && claim !== 'letter');
  const [second, near] = [others.find(({ key }) => key !== first.key), cells.find(({ passedOver }) => passedOver)];
  const message = second
    ? `${quote(first.text)} and ${quote(second.text)} stand one below the other, but a table has a column for each key and a row for each item. Turn it round, with Paste Special > Transpose.`
    : `no column of line ${header.line} gives a scenario key. ${near ? didYouMean(near) : `Name one with ${columnHint('arrivalRate', 'HEADER')}.`}`;
  return new InputError({ key: second ? 'table' : 'column', message });
}

/** The keys that each row must give. Where rows say whether they ship from stock, some need no service step. */
export function stillRequired(cells: HeaderCell[], wanted: string[] = []): string[] {
  const has = (key: string): boolean => cells.some((cell) => cell.key === key);
  const required = wanted.filter((key) => !has('shipFromStock') || (key !== 'serviceRate' && key !== 'waitingCost'));
  const missing = required.filter((key) => !has(key));
  if (missing.length === 0) return required;
  const near = cells.find((cell) => !cell.key && missing.includes(cell.passedOver?.key ?? likelyKey(cell) ?? ''));
  const fromStock = ' If orders are filled at once from stock, use --set shipFromStock=true.';
  const fix = `Add a column, name one with --column ${missing[0]}=HEADER, or give one value for all rows with --set ${missing[0]}=VALUE or --base FILE (in a sweep file, base).${missing.includes('serviceRate') ? fromStock : ''}`;
  const message = `neither the table nor the base gives ${missing.join(', ')}. ${near ? didYouMean(near) : fix}`;
  throw new InputError({ key: missing[0], message });
}

function didYouMean(cell: HeaderCell): string {
  const key = cell.passedOver?.key ?? likelyKey(cell);
  if (cell.passedOver) return `${quote(cell.text)} is not taken for ${key}: ${cell.passedOver.reason}`;
  return `Did you mean ${key} for ${quote(cell.text)}? Then use ${columnHint(`${key}`, quote(cell.text))}.`;
}

export function columnHint(key: string, header: string): string {
  return `--column ${key}=${header} (in a sweep file, column: { ${key}: ${header} })`;
}
