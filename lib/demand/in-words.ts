import { formatNumber, formatPercent, plural } from '../wording/numbers.js';
import type { Calendar, Fit, StatusColumn } from './types.js';

const DATE_ORDERS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

/** Stands for an empty cell among a column's values. */
export const BLANK_VALUE = '(blank)';
const LISTED_VALUES = 12;

/** The text of the option `count`. */
export function countOption(column: string, values: string[]): string {
  return `${column}=${values.join(',')}`;
}

export function sharesInWords(values: StatusColumn['values']): string {
  const listed = values
    .slice(0, LISTED_VALUES)
    .map(({ value, share, counts }) => `"${value}" ${formatPercent(share)} (${counts})`);
  return listed.join(', ') + (values.length > LISTED_VALUES ? ', …' : '');
}

/** How a log was read, as rows of a name and its words: its columns, its calendar, and what was left out. */
export function logInWords({
  log,
  reading,
  calendar,
}: Pick<Fit, 'log' | 'reading'> & { calendar: Pick<Calendar, 'weekdays'> }): string[][] {
  const remarks: Record<string, string | undefined> = {
    date: reading.dateOrder && DATE_ORDERS[reading.dateOrder],
    quantity: reading.decimal && `decimal ${reading.decimal}`,
  };
  const taken = Object.entries(reading.columns).map(
    ([role, header]) => `${role} "${header}"${remarks[role] ? ` (${remarks[role]})` : ''}`,
  );
  const fees = reading.fees.slice(0, 6).join(', ') + (reading.fees.length > 6 ? ', …' : '');
  const leftOut = Object.entries(log.leftOut).map(
    ([reason, count]) => `${formatNumber(count)} ${reason}${reason === 'fee' && fees ? ` (${fees})` : ''}`,
  );
  const { item, quantity, order } = reading.columns;
  const assumed =
    reading.layout === 'lines'
      ? [!item && 'no item column', !quantity && 'no quantity, so each line is one item', !order && 'no order numbers']
      : [reading.layout === 'item columns' ? 'a column for each item' : 'a column for each date'];
  const others = reading.otherQuantities?.map((header) => `"${header}"`).join(', ');
  const week = calendar.weekdays.map((day) => day[0].toUpperCase() + day.slice(1)).join(' ');
  const totals = [
    reading.step && `each covers a ${reading.step}, and is spread over it`,
    reading.blanksAreZero && 'empty cells count as 0, since the table writes no 0',
  ].filter(Boolean);
  return [
    ...(reading.sheet ? [['Sheet', reading.sheet]] : []),
    ['Columns', [taken.join(', '), ...assumed, others && `not taken: ${others}`].filter(Boolean).join('; ')],
    ...(reading.statuses ?? []).map(({ column, values }) => [`"${column}"`, sharesInWords(values)]),
    ['Calendar', `${plural(log.days, 'working day')} from ${log.from} to ${log.to} (${week})`],
    ...(totals.length > 0 ? [['Totals', totals.join('; ')]] : []),
    ...(reading.unknownSteps
      ? [
          [
            'Not known',
            `${plural(reading.unknownSteps, reading.step ?? 'day')} over all items, out of stock or left empty; the rates leave them out`,
          ],
        ]
      : []),
    ['Lines', `${formatNumber(log.used)} of ${formatNumber(log.lines)} used`],
    ...(leftOut.length > 0 ? [['Left out', leftOut.join(', ')]] : []),
  ];
}
