// Goes through the lines of an export. A line that cannot be read fails alone.
import { DAY_SECONDS, isoOf } from '../../../demand/days.js';
import { isBlank, isTotal } from '../../../demand/reading/cell-words.js';
import type { Column } from '../../../demand/reading/column.js';
import { isOfLines } from '../../../demand/reading/header-names.js';
import { Notation } from '../../../demand/reading/notation.js';
import { MAX_TABLE_ROWS } from '../../../input/limits.js';
import { type Cells, tableTooLarge, textOf } from '../../../input/rows.js';
import { quote } from '../../../vocabulary/problems.js';
import { codeAndName } from '../odoo-names.js';
import { nameRank } from './headers.js';
import type { ExportTable } from './table.js';
import type { Export, ExportOptions, ExportReading, ExportRow } from './types.js';

/** One line of the file. Reading a cell that makes no sense notes the line's `fault`. */
export class Line {
  fault?: string;

  constructor(
    readonly cells: Cells,
    readonly number: number,
    private readonly notation: Notation,
  ) {}

  /** Without the apostrophe that keeps a spreadsheet from taking it for a formula. */
  text(column: Column | undefined): string {
    const text = column ? textOf(this.cells[column.at]) : '';
    return isBlank(text) ? '' : text.replace(/^'(?=[=+\-@\d])/, '');
  }

  /** NaN if it cannot be read. An empty cell is `ifEmpty`, or else a fault. */
  quantity(column: Column, ifEmpty?: number): number {
    const cell = this.cells[column.at];
    if (ifEmpty !== undefined && this.text(column) === '') return ifEmpty;
    const value = textOf(cell) === '' ? undefined : this.notation.number(cell);
    if (value === undefined) this.fail(column, 'a number');
    return value ?? Number.NaN;
  }

  date(column: Column | undefined): string | undefined {
    if (!column || this.text(column) === '') return undefined;
    const time = this.notation.time(this.cells[column.at], this.number);
    if (time === undefined) this.fail(column, 'a date');
    return time === undefined ? undefined : isoOf(Math.floor(time / DAY_SECONDS));
  }

  fail(column: Column, wanted: string): void {
    const text = textOf(this.cells[column.at]);
    this.fault ??= `${quote(column.name)} is ${text === '' ? 'empty' : `${quote(text)}, which is not ${wanted}`}`;
  }
}

type Item = Pick<ExportRow, 'line' | 'label' | 'description'>;

export interface LineReader<Row> {
  kind: ExportReading['kind'];
  numbers: Column[];
  dates: Column[];
  /** Makes a function that gives each line's rows, or why it has none. The file may be read more than once. */
  start(): (line: Line, item: Item) => (Row | string)[];
  /** What a failed row has in place of its quantities. */
  unknown: Partial<Row>;
}

export async function readLines<Row extends ExportRow>(
  { rows: stream, headerLine, all, taken }: ExportTable<string>,
  { kind, numbers, dates, start, unknown }: LineReader<Row>,
  file: string,
  options: ExportOptions,
): Promise<Export<Row>> {
  const layout = { rows: stream, headerLine, taken: { date: dates[0] }, across: numbers, otherDates: dates.slice(1) };
  const notation = new Notation(layout, options);
  const [code] = taken.item;
  const used = Object.values(taken).flat();
  const name = all.find(
    (column) =>
      !used.includes(column) &&
      isOfLines(column.header) === isOfLines(code.header) &&
      nameRank(column.header) !== undefined,
  );
  return notation.reading(async () => {
    const rows: Row[] = [];
    const leftOut: Record<string, number> = {};
    const rowsOf = start();
    let isGrouped: boolean | undefined;
    await stream.read((cells, number) => {
      if (number <= headerLine || cells[code.at] === code.header) return false;
      const line = new Line(cells, number, notation);
      const named = codeAndName(line.text(name));
      const { code: label, name: description = named.name ?? named.code } = codeAndName(line.text(code));
      const item = label ? { label, ...(description && { description }) } : { label: named.code };
      isGrouped ??= stream.sheet !== undefined && isGroupHeading(cells);
      const isSum = (isGrouped && isGroupHeading(cells)) || isTotal(label || textOf(cells.find(Boolean)));
      if (cells.slice(all.length).some(Boolean) && stream.sheet === undefined)
        line.fault = 'it has more cells than the header. Put quotes around a cell that holds the separator';
      for (const row of isSum ? ['totals'] : rowsOf(line, { line: number, ...item })) {
        if (typeof row === 'string') leftOut[row] = (leftOut[row] ?? 0) + 1;
        else if (line.fault || !row.label)
          rows.push({ ...row, ...unknown, error: `line ${number}: ${line.fault ?? 'it names no item'}.` });
        else rows.push(row);
      }
      if (rows.length > MAX_TABLE_ROWS) throw tableTooLarge(MAX_TABLE_ROWS, 'rows');
      return false;
    });
    notation.checkDates();
    const { dateOrder, decimal } = notation;
    const columns = Object.entries(taken).flatMap(([role, some]) =>
      some.length > 0 ? [[role, some.map(({ name }) => name)]] : [],
    );
    const reading: ExportReading = {
      kind,
      file,
      ...(stream.sheet !== undefined && { sheet: stream.sheet }),
      columns: Object.fromEntries(columns),
      rows: rows.length,
      failed: rows.filter(({ error }) => error).length,
      leftOut,
      ...(dateOrder && { dateOrder }),
      ...(decimal && { decimal }),
    };
    const warnings = [...stream.warnings(), ...notation.warnings];
    return { rows, reading, warnings: warnings.map(({ code, message }) => ({ code, message: `${file}: ${message}` })) };
  });
}

/** Odoo exports a grouped list with a line such as "WH/Stock (12)" and the group's sums above each group. */
function isGroupHeading([first, ...others]: Cells): boolean {
  return / \(\d+\)$/.test(textOf(first)) && others.every((cell) => typeof cell !== 'string' || cell === '');
}
