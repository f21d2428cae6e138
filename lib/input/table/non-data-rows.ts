import type { Warning } from '../../model/errors.js';
import { readingsOf } from './cell-number.js';
import type { HeaderCell } from './header.js';
import { isEmpty, type RawRow, textOf } from './sheet.js';

const TOTAL = /^((grand |sub)?totals?|sum|summe|gesamt|totale|totaal|somme):?$/i;

/** The rows without a line of units below the header or a line of totals at the foot. Each is noted in `warnings`. */
export function withoutFurniture(
  rows: RawRow[],
  keyColumns: HeaderCell[],
  label: HeaderCell | undefined,
  warnings: Warning[],
): RawRow[] {
  const numeric = keyColumns.filter(({ key }) => key !== 'criterion');
  let body = rows;
  const skip = (row: RawRow, what: string): void => {
    warnings.push({ code: 'skipped-row', message: `line ${row.line} holds ${what}, so it is left out.` });
    body = body.filter((other) => other !== row);
  };
  if (body.length > 1 && isUnits(body[0], numeric, label)) skip(body[0], 'units');
  if (body.length > 2 && isTotals(body, numeric)) skip(body[body.length - 1], 'totals');
  return body;
}

function isUnits({ cells }: RawRow, numeric: HeaderCell[], label?: HeaderCell): boolean {
  if (label && !isEmpty(cells[label.position])) return false;
  const texts = numeric.map(({ position }) => textOf(cells[position]).trim()).filter(Boolean);
  const looksLikeUnit = (text: string): boolean => /^[-–([]|^per |[\p{Sc}%]|\/.{2}/u.test(text);
  return texts.some(looksLikeUnit) && texts.every((text) => !readingsOf(text));
}

/** An item may be called Total, so the row must also hold a column's sum. */
function isTotals(rows: RawRow[], numeric: HeaderCell[]): boolean {
  if (!rows[rows.length - 1].cells.some((cell) => TOTAL.test(textOf(cell).trim()))) return false;
  return numeric.some(({ position }) =>
    (['point', 'comma'] as const).some((mark) => {
      const values = rows.map(({ cells: { [position]: cell } }) =>
        typeof cell === 'number' ? cell : (readingsOf(textOf(cell))?.[mark] ?? 0),
      );
      const total = values.pop() ?? 0;
      return total > 0 && Math.abs(values.reduce((sum, value) => sum + value, 0) - total) <= 0.005 * total;
    }),
  );
}
