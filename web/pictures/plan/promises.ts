import * as Plot from '@observablehq/plot';
import type { ItemName } from '../../../lib/analysis/sensitivity/types.js';
import { FAR_SHORT } from '../../../lib/plan/verdict.js';
import { scenarioName } from '../../../lib/wording/labels.js';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { percentTick, xyFrame } from '../frames.js';
import { BAD, BLUE, INK, type Picture, tips } from '../picture.js';

/** An item's cost, and its fill rate as promised and as the back-test found it. */
export type PlanPoint = ItemName & { cost: number; promised: number | null; achieved: number | null };

const FEW = 150;

/** Each item's promise beside what the back-test found. `solved` counts the items, of which `points` may be some. */
export function promisedAndAchieved(points: PlanPoint[], solved: number): Picture | undefined {
  const dots = points.flatMap(({ promised, achieved, ...item }) =>
    promised === null || achieved === null
      ? []
      : { ...item, promised, achieved, fill: achieved < promised - FAR_SHORT ? BAD : BLUE },
  );
  if (dots.length < 2) return undefined;
  const lowest = Math.min(0.99, ...dots.map(({ promised }) => promised));
  const place = { x: 'promised', y: 'achieved' };
  const describe = (dot: (typeof dots)[number]): string =>
    [
      scenarioName(dot),
      dot.description,
      `Promised ${formatPercent(dot.promised)}, achieved ${formatPercent(dot.achieved)}`,
    ]
      .filter(Boolean)
      .join('\n');
  const scale = { tickFormat: percentTick, grid: true, inset: 8 };
  return {
    title: 'Promised and achieved',
    caption: `A dot for each item that was ordered after the date${solved > points.length ? `, among the ${formatNumber(points.length)} costliest` : ''}. A promise is a long-run mean, so over a short stretch most items do better and a few do much worse.`,
    legend: [
      { label: 'As promised', colour: INK, shape: 'dashes' },
      { label: `Over ${100 * FAR_SHORT} points short`, colour: BAD, shape: 'dot' },
    ],
    pickable: true,
    plot: (canvas) => ({
      ...xyFrame(canvas, { ...scale, label: 'Promised fill rate' }, { ...scale, label: 'Achieved fill rate' }),
      color: { type: 'identity' },
      marks: [
        Plot.dot(dots, {
          ...place,
          fill: 'fill',
          ...(dots.length <= FEW ? { r: 4, fillOpacity: 0.8 } : { r: 2, fillOpacity: 0.4 }),
        }),
        Plot.line([lowest, 1], {
          x: Plot.identity,
          y: Plot.identity,
          stroke: INK,
          strokeDasharray: '4 4',
          strokeWidth: 1.3,
        }),
        tips(canvas, dots, describe, place),
      ],
    }),
  };
}
