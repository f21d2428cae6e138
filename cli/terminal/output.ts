import type { Warning } from '../../lib/vocabulary/errors.js';
import { widthOf } from './width.js';

const LINE_WIDTH = 100;
const LONGEST_NAME = 26;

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

/** A paragraph as lines that fit a terminal. */
export function wrapped(text: string, indent = '  '): string[] {
  const lines = printable(text).match(new RegExp(`\\S.{0,${LINE_WIDTH - indent.length - 1}}(?= |$)|\\S+`, 'g')) ?? [];
  return lines.map((line) => indent + line);
}

/** A table from its columns, each with its header, its side and its cells. A column with nothing in it is left out. */
export function tableLines(table: readonly (readonly [string, string, readonly string[]])[]): string[] {
  const shown = table.filter(([, , cells]) => cells.some(Boolean));
  const rows = (shown[0]?.[2] ?? []).map((_, at) => shown.map(([, , cells]) => cells[at]));
  return columns([shown.map(([header]) => header), ...rows], shown.map(([, side]) => side).join(''));
}

/** A description, cut to fit a column. */
export function shortName(name = ''): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
}
