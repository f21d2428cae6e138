// Puts a log, an items table and a base together: a table with a row for each item to plan.

import type { PlanPeriod } from '../../demand/options.js';
import { daysPerStep } from '../../demand/steps.js';
import type { Calendar, Fit, OrderLog } from '../../demand/types.js';
import { withSettings } from '../../input/table/settings.js';
import type { TableColumn } from '../../input/table.js';
import { groupBy } from '../../math/group-by.js';
import { InputError, LimitError, locating, type Warning } from '../../vocabulary/errors.js';
import { isDescribing } from '../../vocabulary/keys/phrases.js';
import { quote } from '../../vocabulary/problems.js';
import type { Reading } from '../../vocabulary/reading.js';
import { formatNumber, plural } from '../../wording/numbers.js';
import type { Goal } from '../goal.js';
import type { BacktestPeriod, Listing, PlanSource } from '../types.js';
import { checkFigures, type ItemsFile, missingFigures, planBase, readItems } from './items-table.js';
import { itemKey } from './labels.js';
import { examples, listing } from './listing.js';
import { NO_ORDERS, type PlanRow, tableRows } from './rows.js';

/** The most items that take turns on one line. */
export const MAX_LINE_ITEMS = 500;

export interface JoinOptions {
  fileName: string;
  period: PlanPeriod;
  items?: ItemsFile;
  /** Fills what the table leaves out. Some row must take each of the keys in `set`. */
  base: Record<string, unknown>;
  set?: string[];
  /** Replaces what the table gives. */
  override?: Record<string, unknown>;
  goal?: Goal;
  /** Used only if the plan would otherwise lack a figure. */
  fallback?: Record<string, unknown>;
}

export interface Joined {
  /** Of the orders before the back-test. */
  fit: Fit;
  base: Record<string, unknown>;
  columns: TableColumn[];
  /** Which of them says in words what an item is. */
  descriptionAt?: number;
  /** In the table's order, but that a line's items follow its first. */
  rows: PlanRow[];
  /** The rows that are planned together, from `start` up to but not including `end`. Any other stands alone. */
  lines: { start: number; end: number }[];
  reading?: Reading;
  source: PlanSource;
  /** The steps of the back-test. */
  later?: Calendar;
  warnings: Warning[];
}

export async function join(log: OrderLog, options: JoinOptions): Promise<Joined> {
  const { fileName, period, items: file, set = [], override = {}, goal, fallback } = options;
  const { fit, later } = fitFor(log, period);
  const warnings = inFile(fileName, fit.warnings);
  const base = planBase({ ...(goal && { lostSaleCost: 0 }), ...options.base, ...override }, warnings);
  if (fit.items.length === 0) {
    throw new InputError({ key: 'log', message: `${fileName}: no item has an order that was not cancelled.` });
  }
  const read = file && (await locating(file.fileName, () => readItems(file, { ...fallback, ...base }, fit)));
  const table = read && withSettings(read, set, override);
  if (missingFigures(base, table).length > 0) Object.assign(base, { ...fallback, ...base });
  checkFigures(base, table, goal);
  const items = [...fit.items, ...fit.unsold];
  const rows: PlanRow[] = table
    ? tableRows({ fileName, items, period, namesItems: fit.reading.columns.item !== undefined }, table, base)
    : items.map(({ label, location }) => ({
        line: 0,
        label,
        location: location ?? undefined,
        cells: [],
        demandKey: itemKey({ label, location }),
      }));
  if (table) warnings.push(...inFile(table.reading.fileName, table.warnings));

  const planned = new Set(rows.map(({ demandKey }) => demandKey));
  const notInTable = listing(
    fit.items.filter((item) => !planned.has(itemKey(item))).sort((a, b) => b.quantity - a.quantity),
  );
  const notInLog = listing(rows.filter(({ error }) => error?.includes(NO_ORDERS)));
  const described = withDescriptions(fit, table?.columns ?? [], rows);
  return {
    fit,
    later,
    base,
    ...described,
    ...byLine(described, base),
    ...(table && { reading: table.reading }),
    source: {
      fileName,
      log: fit.log,
      reading: fit.reading,
      weekdays: fit.calendar.weekdays,
      backtestPeriod: later ? backtestPeriodOf(period.backtest as string, later) : null,
      join: { notInLog, notInTable },
    },
    warnings: [...warnings, ...oneSided(notInLog, notInTable)],
  };
}

