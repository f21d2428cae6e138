import { logInWords } from '../../../lib/demand/in-words.js';
import type { Fit, ItemDemand } from '../../../lib/demand/types.js';
import { itemName } from '../../../lib/wording/labels.js';
import { NOTE_NAMES } from '../../../lib/wording/notes.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { columns, itemColumns, NOTES_COLUMN, printable, type TextColumn, tableLines } from '../../terminal/output.js';

const SHOWN_ITEMS = 20;
const SHOWN_NOTES = 10;
const LONGEST_NAME = 32;
const FIGURES: Record<string, (item: ItemDemand) => number> = {
  Orders: (item) => item.orders,
  'Orders/day': (item) => item.arrivalRate,
  'Items/day': (item) => item.demandRate,
  'Mean size': (item) => item.quantity / item.orders,
  Largest: (item) => item.orderSizes.at(-1)?.size ?? 0,
  CV: (item) => item.arrivalCv,
};

/** How the log was read: its columns, its calendar, and what was left out. */
export function describeReading(fit: Pick<Fit, 'log' | 'reading' | 'calendar'>, indent = ''): string[] {
  return columns(logInWords(fit), '', indent);
}

/** The best sellers with their notes, or with `all` every item. */
export function describeItems(items: ItemDemand[], all = false): string[] {
  if (items.length === 0) return ['No item has an order that was not cancelled.'];
  const shown = items.toSorted((a, b) => b.quantity - a.quantity).slice(0, all ? undefined : SHOWN_ITEMS);
  const table = tableLines(shown, [
    ...itemColumns(LONGEST_NAME),
    ...Object.entries(FIGURES).map(
      ([header, figureOf]): TextColumn<ItemDemand> => [header, 'r', (item) => formatNumber(figureOf(item), 3)],
    ),
    NOTES_COLUMN,
  ]);
  const notes = shown.flatMap((item) => item.notes.map(({ message }) => printable(`  ${itemName(item)}: ${message}`)));
  const listed = all ? notes : notes.slice(0, SHOWN_NOTES);
  const lines = [
    `${plural(items.length, 'item')}, per working day${shown.length < items.length ? `. The ${shown.length} best sellers` : ''}:`,
    ...table,
    ...(listed.length > 0 ? ['', 'Notes:', ...listed] : []),
  ];
  if (shown.length === items.length && listed.length === notes.length) return lines;
  const codes = items.flatMap(({ notes }) => notes).map(({ code }) => code);
  const counts = Object.entries(NOTE_NAMES).flatMap(([code, name]) => {
    const count = codes.filter((own) => own === code).length;
    return count > 0 ? [`${name} ${formatNumber(count)}`] : [];
  });
  return [
    ...lines,
    '',
    `${counts.length > 0 ? `Items with a note: ${counts.join(', ')}. ` : ''}--all lists everything.`,
  ];
}
