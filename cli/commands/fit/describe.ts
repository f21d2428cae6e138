import { logInWords } from '../../../lib/demand/in-words.js';
import type { Fit, ItemDemand } from '../../../lib/demand/types.js';
import { NOTE_NAMES } from '../../../lib/wording/notes.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { columns, printable } from '../../terminal/output.js';

const SHOWN_ITEMS = 20;
const SHOWN_NOTES = 10;
const LONGEST_NAME = 32;

/** How the log was read: its columns, its calendar, and what was left out. */
export function describeReading(fit: Pick<Fit, 'log' | 'reading' | 'calendar'>, indent = ''): string[] {
  return columns(logInWords(fit), '', indent);
}

/** The best sellers with their notes, or with `all` every item. */
export function describeItems(items: ItemDemand[], all = false): string[] {
  if (items.length === 0) return ['No item has an order that was not cancelled.'];
  const shown = items.toSorted((a, b) => b.quantity - a.quantity).slice(0, all ? undefined : SHOWN_ITEMS);
  const hasNames = shown.some(({ description }) => description);
  const named = (name: string): string[] =>
    hasNames ? [name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name] : [];
  const hasLocations = items.some(({ location }) => location !== null);
  const located = (location: string): string[] => (hasLocations ? [location] : []);
  const table = columns(
    [
      [
        'Item',
        ...located('Location'),
        ...named('Description'),
        'Orders',
        'Orders/day',
        'Items/day',
        'Mean size',
        'Largest',
        'CV',
        'Notes',
      ],
      ...shown.map((item) => [
        item.label,
        ...located(item.location ?? ''),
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
    `l${hasLocations ? 'l' : ''}${hasNames ? 'l' : ''}rrrrrr`,
  );
  const notes = shown.flatMap(({ label, location, notes }) =>
    notes.map(({ message }) => printable(`  ${label}${location === null ? '' : ` at ${location}`}: ${message}`)),
  );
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
