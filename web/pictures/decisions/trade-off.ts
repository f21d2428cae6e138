import * as Plot from '@observablehq/plot';
import type { Box, ChosenBox } from '../../../lib/study/discovery/types.js';
import { formatPercent, plural } from '../../../lib/wording/numbers.js';
import { percentTick, xyFrame } from '../frames.js';
import { BLUE, type Picture, SURFACE, tips, VERMILION } from '../picture.js';

const PLACE = { x: 'coverage', y: 'density' };

/** Coverage against density along the path. A pick gives a step. */
export function tradeOff(path: Box[], chosen: ChosenBox): Picture {
  const steps = path.map((box, index) => ({ ...box, index }));
  const describe = ({ index, coverage, density, limits }: (typeof steps)[number]): string =>
    `Step ${index}: ${plural(Object.keys(limits).length, 'input')}\nCoverage: ${formatPercent(coverage)}\nDensity: ${formatPercent(density)}`;
  const share = { domain: [0, 1], tickFormat: percentTick, grid: true, inset: 8 };
  return {
    title: 'Coverage against density',
    caption:
      'Each step peels a slice off the box. A smaller box is purer, and leaves out more of the marked scenarios.',
    legend: [
      { label: 'A step of the path', colour: BLUE, shape: 'dot' },
      {
        label: `The box taken: step ${chosen.step}, widened and without weak limits`,
        colour: VERMILION,
        shape: 'ring',
      },
    ],
    pickable: true,
    plot: (canvas) => ({
      ...xyFrame(
        canvas,
        { ...share, label: 'Coverage (share of the marked in the box)' },
        { ...share, label: 'Density (share of the box that is marked)' },
      ),
      marks: [
        Plot.line(steps, { ...PLACE, stroke: BLUE, strokeOpacity: 0.4 }),
        Plot.dot(steps, { ...PLACE, fill: BLUE, stroke: SURFACE, strokeWidth: 0.5, r: 3.5 }),
        Plot.dot([chosen], { ...PLACE, stroke: VERMILION, strokeWidth: 2.5, r: 8 }),
        tips(canvas, steps, describe, PLACE),
      ],
    }),
  };
}
