import { formatNumber, plural } from '../wording/numbers.js';
import type { Calendar, Fit } from './types.js';

const DATE_ORDERS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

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
  const week = calendar.weekdays.map((day) => day[0].toUpperCase() + day.slice(1)).join(' ');
  const totals = [
    reading.step && `each covers a ${reading.step}, and is spread over it`,
    reading.blanksAreZero && 'empty cells count as 0, since the table writes no 0',
    reading.unknownSteps &&
      `${plural(reading.unknownSteps, reading.step ?? 'day')} of single items left out, as out of stock or empty`,
  ].filter(Boolean);
  return [
    ...(reading.sheet ? [['Sheet', reading.sheet]] : []),
    ['Columns', [taken.join(', '), ...assumed].filter(Boolean).join('; ')],
    ['Calendar', `${plural(log.days, 'working day')} from ${log.from} to ${log.to} (${week})`],
    ...(totals.length > 0 ? [['Totals', totals.join('; ')]] : []),
    ['Lines', `${formatNumber(log.used)} of ${formatNumber(log.lines)} used`],
    ...(leftOut.length > 0 ? [['Left out', leftOut.join(', ')]] : []),
  ];
}
