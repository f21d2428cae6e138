import { InputError, type Warning } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import type { LeftOutKind, Reading } from '../../../vocabulary/reading.js';
import { plural } from '../../../wording/numbers.js';
import { booleanIn } from '../../booleans.js';
import { isEmpty, type RawRow, sampleOf, textOf, textsIn } from '../../rows.js';
import { numberIn } from '../cell-number.js';
import type { Layout } from '../columns/header.js';
import { type HeaderCell, headerCell, headerCells } from '../columns/header-cell.js';
import { formOf } from '../total-words.js';
import { totalsJudge } from './totals.js';

export type LeftOut = Reading['leftOut'][number];

const FOOTER_WORDS =
  'printed|generated|exported|created|prepared|approved|checked|updated|last updated|report|run date|date|page|source|notes?|end of|confidential|filters?|as of|user|records?|rows?|(number|no\\.?) of \\w+|(item|row|record) count|items';
const FOOTER = new RegExp(`^(?:[*#©(]|[-=_]{3}|\\d+ (?:rows?|records?|items?)\\b|(?:${FOOTER_WORDS})\\b)`, 'i');
const FOOTER_ALONE = new RegExp(`^(?:${FOOTER_WORDS})(?: (?:by|on|at))?:?$`, 'i');
const YARDSTICK = /^(target|budget|goal|plan|benchmark|baseline|forecast|(last|prior) (year|month))( \d+)?$/i;
const HEADING =
  /^(category|group|product group|family|section|class|line|plant|site|warehouse|supplier|department)\b|:$/i;

export function leftOut(row: RawRow, kind: LeftOutKind): LeftOut {
  const texts = textsIn(row).map((text) => text.slice(0, 60).replace(/\s+/g, ' '));
  return { line: row.line, kind, text: (kind === 'units' ? texts.join(', ') : texts[0]).slice(0, 60) };
}

/** Parts the rows below the header into items and the rest: totals, headings, footers and repeats of the header. */
export function findItems(rows: RawRow[], layout: Layout, warnings: Warning[]): { items: RawRow[]; others: LeftOut[] } {
  const [label, keyColumns] = [layout.label, layout.figures()];
  const isBare = (row: RawRow): boolean => keyColumns.every(({ position }) => isEmpty(row.cells[position]));
  const hasValues = (row: RawRow): boolean => keyColumns.some((column) => holdsValue(row, column));
  const lastValued = rows.findLastIndex(hasValues);
  const isCoded = label && sampleOf(label, rows, 2).every((name) => /\d/.test(name));
  const judge = totalsJudge(layout, rows);
  let forms: Set<string> | undefined;
  /** Whether a label has the form of the items' codes, as `P-300` has beside `P-200`. No heading or footer does. */
  const isItemCode = (name: string): boolean => {
    forms ??= new Set(rows.filter(hasValues).map(({ cells }) => formOf(textOf(cells[label?.position ?? 0]).trim())));
    return (name.length <= 2 || /\d/.test(name)) && forms.has(formOf(name));
  };
  const [items, doubtful, others]: [RawRow[], RawRow[], LeftOut[]] = [[], [], []];
  /** A heading or a total ends a run of items. These are where each starts. */
  const runs = [0];
  let isSetApart = false;

  const kindOf = (row: RawRow, at: number): LeftOutKind | undefined => {
    const isValued = hasValues(row);
    if (!isValued && repeats(row, layout, keyColumns)) return 'header';
    const verdict = judge(at, items, runs);
    if (verdict === 'total') return 'total';
    const name = label && textOf(row.cells[label.position]).trim();
    const isLoose = isSetApart && at > lastValued - 3 && isCoded && /^\D+$/.test(`${name}`) && !isNote(textsIn(row));
    if (verdict === 'doubtful' || (isValued && (isLoose || YARDSTICK.test(`${name}`)))) doubtful.push(row);
    if (isValued && !isSetApart) return undefined;
    const texts = textsIn(row);
    if (isValued) return isNote(texts) ? 'footer' : undefined;

    const kind = at > lastValued && lastValued >= 0 ? 'footer' : 'heading';
    if (name && isItemCode(name)) return undefined;
    if (texts.every((text) => /^[-=_*\s]{3,}$/.test(text))) return kind;
    const isSigned = kind === 'footer' && /(:| by| on)$/i.test(texts[0]);
    if (FOOTER.test(texts[0]) && (isSetApart || texts.length === 1 || isSigned)) return 'footer';
    if (lastValued < 0) return undefined;
    // A cell such as "n/a" belongs to an item, which then fails with the reason.
    if (!isBare(row)) return texts.length === 1 && (label ? !name : texts[0].split(' ').length > 2) ? kind : undefined;
    const isMerged = new Set(texts).size < texts.length;
    if ((kind === 'footer' && isSetApart) || HEADING.test(texts[0]) || name === '' || isMerged) return kind;
    return texts.length === 1 && (kind === 'heading' || texts[0].split(' ').length > 3) ? kind : undefined;
  };

  for (const [at, row] of rows.entries()) {
    isSetApart ||= at > 0 && row.line > rows[at - 1].line + 1;
    const kind = kindOf(row, at);
    if (kind) others.push(leftOut(row, kind));
    else items.push(row);
    if ((kind === 'total' || kind === 'heading') && runs.at(-1) !== items.length) runs.push(items.length);
    isSetApart = kind !== undefined && (isSetApart || kind === 'total' || kind === 'footer');
  }
  const bare = keyColumns.length > 0 ? items.filter(isBare) : [];
  const warn = ([first, next, ...more]: RawRow[], rest: string): void => {
    if (!first) return;
    const also = next ? ` The same goes for ${more.length + 1} more, the next on line ${next.line}.` : '';
    const message = `line ${first.line} (${quote(leftOut(first, 'total').text)}) ${rest}${also}`;
    warnings.push({ code: 'doubtful-row', message });
  };
  warn(doubtful, 'may be a total or a target, but is solved as an item. If it is none, remove it.');
  warn(bare, "gives no value, so it is solved with the base's alone. If it is no item, remove it.");
  const listed = others.slice(0, 5).map(({ line, text }) => `${line} (${quote(text)})`);
  const which = `${listed.join(', ')}${others.length > 5 ? ' and more' : ''}`;
  const many = `${plural(others.length, 'line')} are not items, so they are left out: ${which}.`;
  const message = others.length === 1 ? `line ${which} is not an item, so it is left out.` : many;
  if (others.length > 0) warnings.push({ code: 'skipped-row', message });
  return { items, others };
}

