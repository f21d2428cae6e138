// A finished plan, as the terminal shows it.

import type { Services } from '../../../lib/api/services.js';
import { rulesInWords, stepInWords, withoutStock } from '../../../lib/plan/in-words.js';
import { backtestRows } from '../../../lib/plan/totals/verdict.js';
import type { Backtest, Plan, PlanItem, PlanSummary } from '../../../lib/plan/types.js';
import type { RowQuery } from '../../../lib/runs/service.js';
import type { Row, SweepRecord } from '../../../lib/runs/storage/records.js';
import { formatColumn, formatEstimate } from '../../../lib/wording/cells.js';
import { itemName } from '../../../lib/wording/labels.js';
import { NOTE_NAMES } from '../../../lib/wording/notes.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { itemReader } from '../../../lib/workloads/plan/row.js';
import { commandLine, nextLines } from '../../command-line.js';
import type { GlobalOptions } from '../../options.js';
import { inSections, itemColumns, NOTES_COLUMN, printable, tableLines, wrapped } from '../../terminal/output.js';
import { withProgress } from '../../terminal/waiting.js';

const SHOWN = { items: 20, notes: 8, failures: 5, lines: 10 };

async function itemsOf({ sweeps }: Services, sweep: SweepRecord, query?: RowQuery): Promise<PlanItem[]> {
  const [items, itemOf]: [PlanItem[], (row: Row) => PlanItem] = [[], itemReader(sweep)];
  // A row takes several times the memory of its item, so the rows are never held together.
  for await (const rows of sweeps.rows(sweep.id, query)) for (const row of rows) items.push(itemOf(row));
  return items;
}

export async function wholePlan(services: Services, sweep: SweepRecord): Promise<Plan> {
  const summary = await withProgress((wait) => services.plans.summary(sweep.id, wait));
  return { ...summary, items: await itemsOf(services, sweep) };
}

/** The costliest items or, with `all`, every one. */
export async function planLines(
  services: Services,
  sweep: SweepRecord,
  options: GlobalOptions & { all?: boolean },
): Promise<string[]> {
  const summary = await withProgress((wait) => services.plans.summary(sweep.id, wait));
  const { id, counts } = summary;
  const idle = summary.notes['make-nothing'];
  const most = (limit: number): number | undefined => (options.all ? undefined : limit);
  const isWhole = options.all || counts.solved <= SHOWN.items;
  const items = await itemsOf(services, sweep, {
    where: ['status=solved'],
    ...(!isWhole && { sort: '-cost', limit: SHOWN.items }),
  });
  const failed =
    counts.failed > 0 ? await itemsOf(services, sweep, { where: ['status=failed'], limit: most(SHOWN.failures) }) : [];
  const today = ['What to order today', 'today', id, '--stock', 'STOCK.csv', '--open', 'OPEN.csv'];
  const next = nextLines('Next', options, [
    ...(summary.backtest ? [] : [today]),
    ['The rules as a file', 'rules', id, '--output', 'rules.xlsx'],
    ['For your ERP', 'rules', id, '--format', 'odoo', '--output', 'rules.csv'],
    ['A page to send on', 'report', id, '--output', 'report.html'],
  ]);
  const seeAll = commandLine(options, 'results', id, '--where', 'status=failed', '--columns', 'label,error');
  const supplies = items.map(({ supply }) => supply);
  const onSteps = stepInWords(summary.reading.step, supplies);
  const sections = [
    summary.warnings.flatMap(({ message }) =>
      sweep.warnings.some((seen) => seen.message === message) ? [] : wrapped(`Warning: ${message}`, ''),
    ),
    [
      `Plan ${id} (${sweep.name}): ${plural(counts.solved, 'rule')}${idle ? ` (${formatNumber(idle)} to make nothing)` : ''}${counts.failed > 0 ? `, and ${plural(counts.failed, 'item')} without one` : ''}.`,
    ],
    items.length > 0
      ? [`${rulesInWords(supplies)}${isWhole ? '' : ` The ${items.length} costliest items:`}`, ...itemLines(items)]
      : [],
    lineTable(summary, most(SHOWN.lines)),
    noteLines(items, summary, most(SHOWN.notes)),
    failed.length > 0 ? ['Without a rule', ...failed.map((item) => `  ${itemName(item)}: ${item.error}`)] : [],
    failed.length < counts.failed ? [`  See them all: ${seeAll}`] : [],
    goalLines(summary),
    ...(counts.solved === 0
      ? []
      : [
          summary.backtest ? backtestLines(summary.backtest) : promiseLines(summary),
          onSteps ? wrapped(onSteps, '') : [],
          next,
        ]),
  ];
  return inSections(sections).map(printable);
}

function itemLines(items: PlanItem[]): string[] {
  const isReplayed = items.some(({ backtest }) => backtest);
  // The notes say why an item has no stock. One that is made to order shows its levels.
  const level = (name: 'min' | 'max'): ((item: PlanItem) => string) => {
    const cellOf = cellFormat(name, items, (item) => item[name]);
    return (item) => (!item.backorders && withoutStock(item) ? '–' : cellOf(item));
  };
  return tableLines(items, [
    ...itemColumns(),
    ['Min', 'r', level('min')],
    ['Max', 'r', level('max')],
    ['Cost/day', 'r', cellFormat('cost', items, ({ cost }) => cost)],
    ['Fill', 'r', ({ fillRate }) => percent(fillRate)],
    ['Achieved', 'r', ({ backtest }) => (isReplayed ? percent(backtest?.achieved.fillRate) : '')],
    NOTES_COLUMN,
  ]);
}

