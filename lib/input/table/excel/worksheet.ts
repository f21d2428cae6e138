import { booleanIn } from '../../booleans.js';
import { MAX_TABLE_CELLS, MAX_TABLE_COLUMNS } from '../../limits.js';
import { isEmpty, NOT_CALCULATED, type RawCell, type RawRow, tableTooLarge } from '../../rows.js';
import { readingsOf } from '../cell-number.js';
import { isUnit } from '../units/unit.js';
import type { NumberFormat } from './number-formats.js';
import { type Part, visitXml } from './xml.js';

/** What a sheet's cells refer to. */
export interface WorkbookTables {
  strings: string[];
  formats: NumberFormat[];
  /** The workbook asks to be calculated when it is opened, so a formula's 0 may only hold the place of its result. */
  isUncalculated?: boolean;
}

/** Some programs write a text both `inline` and as the cell's value. */
type CellXml = { type: string; style: number; text: string; inline: string; formula?: string };

export async function sharedStrings(part: Part | undefined): Promise<string[]> {
  const strings: string[] = [];
  let current = '';
  await visitXml(part, {
    text(text, path) {
      if (isCellText(path)) current += text;
    },
    close(name) {
      if (name !== 'si') return;
      if (strings.push(unescaped(current)) > MAX_TABLE_CELLS) throw tableTooLarge(MAX_TABLE_CELLS, 'cells');
      current = '';
    },
  });
  return strings;
}

type RowSink = { add(row: RawRow): unknown; pause(): boolean };

/** Gives `add` each row of a sheet. Returns the ranges that are merged, which are listed after the rows. */
export async function readWorksheet(part: Part, tables: WorkbookTables, { add, pause }: RowSink): Promise<string[]> {
  const merges: string[] = [];
  let row: RawRow = { line: 0, cells: [] };
  let cell: CellXml = { type: '', style: 0, text: '', inline: '' };
  let column = -1;
  await visitXml(part, {
    pause,
    open(name, attribute) {
      if (name === 'c') {
        column = addressOf(attribute('r'))?.column ?? column + 1;
        cell = { type: attribute('t') ?? 'n', style: Number(attribute('s') ?? 0), text: '', inline: '' };
      } else if (name === 'row') {
        [column, row] = [-1, { line: Number(attribute('r')) || row.line + 1, cells: [] }];
        if (booleanIn(attribute('hidden'))) row.isHidden = true;
      } else if (name === 'f') cell.formula = '';
      else if (name === 'mergeCell' && merges.length < MAX_TABLE_CELLS) merges.push(attribute('ref') ?? '');
    },
    text(text, path) {
      if (path.at(-1) === 'v') cell.text += text;
      else if (path.at(-1) === 'f') cell.formula += text;
      else if (isCellText(path)) cell.inline += text;
    },
    close(name) {
      if (name === 'row' && row.cells.length > 0) add(row);
      if (name !== 'c') return;
      if (cell.formula && isAggregate(cell.formula, column, row.line)) row.isAggregate = true;
      const value = valueIn(cell, tables);
      if (!isEmpty(value)) row.cells[column] = value;
    },
  });
  return merges;
}

/** Text in a cell, as opposed to a guide to its pronunciation (`rPh`). */
const isCellText = (path: readonly string[]): boolean => path.at(-1) === 't' && path.at(-2) !== 'rPh';

/** Excel writes a control character as `_x000D_`. */
function unescaped(text: string): string {
  const plain = text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  return plain.replace(/\r\n?/g, '\n');
}

/**
 * `SUM(B2:B9)` or `SUMIF(A2:A9,A11,B2:B9)` in column B, `B2+B3` in B4, or `SUBTOTAL(109,Items[Demand])`. A sum across a row,
 * or on another sheet, is an item's own. So is one of items far away, as for a part that goes into both.
 */
function isAggregate(formula: string, column: number, line: number): boolean {
  if (formula.length > 300) return false;
  const endsOf = (text: string): ReturnType<typeof addressOf>[] =>
    text.split(/[:,+]/).map((end) => addressOf(end.replaceAll('$', '').trim()));
  const isOwn = (text: string): boolean => endsOf(text).every((end) => end?.column === column);
  const [, terms] = /^=?([$\w]+(?:\+[$\w]+)+)$/.exec(formula) ?? [];
  if (terms) return isOwn(terms) && endsOf(terms).some((end) => Math.abs((end?.line ?? 0) - line) === 1);
  const [, name = '', range] = /^=?([A-Z]+)\((?:\d+,){0,2}([^!()]+)\)$/i.exec(formula) ?? [];
  if (/^SUMIFS?$/i.test(name)) return isOwn(range.split(',').at(name.length === 5 ? -1 : 0) as string);
  if (!/^(SUM|SUBTOTAL|AGGREGATE|AVERAGE|MEDIAN|MIN|MAX)$/i.test(name)) return false;
  return /^\w*\[[^@#\]]+\]$/.test(range) ? name.toUpperCase() === 'SUBTOTAL' : isOwn(range);
}

function valueIn({ type, style, text, inline, formula }: CellXml, tables: WorkbookTables): RawCell {
  if (inline !== '') return unescaped(inline);
  if (text === '') return formula !== undefined && type !== 'str' ? NOT_CALCULATED : '';
  if (text === '0' && type === 'n' && formula !== undefined && tables.isUncalculated) return NOT_CALCULATED;
  if (type === 's') return tables.strings[Number(text)] ?? '#REF!';
  if (type === 'b') return text === '1' ? 'TRUE' : 'FALSE';
  if (type !== 'n' || !Number.isFinite(Number(text))) return unescaped(text);
  return tables.formats[style]?.(Number(text)) ?? Number(text);
}

function addressOf(reference = ''): { column: number; line: number } | undefined {
  const [, letters, digits] = /^([A-Z]{1,3})(\d+)$/.exec(reference) ?? [];
  if (!letters) return undefined;
  let column = 0;
  for (let at = 0; at < letters.length; at++) column = column * 26 + letters.charCodeAt(at) - 64;
  return { column: column - 1, line: Number(digits) };
}

/**
 * A merged cell shows its value beside each of its rows and under each of its headers, but the file holds it once. A
 * title or a heading is not spread across. Returns the first range whose value was.
 */
export function fillMerged(rows: RawRow[], merges: string[]): string | undefined {
  if (merges.length === 0) return undefined;
  const positions = new Map(rows.map(({ line }, at) => [line, at]));
  let [filled, across]: [number, string?] = [0];
  for (const merge of merges) {
    const [first, last] = merge.split(':', 2).map(addressOf);
    const top = positions.get(first?.line ?? 0);
    const value = first && top !== undefined ? rows[top].cells[first.column] : undefined;
    if (!first || !last || top === undefined || value === undefined) continue;
    const isValue = typeof value !== 'string' || readingsOf(value) || booleanIn(value) !== undefined || isUnit(value);
    const spreads = isValue && last.column > first.column;
    const end = spreads ? Math.min(last.column, MAX_TABLE_COLUMNS - 1) : first.column;
    if (spreads) across ??= merge;
    for (let at = top; at < rows.length && rows[at].line <= last.line; at++) {
      filled += end - first.column + 1;
      if (filled > MAX_TABLE_CELLS) throw tableTooLarge(MAX_TABLE_CELLS, 'cells');
      for (let column = first.column; column <= end; column++) rows[at].cells[column] ??= value;
    }
  }
  return across;
}
