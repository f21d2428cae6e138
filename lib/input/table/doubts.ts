// Signs, in a table as a whole, that it does not mean what it was read to mean.
import type { Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { formatNumber } from '../../wording/numbers.js';
import type { Cell } from '../key-cells.js';

interface Read {
  columns: { header: string; key?: string }[];
  rows: { line: number; label: string | null; cells: Cell[] }[];
}

/** A line may be a little too slow for its demand. Past this, a unit is the likelier cause. */
const MOST_OVERLOAD = 2;
const PERIOD_HEADER =
  /^(\w+ )?(date|day|week|wk|month|period|quarter|year|datum|woche|monat)( no\.?| number| ending)?$/i;

export function doubtsAbout(table: Read): Warning[] {
  return [...overload(table), ...rowsByPeriod(table)];
}

function overload({ columns, rows }: Read): Warning[] {
  const [demand, capacity] = ['arrivalRate', 'maxRate'].map((name) => columns.findIndex(({ key }) => key === name));
  if (demand < 0 || capacity < 0) return [];
  const over = rows.filter(
    ({ cells }) => cells[capacity] && Number(cells[demand]) > MOST_OVERLOAD * Number(cells[capacity]),
  );
  if (2 * over.length <= rows.length) return [];
  const [wanted, made] = [demand, capacity].map((at) => formatNumber(Number(over[0].cells[at]), 4));
  const message = `as read, most items have a demand of more than twice what the line can make: ${wanted} against ${made} on line ${over[0].line}. Check the units of ${quote(columns[demand].header)} and ${quote(columns[capacity].header)}, and that both are for single items.`;
  return [{ code: 'doubtful-unit', message }];
}

function rowsByPeriod({ columns, rows }: Read): Warning[] {
  const period = columns.find(({ key, header }) => !key && PERIOD_HEADER.test(header));
  const labels = period ? rows.flatMap(({ label }) => label ?? []) : [];
  if (!period || labels.length === 0 || 2 * new Set(labels).size > labels.length) return [];
  const message = `each item seems to have a row for each ${quote(period.header)}, and every row is solved as an item of its own. Give each item one row; from a log of orders, stockrate fit makes such a table.`;
  return [{ code: 'doubtful-row', message }];
}
