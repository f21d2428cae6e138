import { InputError, type Warning } from '../../../vocabulary/errors.js';
import { kindOf } from '../../key-cells.js';
import { checkUpright, columnHint, didYouMean, findHeader, type Layout, noHeader } from '../columns/header.js';
import { type HeaderCell, headerCells } from '../columns/header-cell.js';
import { applyChoices, settleKeys } from '../columns/roles.js';
import type { ReadOptions } from '../options.js';
import { MOST_ROWS_ABOVE_HEADER, type RawRow } from '../sheet.js';
import { liftUnits } from './cell-units.js';
import { findItems, type LeftOut, leftOut } from './non-items.js';
import { type Setting, settingsIn } from './remarks.js';
import { stacked } from './stacked-header.js';
import { addUnits, isUnitRow, isUnitRowAbove } from './unit-row.js';

const MOST_UNIT_ROWS = 3;

export interface TableLayout extends Layout {
  items: RawRow[];
  others: LeftOut[];
  /** The titles and the footers. */
  remarks: RawRow[];
  settings: Setting[];
  /** What was done to the cells. */
  notes: Warning[];
}

/** Names and marks have no units and add up to nothing, so they do not show what a row is. */
function figures(cells: HeaderCell[]): HeaderCell[] {
  const isFigure = ({ key = 'maxRate' }: HeaderCell): boolean => kindOf(key) !== 'text' && key !== 'discontinued';
  return cells.map((cell) => (isFigure(cell) ? cell : { ...cell, key: undefined }));
}

/** Finds a sheet's header, what each column is, and which rows are items. */
export function layoutOf(rows: RawRow[], options: ReadOptions, warnings: Warning[]): TableLayout {
  const { isItems } = options;
  const found = findHeader(rows, options);
  if (!found) throw noHeader(rows, options.headerRow);
  const [above, own, below] = [-1, 0, 1].map((step) => rows[found.at + step]);
  const withAbove = stacked(own, above, isItems);
  const withBelow = found.at + 2 < rows.length ? stacked(withAbove ?? own, below, isItems) : undefined;
  const header = withBelow ?? withAbove ?? own;
  const cells = headerCells(header, isItems);
  const heads = [...(withAbove ? [above] : []), own, ...(withBelow ? [below] : [])];
  const titles = rows.slice(0, found.at);
  let body = rows.slice(found.at + (withBelow ? 2 : 1));
  const label = applyChoices(cells, body, options);

  if (above?.line === header.line - 1 && isUnitRowAbove(above, figures(cells))) addUnits(above, cells);
  const units: RawRow[] = [];
  while (units.length < MOST_UNIT_ROWS && body.length > 1 && isUnitRow(body[0], figures(cells), label)) {
    addUnits(body[0], cells);
    units.push(body[0]);
    body = body.slice(1);
  }
  // The second row of a header may state a unit that is more than a header can hold.
  if (withBelow && isUnitRow(below, figures(cells), label)) addUnits(below, cells);
  const notes = liftUnits(cells, body);
  const layout = { cells, label, header, heads: [...heads, ...units] };
  warnings.push(...settleKeys(layout, body, options));
  const taken = cells.filter((cell) => cell.key || cell === label).map(({ position }) => position);
  const settings = [
    ...settingsIn(titles, 'above the header', isItems),
    ...settingsIn(body.slice(0, MOST_ROWS_ABOVE_HEADER), 'beside the table', isItems, taken),
  ];

  if (!options.needsNoKey && !cells.some(({ key }) => key)) {
    checkUpright(rows);
    const near = cells.find(({ passedOver }) => passedOver);
    const fix = near ? didYouMean(near) : `Name one with ${columnHint('arrivalRate', 'HEADER')}.`;
    throw new InputError({ key: 'column', message: `no column of line ${header.line} gives a scenario key. ${fix}` });
  }

  const { items, others } = findItems(body, { ...layout, cells: figures(cells) }, warnings);
  const footers = new Set(others.flatMap(({ kind, line }) => (kind === 'footer' ? line : [])));
  const remarks = [...titles, ...body.filter(({ line }) => footers.has(line))];
  others.unshift(...units.map((row) => leftOut(row, 'units')));
  return { ...layout, items, others, remarks, settings, notes };
}
