import * as Plot from '@observablehq/plot';
import type { Interval, OutputName, SobolIndices } from '../../../lib/study/sensitivity/types.js';
import { formatEstimate } from '../../../lib/wording/cells.js';
import { labelOf, nounOf } from '../../../lib/wording/labels.js';
import { percentTick, rowFrame } from '../frames.js';
import { BLUE, INK, type Picture, SOFT_BLUE, tips } from '../picture.js';

export function sobolBars(
  { firstOrder, total }: SobolIndices,
  keys: string[],
  output: OutputName,
): Omit<Picture, 'title'> {
  const rowsOf = (indices: Record<string, Interval>): (Interval & { row: number })[] =>
    keys.map((key, row) => ({ ...indices[key], row }));
  const [totals, alone] = [rowsOf(total), rowsOf(firstOrder)];
  const written = ({ value, lower, upper }: Interval): string =>
    `${formatEstimate(value)} (${formatEstimate(lower)} to ${formatEstimate(upper)})`;
  const describe = ({ row }: { row: number }): string =>
    `${labelOf(keys[row])}\nTotal: ${written(totals[row])}\nAlone: ${written(alone[row])}`;
  const half = (rows: Interval[], fill: string, side: number): Plot.Markish[] => [
    Plot.ruleY(rows, { x1: 0, x2: 'value', y: 'row', stroke: fill, strokeWidth: 14, dy: 8 * side }),
    Plot.ruleY(rows, {
      x1: 'lower',
      x2: 'upper',
      y: 'row',
      stroke: INK,
      strokeWidth: 1.3,
      dy: 8 * side,
      marker: 'tick',
    }),
    Plot.text(rows, {
      x: ({ upper }) => Math.max(0, upper),
      y: 'row',
      text: ({ value }) => formatEstimate(value),
      textAnchor: 'start',
      dx: 7,
      dy: 8 * side,
      fill: side < 0 ? INK : undefined,
    }),
  ];
  return {
    caption: `Sobol indices: the share of the variation in ${nounOf(output)} that is due to each input.`,
    legend: [
      { label: 'Total, with interactions', colour: BLUE },
      { label: 'Alone (first order)', colour: SOFT_BLUE },
      { label: '95% interval', colour: INK, shape: 'line' },
    ],
    plot: (canvas) =>
      rowFrame(
        canvas,
        keys.map(labelOf),
        { label: 'Share of the variance', tickFormat: percentTick },
        [
          half(totals, BLUE, -1),
          half(alone, SOFT_BLUE, 1),
          Plot.ruleX([0]),
          tips(canvas, totals, describe, { x: 'value', y: 'row' }, 'y'),
        ],
        { rowHeight: 48, marginRight: 50 },
      ),
  };
}
