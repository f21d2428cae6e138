import type { Result } from '../../../lib/queue/solver/result.js';
import { formatNumber } from '../../../lib/wording/numbers.js';

export const MOST_ROWS = 10;
const MOST_COLUMNS = 22;
export const LOWEST = '·';
/** From slow to fast. With more rates than shades, letters stand in. */
const SHADES = ['░', '▒', '▓', '█'];

/** A small picture of the first rows of a policy. Where the stock runs high, a column stands for several levels. */
export function policyMap({ rates, thresholds }: Result['policy']): string[] {
  const rows = rates.slice(0, Math.min(MOST_ROWS, thresholds.length));
  const top = rows[0].length - 1;
  const lowest = rows[0][top];
  const lastFast = Math.max(...rows.map((row) => row.findLastIndex((rate) => rate !== lowest)));
  const last = Math.min(top, Math.max(4, lastFast + 2));
  const step = Math.ceil((last + 1) / (last > 99 ? (3 * MOST_COLUMNS) / 4 : MOST_COLUMNS));
  const stocks = Array.from({ length: Math.ceil(last / step) + 1 }, (_, at) => Math.min(top, at * step));
  const width = String(stocks.at(-1)).length + 1;

  const used = [...new Set(rows.flatMap((row) => stocks.map((stock) => row[stock])))];
  const faster = used.filter((rate) => rate !== lowest).sort((a, b) => a - b);
  const markOf = rateMarks(faster, lowest);
  const cell = (mark: string): string => (SHADES.includes(mark) ? mark.repeat(width - 1) : mark).padStart(width);
  const line = (label: string, cells: string[]): string => `  ${label.padStart(10)} ${cells.map(cell).join('')}`;
  const legend = [...faster.toReversed(), lowest].map((rate) => `${markOf(rate)} rate ${formatNumber(rate)}`);
  return [
    line('In stock', stocks.map(String)),
    ...rows.map((row, customers) =>
      line(
        `${customers} waiting`,
        stocks.map((stock) => markOf(row[stock])),
      ),
    ),
    `${' '.repeat(14)}${legend.join('   ')}`,
  ];
}

/** A character for each rate. `faster` runs from slow to fast. */
export function rateMarks(faster: number[], lowest: number): (rate: number) => string {
  return (rate) => {
    if (rate === lowest) return LOWEST;
    const rank = faster.indexOf(rate);
    return faster.length > SHADES.length
      ? String.fromCharCode(97 + (rank % 26))
      : SHADES[SHADES.length - faster.length + rank];
  };
}