/** The fit of the orders before a back-test, and the calendar of those from then on. */
export function fitFor(
  log: OrderLog,
  { since, before, backtest }: PlanPeriod,
  labels?: string[],
): { fit: Fit; later?: Calendar } {
  if (backtest === undefined) return { fit: log.fit({ since, before }, labels) };
  try {
    return {
      fit: log.fit({ since, before: backtest }, labels),
      later: log.replay({ since: backtest, before }).calendar,
    };
  } catch (error) {
    if (!(error instanceof InputError) || error.key === '') throw error;
    const message = `a back-test needs orders on both sides of its date, but ${error.message}`;
    throw new InputError({ key: 'backtest', message }, { cause: error });
  }
}

function backtestPeriodOf(date: string, later: Calendar): BacktestPeriod {
  const { dates } = later;
  return { date, from: dates[0], to: dates[dates.length - 1], days: Math.round(dates.length * daysPerStep(later)) };
}

/** The log's descriptions, where the table has none. */
function withDescriptions(
  { items }: Fit,
  columns: TableColumn[],
  rows: PlanRow[],
): Pick<Joined, 'columns' | 'descriptionAt' | 'rows'> {
  const descriptionAt = columns.findIndex(({ key, header, type }) => !key && type === 'text' && isDescribing(header));
  if (descriptionAt >= 0) return { columns, descriptionAt, rows };
  const known = new Map(items.flatMap((item) => (item.description ? [[itemKey(item), item.description]] : [])));
  if (!rows.some(({ demandKey = '' }) => known.has(demandKey))) return { columns, rows };
  return {
    columns: [...columns, { header: 'description', type: 'text' }],
    descriptionAt: columns.length,
    rows: rows.map((row) => ({ ...row, cells: [...row.cells, known.get(row.demandKey ?? '') ?? null] })),
  };
}

/** Names that differ only in capitals or spaces are one line, spelt as its first row has it. */
function byLine(
  table: Pick<Joined, 'columns' | 'rows'>,
  base: Record<string, unknown>,
): Pick<Joined, 'rows' | 'lines'> {
  const at = table.columns.findIndex(({ key }) => key === 'line');
  const nameOf = ({ cells }: PlanRow): string | undefined => (cells[at] ?? base.line)?.toString();
  const [rows, lines]: [PlanRow[], Joined['lines']] = [[], []];
  for (const members of groupBy(table.rows, (row) => nameOf(row)?.toLowerCase().replace(/\s/g, '') ?? row).values()) {
    const name = nameOf(members[0]);
    if (members.length > MAX_LINE_ITEMS) {
      const message = `the line ${quote(name)} has ${formatNumber(members.length)} items, past the limit of ${MAX_LINE_ITEMS}. If that column names a product family and not a machine, leave it out with --column line=.`;
      throw new LimitError({ key: 'line', message });
    }
    if (members.length > 1) lines.push({ start: rows.length, end: rows.length + members.length });
    for (const row of members)
      rows.push(name === undefined || at < 0 ? row : { ...row, cells: row.cells.with(at, name) });
  }
  return { rows, lines };
}

function inFile(fileName: string, warnings: Warning[]): Warning[] {
  return warnings.map(({ code, message }) => ({ code, message: `${fileName}: ${message}` }));
}

function oneSided(notInLog: Listing, notInTable: Listing): Warning[] {
  const sides = [
    ['not-in-log', notInLog, 'of the table', 'no order in the log'],
    ['not-in-table', notInTable, 'of the log', 'no row in the table'],
  ] as const;
  return sides.flatMap(([code, items, where, lack]) => {
    const message = `${plural(items.count, 'item')} ${where} ${items.count === 1 ? 'has' : 'have'} ${lack}, and so no rule: ${examples(items)}`;
    return items.count > 0 ? { code, message } : [];
  });
}
