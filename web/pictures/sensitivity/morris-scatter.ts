import * as Plot from '@observablehq/plot';
import type { MorrisEffects, OutputName } from '../../../lib/analysis/sensitivity/types.js';
import { formatCell } from '../../../lib/wording/cells.js';
import { isShare, labelOf, nounOf } from '../../../lib/wording/labels.js';
import { numberTick, percentTick, xyFrame } from '../frames.js';
import { BLUE, type Picture, SURFACE, tips } from '../picture.js';

export function morrisScatter(
  { muStar, sigma }: MorrisEffects,
  keys: string[],
  output: OutputName,
): Omit<Picture, 'title'> {
  const points = keys.map((key, rank) => ({ key, rank: String(rank + 1), x: muStar[key], y: sigma[key] }));
  const [widest, highest] = [Math.max(...points.map(({ x }) => x)), Math.max(...points.map(({ y }) => y))];
  const [right, top] = [widest * 1.08 || 1, Math.max(highest * 1.12, widest * 0.25) || 1];
  const tickFormat = isShare(output) ? percentTick : numberTick;
  const figures = ({ x, y }: { x: number; y: number }): string =>
    `μ* ${formatCell(output, x, 3)}, σ ${formatCell(output, y, 3)}`;
  return {
    caption:
      'Morris screening. Further right matters more. Higher means that the effect is curved, or depends on other inputs; on the dashed line it varies by as much as its own size.',
    legend: points.map(({ rank, key }) => ({ label: labelOf(key), number: rank })),
    plot: (canvas) => ({
      ...xyFrame(
        canvas,
        {
          label: `Mean size of the effect on ${nounOf(output)}, μ*`,
          domain: [0, right],
          tickFormat,
          grid: true,
          insetLeft: 12,
        },
        { label: 'Spread of the effect, σ', domain: [0, top], tickFormat, grid: true, insetBottom: 12 },
      ),
      marks: [
        Plot.line([0, Math.min(right, top)], {
          x: Plot.identity,
          y: Plot.identity,
          strokeDasharray: '4 4',
          strokeWidth: 1,
        }),
        // The most important are drawn last, each number with its own dot, so that where dots overlap one stays legible.
        points
          .toReversed()
          .map((point) => [
            Plot.dot([point], { x: 'x', y: 'y', r: 10, fill: BLUE, stroke: SURFACE }),
            Plot.text([point], { x: 'x', y: 'y', text: 'rank', fill: SURFACE, fontWeight: 600 }),
          ]),
        tips(canvas, points, (point) => `${labelOf(point.key)}\n${figures(point)}`, { x: 'x', y: 'y' }),
      ],
    }),
  };
}
