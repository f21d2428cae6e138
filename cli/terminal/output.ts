import type { Warning } from '../../lib/vocabulary/errors.js';
import { NOTE_NAMES } from '../../lib/wording/notes.js';

const ITEMS_AT_ONCE = 100;

const LINE_WIDTH = 100;
const LONGEST_NAME = 26;

/** Latin, Greek and Cyrillic letters, and the signs and blocks that the commands draw: one column each. */
const NARROW = /^[ -~\xa0-\xac\xae-\u02ff\u0370-\u0482\u2010-\u2027\u20ac\u2190-\u2193\u2200-\u22ff\u2500-\u25fc]*$/;

/** Text from a user's file, with control characters replaced so that it cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => (/\s/.test(character) ? ' ' : '\ufffd'));
}

/** Writes lines of a result to standard output. */
export function print(...lines: string[]): void {
  process.stdout.write(`${lines.join('\n')}\n`);
}

/** Writes lines that are no part of the result to standard error. */
export function printNotes(...lines: string[]): void {
  for (const line of lines) process.stderr.write(`${printable(line)}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, process.stdout.isTTY ? 2 : undefined));
}

/** The same for a result that ends with many items. As one text, and its copies, they would set the command's peak of memory. */
export function printJsonItems({ items, ...rest }: { items: unknown[] }): void {
  if (process.stdout.isTTY) {
    printJson({ ...rest, items });
    return;
  }
  process.stdout.write(JSON.stringify({ ...rest, items: [] }).slice(0, -2));
  for (let at = 0; at < items.length; at += ITEMS_AT_ONCE) {
    process.stdout.write((at > 0 ? ',' : '') + JSON.stringify(items.slice(at, at + ITEMS_AT_ONCE)).slice(1, -1));
  }
  print(']}');
}

/** A result as JSON or in words, and then its warnings. */
export function printResult(json: boolean | undefined, result: { warnings: Warning[] }, lines: () => string[]): void {
  if (json) printJson(result);
  else print(...lines());
  printWarnings(result.warnings);
}

export function printWarnings(warnings: readonly Warning[]): void {
  for (const { message } of warnings) printNotes(`Warning: ${message}`);
}

/** Lines up cells in columns. `align` has an `l` or an `r` for each column; the default is left. */
export function columns(rows: readonly string[][], align = '', indent = '  '): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, widthOf(cell));
  }
  const pad = (cell: string, at: number): string => {
    const room = ' '.repeat(widths[at] - widthOf(cell));
    return align[at] === 'r' ? room + cell : cell + room;
  };
  return cells.map((row) => `${indent}${row.map(pad).join('  ')}`.trimEnd());
}

/** A bar of `width` characters for a share of 1. */
export function bar(share: number, width = 20): string {
  const eighths = Math.round(Math.min(1, Math.max(0, share)) * width * 8);
  return '█'.repeat(eighths >> 3) + ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'][eighths & 7];
}

/** A bar of progress, and its share in per cent. */
export function progressBar(done: number, total: number): string {
  const [share, percent] = total > 0 ? [done / total, Math.min(100, (100 * done) / total)] : [0, 0];
  return `${bar(share, 24).padEnd(24, '·')} ${String(Math.floor(percent)).padStart(3)}%`;
}

/** Writes over the last line of standard error, which must be a terminal. */
export function redraw(line: string): void {
  process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
}

/** A paragraph as lines that fit a terminal. */
export function wrapped(text: string, indent = '  '): string[] {
  const lines = printable(text).match(new RegExp(`\\S.{0,${LINE_WIDTH - indent.length - 1}}(?= |$)|\\S+`, 'g')) ?? [];
  return lines.map((line) => indent + line);
}

export type TextColumn<Row> = [header: string, side: 'l' | 'r', cellOf: (row: Row) => string];

/** A table of some rows. A column with nothing in it is left out. */
export function tableLines<Row>(rows: readonly Row[], table: TextColumn<Row>[]): string[] {
  const shown = table.filter(([, , cellOf]) => rows.some(cellOf));
  const cells = rows.map((row) => shown.map(([, , cellOf]) => cellOf(row)));
  return columns([shown.map(([header]) => header), ...cells], shown.map(([, side]) => side).join(''));
}

/** The columns that say which item a row is. */
export function itemColumns(
  longest = LONGEST_NAME,
): TextColumn<{ label: string; location: string | null; description?: string }>[] {
  return [
    ['Item', 'l', ({ label }) => label],
    ['Location', 'l', ({ location }) => location ?? ''],
    [
      'Description',
      'l',
      ({ description: name = '' }) => (name.length > longest ? `${name.slice(0, longest - 1)}…` : name),
    ],
  ];
}

export const NOTES_COLUMN: TextColumn<{ notes: Warning[] }> = [
  'Notes',
  'l',
  ({ notes }) => notes.map(({ code }) => NOTE_NAMES[code] ?? code).join(', '),
];

/** Sections, with a blank line between any two that are not empty. */
export function inSections(sections: string[][]): string[] {
  return sections.filter(({ length }) => length > 0).flatMap((lines, at) => (at > 0 ? ['', ...lines] : lines));
}

/** The columns that a terminal gives this text: two for 需 or an emoji, none for a combining accent. */
export function widthOf(text: string): number {
  if (NARROW.test(text)) return text.length;
  // Loading string-width takes longer than a solve, so it waits for text that needs it.
  const { default: stringWidth }: typeof import('string-width') = require('string-width');
  return stringWidth(text);
}
