import { InputError, type Warning } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { markShownBy, readingsOf } from '../cell-number.js';
import type { HeaderCell } from '../columns/header-cell.js';
import { type DecimalMark, optionHint } from '../options.js';
import { columnLetters, isEmpty, type RawCell, type RawRow, textOf } from '../sheet.js';

export interface Marks {
  /** The mark that the user stated. A cell with the other is then a bad cell. */
  stated?: DecimalMark;
  /** The mark that settles a cell that could be read either way. */
  likely?: DecimalMark;
}

/**
 * The decimal mark of the key columns. `2,5` shows a comma and `1,234.5` a point, and such a cell settles `1,234`
 * anywhere in the file. Where no cell does, or cells disagree, the file is refused rather than guessed at.
 */
export function decimalMarkOf(
  rows: RawRow[],
  keyColumns: HeaderCell[],
  { stated, isPlain }: { stated?: DecimalMark; isPlain: boolean },
  warnings: Warning[],
): Marks {
  if (stated) return { stated, likely: stated };
  const first: Partial<Record<DecimalMark | 'eitherWithPoint' | 'eitherWithComma', { text: string; where: string }>> =
    {};
  for (const { line, cells } of rows) {
    for (const { position, text: header } of keyColumns) {
      const text = cells[position];
      if (typeof text !== 'string' || !/[.,]/.test(text)) continue;
      const readings = readingsOf(text);
      const shown = readings && markShownBy(readings);
      const kind = shown !== 'either' ? shown : text.includes(',') ? 'eitherWithComma' : 'eitherWithPoint';
      if (kind) first[kind] ??= { text, where: `line ${line}, column ${columnLetters(position)} (${header})` };
    }
  }
  const { point, comma, eitherWithComma, eitherWithPoint } = first;
  if (!point !== !comma) return { likely: point ? 'point' : 'comma' };
  if (isPlain && !comma && !eitherWithComma) return { likely: eitherWithPoint ? 'point' : undefined };

  const unclear = eitherWithComma ?? eitherWithPoint;
  if (unclear) {
    const readings = readingsOf(unclear.text);
    const message =
      `${unclear.where}: ${quote(unclear.text)} could be ${readings?.point} or ${readings?.comma}. Say which mark is the ` +
      `decimal one: ${optionHint('decimal', 'point')} for ${readings?.point}, or --decimal comma for ${readings?.comma}.`;
    throw new InputError({ key: 'decimal', message });
  }
  if (point && comma) {
    const message = `${quote(point.text)} at ${point.where} has a decimal point, and ${quote(comma.text)} at ${comma.where} a decimal comma. Each is read as it stands.`;
    warnings.push({ code: 'mixed-decimals', message });
  }
  return {};
}

/**
 * How to carry a column that is no key. It holds numbers, which can be filtered and sorted, only where that loses
 * nothing: not where a cell has a leading zero, more digits than a number keeps, or a currency that another lacks.
 */
export function carriedColumn(
  rows: RawRow[],
  position: number,
  likely?: DecimalMark,
): { type: 'number' | 'text'; read(cell: RawCell | undefined): number | string | null } {
  const asText = { type: 'text', read: (cell?: RawCell) => (isEmpty(cell) ? null : textOf(cell)) } as const;
  const signs = new Set<string>();
  const shown = new Set<ReturnType<typeof markShownBy>>();
  for (const { cells } of rows) {
    const cell = cells[position];
    if (isEmpty(cell)) continue;
    const text = textOf(cell);
    const readings = typeof cell === 'number' ? { point: cell, comma: cell, sign: '' } : readingsOf(text);
    const isCode =
      typeof cell !== 'number' && (/^\+|^0\d|\d[eE]|\d \d|-$|\)$/.test(text) || text.replace(/\D/g, '').length > 15);
    if (!readings || isCode) return asText;
    signs.add(readings.sign);
    shown.add(markShownBy(readings));
  }
  const mark = shown.has('point') ? 'point' : shown.has('comma') ? 'comma' : shown.has('either') ? likely : 'point';
  if (signs.size !== 1 || !mark || (shown.has('point') && shown.has('comma'))) return asText;
  // Only the file's own mark counts: beside decimal points, 10.000.123 is a part number.
  if (likely && mark !== likely && shown.has(mark)) return asText;
  return {
    type: 'number',
    read: (cell) => (typeof cell === 'number' ? cell : (readingsOf(textOf(cell))?.[mark] ?? null)),
  };
}
