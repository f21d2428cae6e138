// Exports that were pasted together repeat their header, perhaps with the columns in another order.
import { type Cells, cellText, ReadAgain } from '../../input/stream/rows.js';
import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { type Meaning, meaningsOf } from './header-names.js';
import type { Layout } from './layout.js';
import type { Pass } from './pass.js';

/** The first time, the reading starts again, with every cell and with an eye on overlaps. */
export function foundParts(layout: Layout): void {
  if (layout.hasParts) return;
  layout.hasParts = true;
  throw new ReadAgain();
}

/** Returns the function that gives a row in the order of the first header, or undefined for a header. */
export function inFirstOrder(pass: Pass): (cells: Cells, line: number) => Cells | undefined {
  const { layout, ledger } = pass;
  const { headers, taken } = layout;
  if (!taken.date || layout.headerLine === 0) return (cells) => cells;
  const dateAt = taken.date.at;
  const known = new Set(headers.filter(Boolean));
  const hasNumbers = headers.some((header) => /^\d/.test(header));
  let sources: number[] | undefined;
  return (cells, line) => {
    const date = cells[sources ? sources[dateAt] : dateAt] ?? '';
    const first = typeof date === 'string' ? date.charCodeAt(0) : 48;
    if (
      (first >= 48 && first <= 57 && !(hasNumbers && known.has(date as string))) ||
      !isHeader(cells, known, cellText(date))
    )
      return sources ? sources.map((at) => cells[at] ?? '') : cells;
    foundParts(layout);
    // A file that was joined to another still has its byte order mark, and the quotes after it.
    const own = Array.from(cells, (cell) =>
      cellText(cell)
        .replace(/^(\ufeff|ï»¿)|"/g, '')
        .toLowerCase(),
    );
    sources = headers.map((header, at) => (own[at] === header.toLowerCase() ? at : own.indexOf(header.toLowerCase())));
    for (const [meaning, { at, header }] of Object.entries(taken)) {
      const ranks = own.map((name, place) =>
        sources?.includes(place) ? Infinity : (meaningsOf(name)[meaning as Meaning] ?? Infinity),
      );
      if (sources[at] < 0 && Math.min(...ranks) < Infinity) sources[at] = ranks.indexOf(Math.min(...ranks));
      if (sources[at] < 0 && ['date', 'item', 'quantity', 'location'].includes(meaning))
        refuse(line, `has no column ${quote(header)}`);
    }
    const added = layout.layout === 'item columns' && own.findIndex((name, at) => name && !sources?.includes(at));
    if (added !== false && added >= 0) refuse(line, `has a column ${quote(cells[added])} that the first has not`);
    if (own.length === headers.length && sources.every((source, at) => source === at)) sources = undefined;
    pass.part++;
    ledger.count('heading');
    return undefined;
  };
}

function isHeader(cells: Cells, known: Set<string>, date: string): boolean {
  let matches = 0;
  for (const cell of cells) if (cell && known.has(cell as string)) matches++;
  if (matches >= Math.min(2, known.size)) return true;
  if (date === '' || cells.some((cell) => /^\W?\d/.test(cellText(cell))) || /\d/.test(date)) return false;
  const meanings = cells.map((cell) => meaningsOf(cellText(cell)));
  return (
    meanings.some(({ date }) => date !== undefined) &&
    meanings.some(({ item, quantity }) => (item ?? quantity) !== undefined)
  );
}

function refuse(line: number, fault: string): never {
  throw new InputError({
    key: '',
    message: `line ${line} is a second header, which ${fault}. Export both parts with the same columns.`,
  });
}
