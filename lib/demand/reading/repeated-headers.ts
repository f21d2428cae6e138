// Exports that were pasted together repeat their header, perhaps with the columns in another order.
import { type Cells, textOf } from '../../input/rows.js';
import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { isPlainDate } from './dates.js';
import { type Meaning, meaningsOf } from './header-names.js';
import { ReadAgain } from './notation.js';
import type { Pass } from './pass.js';

/** A file that was joined to another still has its byte order mark, and the quotes after it. */
const STRAY_MARKS = /^(\ufeff|ï»¿)|"/g;

/** The first time, the reading starts again, with every cell and with an eye on overlaps. */
export function foundParts(pass: Pass): undefined {
  if (!pass.layout.hasParts) throw new ReadAgain(() => Object.assign(pass.layout, { hasParts: true }));
  pass.part++;
  pass.ledger.count('heading');
}

/** Returns the function that gives a row in the order of the first header, or undefined for a header. */
export function inFirstOrder(pass: Pass): (cells: Cells, line: number) => Cells | undefined {
  const { headers, taken, headerLine, layout } = pass.layout;
  if (!taken.date || headerLine === 0) return (cells) => cells;
  const dateAt = taken.date.at;
  const known = new Set(headers.filter(Boolean));
  const hasNumbers = headers.some((header) => /^\d/.test(header));
  let sources: number[] | undefined;
  return (cells, line) => {
    const date = textOf(cells[sources ? sources[dateAt] : dateAt]);
    const isDated = date.charCodeAt(0) >= 48 && date.charCodeAt(0) <= 57 && !(hasNumbers && known.has(date));
    if (isDated || !isHeader(cells, known, date)) return sources ? sources.map((at) => cells[at] ?? '') : cells;
    foundParts(pass);
    const own = Array.from(cells, (cell) => textOf(cell).toLowerCase().replace(STRAY_MARKS, ''));
    sources = headers.map((header, at) => (own[at] === header.toLowerCase() ? at : own.indexOf(header.toLowerCase())));
    let fault = '';
    for (const [meaning, { at, header }] of Object.entries(taken)) {
      if (sources[at] >= 0) continue;
      const free = own.map((name, place) => (sources?.includes(place) ? '' : name));
      const ranks = free.map((name) => meaningsOf(name)[meaning as Meaning] ?? Infinity);
      if (Math.min(...ranks) < Infinity) sources[at] = ranks.indexOf(Math.min(...ranks));
      else if (/^(date|item|quantity|location)$/.test(meaning)) fault ||= `no column ${quote(header)}`;
    }
    const added = own.findIndex((name, at) => name && !sources?.includes(at));
    if (layout === 'item columns' && added >= 0) fault ||= `a column ${quote(cells[added])} that the first has not`;
    const message = `line ${line} is a second header, which has ${fault}. Export both parts with the same columns.`;
    if (fault) throw new InputError({ key: '', message });
    if (own.length === headers.length && sources.every((source, at) => source === at)) sources = undefined;
    return undefined;
  };
}

function isHeader(cells: Cells, known: Set<string>, date: string): boolean {
  if (cells.filter((cell) => known.has(cell as string)).length >= Math.min(2, known.size)) return !isPlainDate(date);
  if (date === '' || /\d/.test(date) || cells.some((cell) => /^\W?\d/.test(textOf(cell)))) return false;
  const meanings = Object.assign({}, ...cells.map((cell) => meaningsOf(textOf(cell))));
  return 'date' in meanings && ('item' in meanings || 'quantity' in meanings);
}
