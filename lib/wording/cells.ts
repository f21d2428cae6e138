// The values of a named column, such as a metric or a varied key, as people read them.
import { isShare } from './labels.js';
import { formatNumber, formatPercent } from './numbers.js';

type Cell = number | string | null | undefined;

export function formatCell(name: string, value: Cell, digits?: number): string {
  if (typeof value === 'number') return isShare(name) ? formatPercent(value) : formatNumber(value, digits);
  return value ?? (name === 'maxCustomers' || name === 'maxStock' ? 'no limit' : '–');
}

/** A format that gives a column's numbers the same decimals, so that they line up, unless their sizes differ widely. */
export function formatColumn(name: string, cells: Cell[]): (cell: Cell) => string {
  const scale = isShare(name) ? 100 : 1;
  const numbers = cells.filter((cell) => typeof cell === 'number').map((cell) => cell * scale);
  const largest = Math.max(0, ...numbers.map(Math.abs));
  const fewest = Math.max(0, 3 - Math.floor(Math.log10(Math.max(largest, isShare(name) ? 10 : 0) || 1)));
  if (fewest > 7 || largest >= 1e15) return (cell) => formatCell(name, cell);
  // A number that the shared decimals would leave with one digit or none, or would make 100%, keeps its own.
  const isCrushed = (number: number): boolean => {
    const rounded = Number(number.toFixed(fewest));
    return rounded !== number && (Math.abs(number) < 10 ** (1 - fewest) || (isShare(name) && rounded === 100));
  };
  const decimalsOf = (number: number): number => number.toFixed(fewest).replace(/^[^.]*\.?|0+$/g, '').length;
  const decimals = Math.max(0, ...numbers.filter((number) => !isCrushed(number)).map(decimalsOf));
  const { format } = new Intl.NumberFormat('en', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return (cell) => {
    if (typeof cell !== 'number' || isCrushed(cell * scale)) return formatCell(name, cell, 2);
    return format(cell * scale) + (isShare(name) ? '%' : '');
  };
}

/** An estimated share, to a tenth of a per cent. */
export function formatEstimate(share: number): string {
  return formatPercent(Math.round(share * 1000) / 1000);
}

const BRIEF = { notation: 'compact', maximumSignificantDigits: 3 } as const;

/** To three digits, for a headline: 42.5M. */
export function formatBriefly(name: string, value: number | null | undefined): string {
  return value && value >= 1e6 && value < 1e15 ? value.toLocaleString('en', BRIEF) : formatCell(name, value, 3);
}
