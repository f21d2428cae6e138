import type { Warning } from '../../../vocabulary/errors.js';
import { kindOf } from '../../../vocabulary/keys/cells.js';
import { MOST_ROWS_ABOVE_HEADER, type RawRow } from '../../rows.js';
import { findHeader, type Layout, noHeader, noKey } from '../columns/header.js';
import { type HeaderCell, headerCells } from '../columns/header-cell.js';
import { applyChoices, settleKeys } from '../columns/roles.js';
import type { ReadOptions } from '../options.js';
import { liftUnits } from './cell-units.js';
import { stacked, takeUnits } from './header-rows.js';
import { findItems, type LeftOut, leftOut } from './non-items.js';
import { type Setting, settingsIn } from './remarks.js';

const MOST_UNIT_ROWS = 3;

export interface TableLayout extends Layout {
  items: RawRow[];
  others: LeftOut[];
  /** The titles and the footers. */
  remarks: RawRow[];
  settings: Setting[];
  /** What was done to the cells, by its code. */
  notes: Map<string, string>;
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
  const [titles, body] = [rows.slice(0, found.at), rows.slice(found.at + (withBelow ? 2 : 1))];
  const label = applyChoices(cells, body, options);
  const isFigure = ({ key }: HeaderCell): unknown => key && kindOf(key) !== 'text' && key !== 'discontinued';
  const figures = (): HeaderCell[] => cells.filter(isFigure);

  if (above?.line === header.line - 1) takeUnits(above, figures(), label, true);
  const units: RawRow[] = [];
  while (units.length < MOST_UNIT_ROWS && body.length > 1 && takeUnits(body[0], figures(), label))
    units.push(...body.splice(0, 1));
  // The second row of a header may state a unit that is more than a header can hold.
  if (withBelow) takeUnits(below, figures(), label);
  const notes = liftUnits(cells, body);
  const heads = [withAbove ? above : own, own, withBelow ? below : own, ...units];
  const layout = { cells, label, header, heads, figures };
  warnings.push(...settleKeys(layout, body, options));
  if (!options.needsNoKey && !cells.some(({ key }) => key)) throw noKey(rows, layout);
  const taken = cells.filter((cell) => cell.key || cell === label).map(({ position }) => position);
  const beside = settingsIn(body.slice(0, MOST_ROWS_ABOVE_HEADER), 'beside the table', isItems, taken);
  const settings = [...settingsIn(titles, 'above the header', isItems), ...beside];
  const { items, others } = findItems(body, layout, warnings);
  const footers = new Set(others.flatMap(({ kind, line }) => (kind === 'footer' ? line : [])));
  const remarks = [...titles, ...body.filter(({ line }) => footers.has(line))];
  others.unshift(...units.map((row) => leftOut(row, 'units')));
  return { ...layout, items, others, remarks, settings, notes };
}
