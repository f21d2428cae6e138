// A finished what-if, as the terminal shows it.

import { columnLabel, numberFormatOf } from '../../../lib/runs/results/column-wording.js';
import { allRows, type RowQuery, type SweepService } from '../../../lib/runs/service.js';
import { rowColumns } from '../../../lib/runs/storage/columns.js';
import type { Row, SweepRecord } from '../../../lib/runs/storage/records.js';
import { plural } from '../../../lib/wording/numbers.js';
import { nextLines } from '../../command-line.js';
import type { GlobalOptions } from '../../options.js';
import { type TextColumn, tableLines } from '../../terminal/output.js';

const MOST_SHOWN = 24;
const RESULTS = ['cost', 'overallFillRate', 'meanStock', 'stockValue', 'fullestLoad', 'regret', 'keptFillRate'];

/** Every case or, of many, the cheapest and the dearest; and what to do next. */
export async function caseLines(sweeps: SweepService, sweep: SweepRecord, options: GlobalOptions): Promise<string[][]> {
  const { id, counts, whatIf } = sweep;
  const isWhole = counts.solved <= MOST_SHOWN;
  const solved = (query?: RowQuery): Promise<Row[]> => allRows(sweeps, id, { where: ['status=solved'], ...query });
  const end = (sort: string): Promise<Row[]> => solved({ sort, limit: MOST_SHOWN / 4 });
  const rows = isWhole ? await solved() : [...(await end('cost')), ...(await end('-cost')).reverse()];
  if (rows.length === 0) return [];
  const all = rowColumns(sweep);
  const shown = [
    ...all.filter(({ role }) => role === 'key'),
    ...RESULTS.flatMap((name) => all.filter((column) => column.name === name)),
  ];
  const table = shown.flatMap((column): TextColumn<Row>[] => {
    const cells = rows.map((row) => row[column.name] ?? null);
    const format = numberFormatOf(column, cells, { digits: 4 });
    const textOf = ({ [column.name]: cell }: Row): string => (typeof cell === 'number' ? format(cell) : (cell ?? ''));
    return column.role === 'output' && !cells.some(Boolean) ? [] : [[columnLabel(column), 'r', textOf]];
  });
  return [
    [
      `The plan of ${plural(whatIf?.items ?? 0, 'item')} in ${isWhole ? 'each case' : 'the cheapest and the dearest cases'}. Costs are per working day.`,
      ...tableLines(rows, [['Case', 'r', ({ index }) => String(index)], ...table]),
    ],
    nextLines('To look further', options, [
      ['Which input matters most', 'sensitivity', id],
      ['The causes of each cost', 'results', id, '--output', 'cases.csv'],
      ["One case's items", 'case', id, String(rows[rows.length - 1].index)],
      ['A page to send on', 'report', id, '--output', 'report.html'],
    ]),
  ];
}
