// Puts a fitted log, an items table and a base together: a table with a row for each item to plan.
import type { FittedItem, FittedLog } from '../../forecast/fitted-log.js';
import { isDescribing } from '../../input/table/columns/vocabulary.js';
import type { Table, TableColumn, TableRow } from '../../input/table/table.js';
import { InputError, locating, type Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import type { Reading } from '../../vocabulary/reading.js';
import { plural } from '../../wording/numbers.js';
import type { Listing, PlanSetting, PlanSource } from '../types.js';
import type { ItemFacts } from '../unit/unit.js';
import { matchLabels } from './labels.js';
import { checkFigures, type ItemsFile, planBase, readItems } from './line-and-costs.js';
import { rulesOfToday } from './todays-rules.js';

const MOST_LISTED = 1000;
const MOST_NAMED = 3;

/** `line` is 0 where there is no items table. */
export interface PlanRow extends TableRow {
  facts?: ItemFacts;
}

export interface Joined {
  base: Record<string, unknown>;
  columns: TableColumn[];
  /** Which of them says in words what an item is. */
  descriptionAt?: number;
  rows: PlanRow[];
  reading?: Reading;
  source: PlanSource;
  setting: PlanSetting;
  warnings: Warning[];
}

export async function join(log: FittedLog, givenBase: Record<string, unknown>, file?: ItemsFile): Promise<Joined> {
  const warnings = inFile(log.fileName, log.warnings);
  const base = planBase(givenBase, warnings);
  if (log.items.length === 0) {
    throw new InputError({ key: 'log', message: `${log.fileName}: no item has an order that was not cancelled.` });
  }
  const table = file && (await locating(file.fileName, () => readItems(file, base, log.calendar.weekdays.length)));
  checkFigures(base, table);
  const rows: PlanRow[] = table
    ? tableRows(log, table)
    : log.items.map((demand) => ({ line: 0, label: demand.label, cells: [], facts: { demand } }));
  if (table) warnings.push(...inFile(table.reading.fileName, table.warnings));

  const planned = new Set(rows.map(({ facts }) => facts?.demand));
  const notInTable = listing(log.items.filter((item) => !planned.has(item)).sort((a, b) => b.quantity - a.quantity));
  const notInLog = listing(rows.filter(({ error }) => error?.includes(NO_ORDERS)));
  const { fileName, period, calendar, laterDates, habits } = log;
  const backtestPeriod =
    period.backtest && laterDates
      ? { date: period.backtest, from: laterDates[0], to: laterDates[laterDates.length - 1], days: laterDates.length }
      : null;
  return {
    base,
    ...withDescriptions(table?.columns ?? [], rows),
    ...(table && { reading: table.reading }),
    source: {
      fileName,
      log: log.log,
      reading: log.reading,
      weekdays: calendar.weekdays,
      backtestPeriod,
      habits,
      join: { notInLog, notInTable },
    },
    setting: { dates: calendar.dates, ...(laterDates && { laterDates }), sizeSpread: habits.sizeSpread },
    warnings: [...warnings, ...oneSided(notInLog, notInTable), ...setupWarnings(base, table)],
  };
}

const NO_ORDERS = 'the log has no order for this item';

/** Adds to the table's warnings. */
function tableRows(log: FittedLog, table: Table): PlanRow[] {
  const { fileName, label } = table.reading;
  const labels = table.rows.map((row) => row.label);
  const isOneItem = log.items.length === 1 && labels.length === 1 && (label === null || !log.reading.columns.item);
  if (label === null && !isOneItem) {
    const message = `${fileName}: no column names the items, so they cannot be found in the log. Head one "sku", or name it with --label-column HEADER.`;
    throw new InputError({ key: 'labelColumn', message });
  }
  const matches = isOneItem ? [{ item: log.items[0], isLoose: false }] : matchLabels(labels, log.items);
  if (!matches.some(Boolean)) {
    const message = `${fileName}: none of its items (${examples(listing(table.rows))}) has an order in ${log.fileName} (${examples(listing(log.items))}). Choose columns that match, with --label-column for the table or --item-column for the log.`;
    throw new InputError({ key: 'labelColumn', message });
  }
  const loose = matches.flatMap((match, at) =>
    match?.isLoose ? `${quote(labels[at])} for ${quote(match.item.label)}` : [],
  );
  if (loose.length > 0) {
    const message = `${plural(loose.length, 'item is', 'items are')} spelt with other capitals or leading zeros than in the log, such as ${loose[0]}. The rules keep the leading zeros of either.`;
    table.warnings.push({ code: 'loose-match', message });
  }
  const today = log.laterDates ? rulesOfToday(table, table.warnings) : [];
  const { since, before, backtest = before } = log.period;
  const period = `${since ? ` from ${since} on` : ''}${backtest ? ` before ${backtest}` : ''}`;
  const firstLines = new Map<FittedItem, number>();
  return table.rows.map((row, at): PlanRow => {
    const demand = matches[at]?.item;
    const failed = (reason: string): PlanRow => ({ ...row, error: `${fileName}, line ${row.line}: ${reason}` });
    if (!demand) return failed(row.label === null ? 'the row names no item.' : `${NO_ORDERS}${period}.`);
    if (firstLines.has(demand))
      return failed(`the item is on line ${firstLines.get(demand)} too. An item has one rule: remove one row.`);
    firstLines.set(demand, row.line);
    const inLog = demand.code ?? demand.label;
    const hasLostZeros = matches[at]?.isLoose && inLog.length > (row.label ?? '').trim().length;
    return { ...row, label: hasLostZeros ? inLog : (row.label ?? demand.label), facts: { demand, today: today[at] } };
  });
}

/** The log's descriptions, where the table has none. */
function withDescriptions(columns: TableColumn[], rows: PlanRow[]): Pick<Joined, 'columns' | 'descriptionAt' | 'rows'> {
  const descriptionAt = columns.findIndex(({ key, header, type }) => !key && type === 'text' && isDescribing(header));
  if (descriptionAt >= 0) return { columns, descriptionAt, rows };
  if (!rows.some(({ facts }) => facts?.demand.description)) return { columns, rows };
  return {
    columns: [...columns, { header: 'description', type: 'text' }],
    descriptionAt: columns.length,
    rows: rows.map((row) => ({ ...row, cells: [...row.cells, row.facts?.demand.description ?? null] })),
  };
}

function inFile(fileName: string, warnings: Warning[]): Warning[] {
  return warnings.map(({ code, message }) => ({ code, message: `${fileName}: ${message}` }));
}

function listing(items: { label: string | null }[]): Listing {
  return { count: items.length, labels: items.slice(0, MOST_LISTED).map(({ label }) => label ?? '') };
}

function examples({ count, labels }: Listing): string {
  return labels.slice(0, MOST_NAMED).map(quote).join(', ') + (count > MOST_NAMED ? ', …' : '');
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

function setupWarnings(base: Record<string, unknown>, table?: Table): Warning[] {
  const has = (key: string): boolean =>
    base[key] !== undefined || !!table?.columns.some((column) => column.key === key);
  const message =
    'setupCv is not given, so set-up times are taken to vary widely, which adds stock. If every set-up takes about setupTime, add --set setupCv=0.';
  return has('setupTime') && !has('setupCv') ? [{ code: 'assumed-setup-cv', message }] : [];
}
