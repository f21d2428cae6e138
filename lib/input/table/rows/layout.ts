import { InputError, type Warning } from '../../../model/errors.js';
import { quote } from '../../../model/problems.js';
import { plural } from '../../../wording/numbers.js';
import { readingsOf } from '../cell-number.js';
import { columnHint, didYouMean, findHeader, type HeaderSearch, noHeader } from '../columns/header.js';
import { headerCells } from '../columns/header-cell.js';
import { applyChoices, settleKeys } from '../columns/roles.js';
import type { TableOptions } from '../options.js';
import { isEmpty, type RawRow, textOf } from '../sheet.js';
import { findItems, type Layout, type LeftOut, leftOut } from './non-items.js';
import { addUnits, isUnitRow, isUnitRowAbove } from './unit-row.js';

export interface TableLayout extends Layout {
  items: RawRow[];
  others: LeftOut[];
}

/** Finds a sheet's header, what each column is, and which rows are items. */
export function layoutOf(rows: RawRow[], options: TableOptions & HeaderSearch, warnings: Warning[]): TableLayout {
  const found = findHeader(rows, options);
  if (!found) throw noHeader(rows, options.headerRow);
  const header = rows[found.at];
  const cells = headerCells(header);
  let body = rows.slice(found.at + 1);
  const label = applyChoices(cells, body, options);

  const above = rows[found.at - 1];
  if (above?.line === header.line - 1 && isUnitRowAbove(above, cells)) addUnits(above, cells);
  const units = body.length > 1 && isUnitRow(body[0], cells, label) ? body[0] : undefined;
  if (units) {
    addUnits(units, cells);
    body = body.slice(1);
  }
  warnings.push(
    ...settleKeys(cells, label, body, header.line),
    ...rows.slice(0, found.at).flatMap(settingIn).slice(0, 3),
  );

  if (!options.needsNoKey && !cells.some(({ key }) => key)) {
    const near = cells.find(({ passedOver }) => passedOver);
    const fix = near ? didYouMean(near) : `Name one with ${columnHint('arrivalRate', 'HEADER')}.`;
    throw new InputError({ key: 'column', message: `no column of line ${header.line} gives a scenario key. ${fix}` });
  }

  const layout = { cells, label, header, units };
  const { items, others } = findItems(body, layout, warnings);
  if (others.length > 0) {
    const listed = others
      .slice(0, 5)
      .map(({ line, text }) => `${line} (${quote(text)})`)
      .join(', ');
    const what =
      others.length === 1
        ? `line ${listed} is not an item, so it is`
        : `${plural(others.length, 'line')} are not items, so they are`;
    const which = others.length === 1 ? '' : `: ${listed}${others.length > 5 ? ' and more' : ''}`;
    warnings.push({ code: 'skipped-row', message: `${what} left out${which}.` });
  }
  return { ...layout, items, others: units ? [leftOut(units, 'units'), ...others] : others };
}

/** A line above the header such as `Holding cost,25%`, which its writer expects to count. */
function settingIn({ line, cells }: RawRow): Warning[] {
  const [name, value] = cells.filter((cell) => !isEmpty(cell));
  if (value === undefined || !readingsOf(textOf(value))) return [];
  const [{ key, claim, text }] = headerCells({ line, cells: [name] });
  if (!key || claim === 'letter') return [];
  const message = `line ${line} gives ${quote(text)} above the header, where it is not read. Give it a column, or use --set ${key}=VALUE.`;
  return [{ code: 'doubtful-row', message }];
}
