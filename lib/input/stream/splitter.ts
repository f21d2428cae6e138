import { InputError } from '../../vocabulary/errors.js';
import type { Cells, RowVisitor } from '../rows.js';

/** Stands for any run of spaces, as a separator. */
export const SPACES = ' ';
const MAX_LINE_CHARACTERS = 1_000_000;
const TOO_LONG = ' is longer than the limit of a million characters. Check that this is a table.';
const UNCLOSED = ': a cell starts with a quote (") that is never closed. Remove the quote, or close it.';

const QUOTE = 34;
const SPACE = 32;
const TAB = 9;
const NEWLINE = 10;

/** Splits text into rows as it comes, by RFC 4180 and what people do to it. */
export class Splitter {
  /** The number of the next line. */
  line = 1;
  /** The cells in the line before. */
  #width = 0;
  #rest = '';
  /** 1 for each column that may be left empty. */
  readonly #skipped: Uint8Array;

  constructor(
    readonly delimiter: string,
    readonly visit: RowVisitor,
    wanted: readonly number[] = [],
  ) {
    this.#skipped = new Uint8Array(Math.max(0, ...wanted)).map((_, at) => Number(!wanted.includes(at)));
  }

  /** Returns true once the visitor has had enough. */
  push(chunk: string): boolean {
    // Unlike +, join gives one flat string, which is quicker to search and to cut.
    const joined = [this.#rest, chunk].join('');
    // Any line end will do. A chunk may end between the two halves of one.
    const text = joined.includes('\r') ? joined.replace(/\r\r?\n|\r(?!\r?$)/g, '\n') : joined;
    const [cells, delimiter, skipped] = [[] as Cells, this.delimiter, this.#skipped];
    const mark = delimiter.charCodeAt(0);
    const blank = mark === TAB ? SPACE : TAB;
    let start = 0;
    // The search for a separator may run past its line. Keeping the find keeps the whole search linear.
    let next = -1;
    rows: for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
      let count = 0;
      let filled = 0;
      let breaks = 0;
      for (let at = start; at <= end; count++) {
        let first = text.charCodeAt(at);
        while (first === SPACE || first === blank) first = text.charCodeAt(++at);
        let cell: string | undefined;
        if (first === QUOTE) {
          let closing = text.indexOf('"', at + 1);
          const nearest = closing;
          while (closing >= 0 && text.charCodeAt(closing + 1) === QUOTE) closing = text.indexOf('"', closing + 2);
          if (closing < 0) break rows;
          if (closing > end && text.indexOf('\n', closing) < 0) break rows;
          let after = closing + 1;
          if (mark !== SPACE) while (text.charCodeAt(after) === SPACE || text.charCodeAt(after) === blank) after++;
          if (text.charCodeAt(after) === mark || text.charCodeAt(after) === NEWLINE) {
            cell = text.slice(at + 1, closing);
            if (closing > nearest) cell = cell.replaceAll('""', '"');
            if (closing > end) {
              breaks += this.#breaksIn(cell);
              end = text.indexOf('\n', closing);
            }
            cell = cell.trim();
            if (cell !== '') filled = count + 1;
            at = after + 1;
          } else if (closing > end) throw this.#fault(UNCLOSED);
        }
        if (cell === undefined) {
          if (next < at) next = text.indexOf(delimiter, at);
          if (next < 0) next = text.length;
          const stop = Math.min(next, end);
          if (stop > at) filled = count + 1;
          cell = count < skipped.length && skipped[count] === 1 ? '' : trimmed(text, at, stop, first);
          at = stop + 1;
        }
        cells[count] = cell;
      }
      if (cells.length !== filled) cells.length = filled;
      if (filled > 0 && this.visit(cells, this.line, count)) return true;
      this.line += 1 + breaks;
      this.#width = count;
      start = end + 1;
    }
    this.#rest = text.slice(start);
    if (this.#rest.length <= MAX_LINE_CHARACTERS) return false;
    throw this.#fault(this.#rest.includes('\n') ? UNCLOSED : TOO_LONG);
  }

  end(): void {
    // A DOS file ends in Ctrl-Z.
    this.#rest = this.#rest.replaceAll('\x1a', '');
    if (!this.push('\n') && this.#rest !== '') throw this.#fault(UNCLOSED);
  }

  /** Two stray quotes, such as ditto marks, make one valid cell of all the rows between them. */
  #breaksIn(cell: string): number {
    const breaks = cell.split('\n').length - 1;
    const separators = cell.split(this.delimiter).length - 1;
    const isRows = separators === breaks * (this.#width - 1) && (this.#width > 3 || cell[0] === this.delimiter);
    if (!isRows || this.delimiter === SPACES) return breaks;
    throw this.#fault(': a cell in quotes runs over several lines and holds whole rows. Remove its quotes.');
  }

  #fault(rest: string): InputError {
    return new InputError({ key: '', message: `line ${this.line}${rest}` });
  }
}

/** Few cells need more, and the calls cost more than a look at both ends. Exports write ="007" to keep its zeros. */
function trimmed(text: string, start: number, end: number, first: number): string {
  if (end <= start) return '';
  const last = text.charCodeAt(end - 1);
  const cell = text.slice(start, end);
  return first > SPACE && first < 128 && last > QUOTE && last < 128 ? cell : cell.trim().replace(/^="([^"]*)"$/, '$1');
}