function cellFormat<Row>(name: string, rows: Row[], figureOf: (row: Row) => number | null): (row: Row) => string {
  const format = formatColumn(name, rows.map(figureOf));
  return (row) => format(figureOf(row));
}

function lineTable({ lines: all }: PlanSummary, most?: number): string[] {
  const lines = all.slice(0, most);
  if (lines.length === 0) return [];
  const costs = lines.map(({ cost }) => cost);
  const money = formatColumn('cost', costs);
  const whole = (share: number): string => `${formatNumber(Math.round(100 * share))}%`;
  const table = tableLines(lines, [
    ['Line', 'l', ({ name }) => name],
    ['Items', 'r', ({ items }) => formatNumber(items)],
    ['Load', 'r', ({ load }) => whole(load)],
    ['Set-ups', 'r', ({ setupShare }) => whole(setupShare)],
    ['Idle', 'r', ({ idleShare }) => whole(idleShare)],
    ['Fill', 'r', ({ fillRate }) => percent(fillRate)],
    ['Cost/day', 'r', ({ cost }) => money(cost)],
    ['Lower bound', 'r', ({ lowerBound }) => money(lowerBound)],
    ['Notes', 'l', ({ overloaded }) => (overloaded ? 'overloaded' : '')],
  ]);
  return all.length > lines.length
    ? [`The ${lines.length} fullest of ${plural(all.length, 'line')}:`, ...table]
    : table;
}

function noteLines(items: PlanItem[], { notes: counts }: PlanSummary, most?: number): string[] {
  const order = Object.keys(NOTE_NAMES);
  const notes = items.flatMap((item) => item.notes.map((note) => ({ label: itemName(item), ...note })));
  // Where only some fit, one of each kind, the gravest first.
  const listed =
    most === undefined || notes.length <= most
      ? notes
      : order.flatMap((code) => notes.find((note) => note.code === code) ?? []).slice(0, most);
  const total = Object.values(counts).reduce((sum, count) => sum + count, 0);
  if (total === 0) return [];
  const tally = Object.entries(counts).map(([code, count]) => `${NOTE_NAMES[code] ?? code} ${formatNumber(count)}`);
  return [
    'Notes',
    ...listed.flatMap(({ label, message }) => wrapped(`${label}: ${message}`)),
    ...(listed.length < total
      ? wrapped(`Items with each note: ${tally.join(', ')}. The file of rules has them all.`)
      : []),
  ];
}

function goalLines({ goal, totals, notes }: PlanSummary): string[] {
  if (!goal) return [];
  const aim =
    goal.overallFill === undefined
      ? `a stock of at most ${formatNumber(goal.stockBudget ?? 0)}`
      : `${percent(goal.overallFill)} of all items ordered`;
  const price =
    goal.shortagePrice > 0
      ? `at one price of ${formatNumber(goal.shortagePrice, 3)} on each item short`
      : 'which the cheapest rules already meet';
  const gave = notes['gave-way'] ? ` ${plural(notes['gave-way'], 'item')} gave way: see the notes.` : '';
  return wrapped(
    `One goal for all: ${aim}, ${price}. The rules fill ${percent(totals.overallFillRate)} of all items ordered.${gave}`,
    '',
  );
}

function promiseLines({ totals, counts }: PlanSummary): string[] {
  const promise = `a mean fill rate of ${percent(totals.fillRate)}, for ${formatNumber(totals.cost)} a day and a mean stock of ${formatNumber(totals.meanStock)}${totals.stockValue > 0 ? `, worth ${formatNumber(totals.stockValue)}` : ''}`;
  const subject = counts.solved > 1 ? 'Together the rules promise' : 'The rule promises';
  return wrapped(
    `${subject} ${promise}. That has not been tried on your own orders: add --backtest DATE to see how such rules would have done.`,
    '',
  );
}

function backtestLines(backtest: Backtest): string[] {
  const { date, days, to, plans, verdict } = backtest;
  const rows = backtestRows(backtest);
  const [cost, stock] = (['cost', 'meanStock'] as const).map((name) =>
    cellFormat(name, rows, ([, figures]) => figures[name]),
  );
  return [
    `Back-test: fitted before ${date}, and replayed on the ${plural(days, 'working day')} to ${to}${plans > 1 ? `, with ${plans} plans` : ''}`,
    ...tableLines(rows, [
      ['', 'l', ([name]) => name],
      ['Mean fill', 'r', ([, { fillRate }]) => percent(fillRate)],
      ['Cost/day', 'r', cost],
      ['Mean stock', 'r', stock],
    ]),
    '',
    ...verdict.flatMap(({ message }) => wrapped(message)),
    ...wrapped(
      `The rules above know nothing from ${date} on. For the rules to use now, plan again without --backtest.`,
    ),
  ];
}

function percent(share: number | null | undefined): string {
  return typeof share === 'number' ? formatEstimate(share).replace(/^(\d+)%$/, '$1.0%') : '–';
}
