import type { Cell } from '../../input/key-cells.js';
import { csvText } from '../../wording/csv.js';
import type { PlanItem, Rule, RuleFormat } from '../types.js';
import { type RuleFileOptions, ruleCells } from './formats.js';

export const WORKBOOK_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
const WIDEST_COLUMN = 60;
/** XML cannot hold these. */
const NOT_XML = /(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** The rules of a plan's items. A failed item has none. */
export function rulesOf({ items }: { items: readonly PlanItem[] }): Rule[] {
  return items.flatMap(({ label, description, min, max, cost, fillRate, meanStock, notes }): Rule[] => {
    if (min === null || max === null) return [];
    const said = notes.map(({ message }) => message).join(' ');
    return [
      { label, min, max, ...(description && { description }), cost, fillRate, meanStock, ...(said && { notes: said }) },
    ];
  });
}

/**
 * Rules as a file. It is CSV, unless the format is `xlsx` or `workbook` is set.
 *
 * @example await writeFile('rules.csv', await rulesFile(rules(await plan(log, { items })), 'odoo'));
 */
export async function rulesFile(
  rules: readonly Rule[],
  format: RuleFormat = 'csv',
  { workbook = format === 'xlsx', ...options }: RuleFileOptions & { workbook?: boolean } = {},
): Promise<Uint8Array> {
  const cells = ruleCells(rules, format, options);
  return workbook ? workbookOf(cells) : new TextEncoder().encode(csvText(cells));
}

/** Text is typed as text, so it keeps its zeros and is never a formula, even when the cell is edited. */
async function workbookOf(cells: Cell[][]): Promise<Uint8Array> {
  const { default: writeWorkbook } = await import('write-excel-file/universal');
  const rows = cells.map((row, line) =>
    row.map((cell) => {
      if (typeof cell !== 'string') return cell;
      return {
        type: String,
        value: cell.replace(NOT_XML, '\ufffd'),
        format: '@',
        ...(line === 0 && { fontWeight: 'bold' as const }),
      };
    }),
  );
  const columns = cells[0].map((_, at) => ({
    width: Math.min(WIDEST_COLUMN, 2 + cells.reduce((most, row) => Math.max(most, String(row[at] ?? '').length), 6)),
  }));
  const blob = await writeWorkbook(rows, { sheet: 'Rules', columns, stickyRowsCount: 1 }).toBlob();
  return new Uint8Array(await blob.arrayBuffer());
}
