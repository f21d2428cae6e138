// RFC 4180, with what people do to it. csv-parse builds an error for each row whose length differs from the first's, at
// about 100 µs a row, and under a title every row does; it also refuses a whole file for one cell like `"Big" bolt`.
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { MAX_TABLE_COLUMNS } from '../limits.js';
import { lineAt } from '../text.js';
import { type RawRow, RowCollector, tooManyColumns } from './sheet.js';

/** Splits text with `\n` line ends into the rows that are not empty. Cells without quotes are trimmed. */
export function splitRecords(text: string, delimiter: string, warnings: Warning[]): RawRow[] {
  const collector = new RowCollector();
  const isEnd = (at: number): boolean => at >= text.length || text[at] === delimiter || text[at] === '\n';
  const pastSpaces = (from: number): number => {
    let at = from;
    while (!isEnd(at) && (text[at] === ' ' || text[at] === '\t')) at++;
    return at;
  };
  let swallowing: number | undefined;
  for (let at = 0, line = 1; at < text.length; line++) {
    const firstLine = line;
    const cells: string[] = [];
    do {
      const start = pastSpaces(at);
      const closing = text[start] === '"' ? closingQuote(text, start) : undefined;
      const inside = closing === undefined ? '' : text.slice(start + 1, closing);
      let cell: string;
      if (closing !== undefined && closing < text.length && isEnd(pastSpaces(closing + 1))) {
        cell = inside.replaceAll('""', '"');
        at = pastSpaces(closing + 1);
        line += lineAt(inside, inside.length) - 1;
      } else {
        if (closing === text.length || inside.includes('\n')) throw unclosedQuote(line);
        for (at = start; !isEnd(at); ) at++;
        cell = text.slice(start, at).trim();
      }
      if (cells.length < MAX_TABLE_COLUMNS) cells.push(cell);
      else if (cell !== '') throw tooManyColumns(firstLine);
    } while (text[at++] === delimiter);
    if (line > firstLine && holdsRow(cells, delimiter)) swallowing ??= firstLine;
    collector.add(firstLine, cells);
  }
  if (swallowing) {
    const message = `line ${swallowing} has a cell in quotes that runs over several lines and seems to hold whole rows. If it does, remove its quotes.`;
    warnings.push({ code: 'quoted-rows', message });
  }
  return collector.rows;
}

/** The first quote after `opening` that is not doubled, or the end of the text. */
function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at < 0 ? text.length : at;
}

/** Two stray quotes, such as ditto marks, make one valid cell of all the rows between them. */
function holdsRow(cells: string[], delimiter: string): boolean {
  return cells.some(
    (cell) => cell.includes('\n') && cell.split(delimiter, cells.length).length >= Math.max(2, cells.length),
  );
}

function unclosedQuote(line: number): InputError {
  const message = `line ${line}: a quote (") opens a cell and is not closed at its end. Close it; a quote inside a cell is written twice.`;
  return new InputError({ key: 'table', message });
}
