import type { Fit, ItemDemand } from '../../../lib/demand/types.js';
import { NOTE_NAMES } from '../../../lib/wording/notes.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { columns, printable } from '../../terminal/output.js';

const SHOWN_ITEMS = 20;
const SHOWN_NOTES = 10;
const LONGEST_NAME = 32;
const DATE_ORDERS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

/** How the log was read: its columns, its calendar, and what was left out. */
export function describeReading(
  { log, reading, calendar }: Pick<Fit, 'log' | 'reading' | 'calendar'>,
  indent = '',
): string[] {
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
  const rows = [
    ...(reading.sheet ? [['Sheet', reading.sheet]] : []),
    ['Columns', [taken.join(', '), ...assumed].filter(Boolean).join('; ')],
    ['Calendar', `${plural(log.days, 'working day')} from ${log.from} to ${log.to} (${week})`],
    ['Lines', `${formatNumber(log.used)} of ${formatNumber(log.lines)} used`],
    ...(leftOut.length > 0 ? [['Left out', leftOut.join(', ')]] : []),
  ];
  return columns(rows, '', indent);
}

/** The best sellers with their notes, or with `all` every item. */
export function describeItems(items: ItemDemand[], all = false): string[] {
  if (items.length === 0) return ['No item has an order that was not cancelled.'];
  const shown = items.toSorted((a, b) => b.quantity - a.quantity).slice(0, all ? undefined : SHOWN_ITEMS);
  const hasNames = shown.some(({ description }) => description);
  const named = (name: string): string[] =>
    hasNames ? [name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name] : [];
  const table = columns(
    [
      ['Item', ...named('Description'), 'Orders', 'Orders/day', 'Items/day', 'Mean size', 'Largest', 'CV', 'Notes'],
      ...shown.map((item) => [
        item.label,
        ...named(item.description ?? ''),
        ...[
          item.orders,
          item.arrivalRate,
          item.demandRate,
          item.quantity / item.orders,
          item.orderSizes.at(-1)?.size ?? 0,
          item.arrivalCv,
        ].map((value) => formatNumber(value, 3)),
        item.notes.map(({ code }) => NOTE_NAMES[code]).join(', '),
      ]),
    ],
    `${hasNames ? 'll' : 'l'}rrrrrr`,
  );
  const notes = shown.flatMap(({ label, notes }) => notes.map(({ message }) => printable(`  ${label}: ${message}`)));
  const listed = all ? notes : notes.slice(0, SHOWN_NOTES);
  const lines = [
    `${plural(items.length, 'item')}, per working day${shown.length < items.length ? `. The ${shown.length} best sellers` : ''}:`,
    ...table,
    ...(listed.length > 0 ? ['', 'Notes:', ...listed] : []),
  ];
  if (shown.length === items.length && listed.length === notes.length) return lines;
  const counts = Object.entries(NOTE_NAMES).flatMap(([code, name]) => {
    const count = items.filter(({ notes }) => notes.some((note) => note.code === code)).length;
    return count > 0 ? [`${name} ${formatNumber(count)}`] : [];
  });
  return [
    ...lines,
    '',
    `${counts.length > 0 ? `Items with a note: ${counts.join(', ')}. ` : ''}--all lists everything.`,
  ];
}