function holdsValue({ cells }: RawRow, { position, key }: HeaderCell): boolean {
  const cell = cells[position];
  if (typeof cell !== 'string') return cell !== undefined;
  if (key === 'criterion') return /^(average|discounted|pathwise)$/i.test(cell.trim());
  if (key === 'orderSizes') return /^\s*\d/.test(cell);
  return cell !== '' && (numberIn(cell, {}) !== undefined || booleanIn(cell) !== undefined);
}

/** Below the items, a line such as `Page,1` or `Holding cost,25%`. */
function isNote([first, ...rest]: string[]): boolean {
  return FOOTER_ALONE.test(first) || (rest.length === 1 && (first.endsWith(':') || namesKey(headerCell(first))));
}

function namesKey({ claim }: HeaderCell): boolean {
  return claim !== undefined && claim !== 'letter' && claim !== 'loose';
}

/** Whether a row repeats the header or its units, as on each page of a report. Another table's header is refused. */
function repeats(row: RawRow, { cells, header, heads }: Layout, keyColumns: HeaderCell[]): boolean {
  const textIn = ({ cells }: RawRow, position: number): string => textOf(cells[position]).trim().toLowerCase();
  const compared = keyColumns.length > 0 ? keyColumns : cells;
  const isLike = (other: RawRow): boolean =>
    compared.every(({ position }) => textIn(row, position) === textIn(other, position)) &&
    compared.some(({ position }) => textIn(row, position) !== '');
  if (heads.some(isLike)) return true;
  const isOfFigure = (cell: HeaderCell): boolean => namesKey(cell) && keyColumns.includes(cells[cell.position]);
  const mayBe = textsIn(row).length > 1 && keyColumns.some(({ position }) => !isEmpty(row.cells[position]));
  if (!mayBe || !headerCells(row).some(isOfFigure)) return false;
  const message = `line ${row.line} is the header of a second table, with other columns or units than line ${header.line}. Give each table a file or a sheet of its own.`;
  throw new InputError({ key: 'table', message });
}
