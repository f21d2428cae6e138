// Rows of cells as a CSV file or a workbook.
import type { Cell } from '../../vocabulary/keys/cells.js';
import { csvCell, csvText } from '../../wording/csv.js';

export const WORKBOOK_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
const CSV_TYPE = 'text/csv; charset=utf-8';
const WIDEST_COLUMN = 60;
/** XML cannot hold these. */
const NOT_XML = /(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** Each column's cell, by its header. A column whose cells are all undefined is left out, unless there are no rows. */
export type Columns<Row> = Record<string, (row: Row) => Cell | undefined>;

/** The header, and a line for each row. */
export function cellsOf<Row>(rows: readonly Row[], columns: Columns<Row>): Cell[][] {
  return nestedCellsOf(
    rows.map((row) => [row]),
    {},
    columns,
  );
}

/** Documents with their lines, as Odoo and ERPNext take them: the later lines leave the document's own cells empty. */
export function nestedCellsOf<Row>(documents: readonly Row[][], own: Columns<Row>, ofLines: Columns<Row>): Cell[][] {
  const rows = documents.flat();
  const columns = Object.entries({ ...own, ...ofLines }).filter(
    ([, cellOf]) => rows.length === 0 || rows.some((row) => cellOf(row) !== undefined),
  );
  const lines = documents.flatMap((lines) =>
    lines.map((row, at) => columns.map(([name, cellOf]) => (at > 0 && name in own ? null : (cellOf(row) ?? null)))),
  );
  return [columns.map(([name]) => name), ...lines];
}

/** CSV gives an apostrophe to text that looks like a formula, and an ERP takes that for a part of the name. */
export function changesInCsv(text: string | null | undefined): boolean {
  return typeof text === 'string' && !text.startsWith("'") && /^"?'/.test(csvCell(text));
}

/** A workbook, or else the first sheet as CSV. */
export async function bytesOfSheets(
  sheets: { name: string; cells: Cell[][] }[],
  workbook?: boolean,
): Promise<Uint8Array> {
  return workbook ? workbookOf(sheets) : new TextEncoder().encode(csvText(sheets[0].cells));
}

/** The name and the media type of a download of rules or orders. */
export function downloadOf(stem: string, format: string, workbook?: boolean): { name: string; type: string } {
  const [ending, type] = workbook ? ['xlsx', WORKBOOK_TYPE] : ['csv', CSV_TYPE];
  return { name: `${stem}${format === ending ? '' : `-${format}`}.${ending}`, type };
}

/** Text is typed as text, so it keeps its zeros and is never a formula, even when the cell is edited. */
async function workbookOf(sheets: readonly { name: string; cells: Cell[][] }[]): Promise<Uint8Array> {
  const { default: writeWorkbook } = await import('write-excel-file/universal');
  const written = sheets.map(({ name, cells }) => ({
    sheet: name,
    stickyRowsCount: 1,
    data: cells.map((row, line) =>
      row.map((cell) => {
        if (typeof cell !== 'string') return cell;
        const weight = line === 0 && { fontWeight: 'bold' as const };
        return { type: String, value: cell.replace(NOT_XML, '\ufffd'), format: '@', ...weight };
      }),
    ),
    columns: cells[0].map((_, at) => ({
      width: Math.min(WIDEST_COLUMN, 2 + cells.reduce((most, row) => Math.max(most, String(row[at] ?? '').length), 6)),
    })),
  }));
  return new Uint8Array(await (await writeWorkbook(written).toBlob()).arrayBuffer());
}
