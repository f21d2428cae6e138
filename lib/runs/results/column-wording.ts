import type { Cell } from '../../vocabulary/keys/cells.js';
import { isNumericKey, keyInfo } from '../../vocabulary/keys.js';
import { outputInfo } from '../../vocabulary/outputs.js';
import { labelOf } from '../../wording/labels.js';
import { formatNumber } from '../../wording/numbers.js';
import type { Column } from '../storage/columns.js';

const SIGNIFICANT_DIGITS = 5;
/** A number that needs more decimals than this makes its column one of powers of ten. */
const MOST_DECIMALS = 9;
const MOST_RESULT_DECIMALS = 6;

/** What people call a column. One that a table carried along goes by its own name, whatever else has that name. */
export function columnLabel(column: Column): string {
  const { name, role } = column;
  if (role === 'carried') return name;
  if (isStartColumn(column)) return 'Start at';
  return outputInfo(name)?.label ?? labelOf(name);
}

/** People are told the stock at which a line starts, which is one less than `startBelow`. */
export function isStartColumn({ name, role }: Column): boolean {
  return role === 'output' && name === 'startBelow';
}

export function isShareColumn({ name, role }: Column): boolean {
  return role === 'output' && outputInfo(name)?.kind === 'share';
}

export interface FormatOptions {
  /** The significant digits of a result's largest cell. */
  digits?: number;
  /** Further cells will follow, so a column that looks round so far keeps room for decimals. */
  isPartial?: boolean;
}

/**
 * One format for a column's numbers, with the same decimals in every row. A result gets about five digits in its largest
 * cell and two in its smallest. An input that was typed is shown in full.
 */
export function numberFormatOf(
  column: Column,
  cells: readonly (Cell | undefined)[],
  { digits = SIGNIFICANT_DIGITS, isPartial = false }: FormatOptions = {},
): (value: number) => string {
  if (column.type === 'integer') return String;
  const isShare = isShareColumn(column);
  const sizes = cells.flatMap((cell) => (typeof cell === 'number' && cell ? Math.abs(cell) * (isShare ? 100 : 1) : []));
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const smallest = sizes.reduce((least, size) => Math.min(least, size), largest);
  if (!isShare && (largest >= 1e15 || (largest > 0 && decimalsFor(largest, 3) > MOST_DECIMALS))) {
    return (value) => value.toExponential(3);
  }
  const isInput = column.role !== 'output';
  const rounded = isShare
    ? shareDecimals(sizes)
    : Math.max(
        decimalsFor(largest || 1, digits),
        Math.min(decimalsFor(smallest, isInput ? 3 : 2), MOST_RESULT_DECIMALS),
      );
  const exact = exactDecimals(sizes, isInput ? Math.max(rounded, MOST_RESULT_DECIMALS) : rounded);
  const staysRound =
    column.role === 'carried' || (column.role === 'key' && isNumericKey(column.name) && keyInfo(column.name).whole);
  const decimals = isPartial && !staysRound ? Math.max(rounded, exact ?? 0) : (exact ?? rounded);
  const { format } = new Intl.NumberFormat('en', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    // A user's own numbers may be years or codes.
    useGrouping: column.role !== 'carried',
  });
  const unit = 10 ** -decimals;
  return (value) => {
    const shown = isShare ? value * 100 : value;
    const suffix = isShare ? '%' : '';
    // Only rows that come after those which set the format can need more than it shows.
    if (isInput && shown !== 0 && Math.abs(shown) < unit) return formatNumber(value);
    if (column.role === 'carried' && exact !== undefined && exactDecimals([Math.abs(value)], exact) === undefined) {
      return String(value);
    }
    if (shown > 0 && shown < unit / 2) return `<${format(unit)}${suffix}`;
    if (isShare && shown < 100 && shown >= 100 - unit / 2) return `>${format(100 - unit)}%`;
    return format(shown) + suffix;
  };
}

function decimalsFor(size: number, digits: number): number {
  return size === 0 ? 0 : Math.max(0, digits - 1 - Math.floor(Math.log10(size)));
}

/** Enough to tell the percentage that is nearest to 0 or 100 from it, within reason. */
function shareDecimals(percentages: number[]): number {
  const margin = percentages.reduce((least, size) => Math.min(least, size, 100 - size || 100), 100);
  return Math.min(3, Math.max(1, decimalsFor(Math.abs(margin), 1)));
}

/** The fewest decimals, up to `most`, that show every number in full. */
function exactDecimals(sizes: number[], most: number): number | undefined {
  for (let decimals = 0; decimals <= most; decimals++) {
    if (sizes.every((size) => Math.abs(Number(size.toFixed(decimals)) - size) <= 1e-14 * size)) return decimals;
  }
  return undefined;
}
