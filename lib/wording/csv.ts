type Cell = number | string | null | undefined;

/** What a spreadsheet would run as a formula. A plain negative number is not one. */
const FORMULA = /^(?!-\d+(\.\d+)?$)(\s*[=+\-@＝＋－＠]|[\t\r])/;

/** A cell as CSV that a spreadsheet reads as it was meant: text is never run as a formula. */
export function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  // Semicolons and tabs separate cells in some locales.
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A whole file. It has a byte-order mark only where Excel would otherwise take it for Windows-1252 and garble it. */
export function csvText(rows: readonly Cell[][]): string {
  const text = rows.map((row) => `${row.map(csvCell).join(',')}\r\n`).join('');
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}
