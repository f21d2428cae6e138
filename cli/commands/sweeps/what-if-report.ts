// A finished what-if, as the terminal shows it.

import { columnLabel, numberFormatOf } from '../../../lib/runs/results/column-wording.js';
import type { SweepService } from '../../../lib/runs/service.js';
import { rowColumns } from '../../../lib/runs/storage/columns.js';
import type { Row, SweepRecord } from '../../../lib/runs/storage/records.js';
import { plural } from '../../../lib/wording/numbers.js';
import { commandLine } from '../../command-line.js';
import type { GlobalOptions } from '../../options.js';
import { columns, tableLines } from '../../terminal/output.js';

const MOST_SHOWN = 24;
const RESULTS = ['cost', 'overallFillRate', 'meanStock', 'stockValue', 'fullestLoad', 'regret', 'keptFillRate'];

/** Every case or, of many, the cheapest and the dearest; and what to do next. */
export async function caseLines(sweeps: SweepService, sweep: SweepRecord, options: GlobalOptions): Promise<string[][]> {
  const { id, counts, whatIf } = sweep;
  const isWhole = counts.solved <= MOST_SHOWN;
  const rows: Row[] = [];
  for (const sort of isWhole ? [undefined] : ['cost', '-cost']) {
    const some: Row[] = [];
    for await (const more of sweeps.rows(id, {
      where: ['status=solved'],
      sort,
      limit: isWhole ? undefined : MOST_SHOWN / 4,
    }))
      some.push(...more);
    rows.push(...(sort === '-cost' ? some.reverse() : some));
  }
  if (rows.length === 0) return [];
  const all = rowColumns(sweep);
  const shown = [
    ...all.filter(({ role }) => role === 'key'),
    ...RESULTS.flatMap((name) => all.filter((column) => column.name === name)),
  ];
  const table = shown.flatMap((column): [string, string, string[]][] => {
    const cells = rows.map((row) => row[column.name] ?? null);
    const format = numberFormatOf(column, cells, { digits: 4 });
    if (column.role === 'output' && !cells.some(Boolean)) return [];
    return [[columnLabel(column), 'r', cells.map((cell) => (typeof cell === 'number' ? format(cell) : (cell ?? '')))]];
  });
  const step = (purpose: string, ...words: string[]): string[] => [purpose, commandLine(options, ...words)];
  return [
    [
      `The plan of ${plural(whatIf?.items ?? 0, 'item')} in ${isWhole ? 'each case' : 'the cheapest and the dearest cases'}. Costs are per working day.`,
      ...tableLines([['Case', 'r', rows.map(({ index }) => String(index))], ...table]),
    ],
    [
      'To look further',
      ...columns([
        step('Which input matters most', 'sensitivity', id),
        step('The causes of each cost', 'results', id, '--output', 'cases.csv'),
        step("One case's items", 'case', id, String(rows[rows.length - 1].index)),
        step('A page to send on', 'report', id, '--output', 'report.html'),
      ]),
    ],
  ];
}
