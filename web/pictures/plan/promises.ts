import * as Plot from '@observablehq/plot';
import { FAR_SHORT } from '../../../lib/plan/totals/verdict.js';
import type { ItemName } from '../../../lib/study/sensitivity/types.js';
import { scenarioName } from '../../../lib/wording/labels.js';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { fittedScale, xyFrame } from '../frames.js';
import { BAD, BLUE, INK, type Picture, tips } from '../picture.js';

/** An item's cost and demand, and its fill rate as promised and as the back-test found it. */
export type PlanPoint = ItemName & { cost: number; demand: number; promised: number | null; achieved: number | null };

const FEW = 150;

/** How far each item was from its promise, by how well it sells. `solved` counts the items, of which `points` may be some. */
export function promisedAndAchieved(points: PlanPoint[], solved: number): Picture | undefined {
  const dots = points.flatMap(({ promised, achieved, ...item }) =>
    promised === null || achieved === null ? [] : { ...item, promised, achieved, gap: 100 * (achieved - promised) },
  );
  if (dots.length < 2) return undefined;
  const x = fittedScale(
    'Items expected a day',
    dots.map(({ demand }) => demand),
    true,
  );
  const place = { x: 'demand', y: 'gap' };
  const describe = (dot: (typeof dots)[number]): string =>
    [
      scenarioName(dot),
      dot.description,
      `Promised ${formatPercent(dot.promised)}, achieved ${formatPercent(dot.achieved)}`,
    ]
      .filter(Boolean)
      .join('\n');
  return {
    title: 'Promised and achieved',
    caption: `A dot for each item that was ordered after the date${solved > points.length ? `, among the ${formatNumber(points.length)} costliest` : ''}. A promise is a long-run mean, so over a few months an item may lie well above or below it.`,
    legend: [
      { label: 'As promised', colour: INK, shape: 'dashes' },
      { label: `Over ${100 * FAR_SHORT} points short`, colour: BAD, shape: 'dot' },
    ],
    pickable: true,
    plot: (canvas) => ({
      ...xyFrame(
        canvas,
        { ...x, grid: true, inset: 8 },
        { label: 'Fill rate, in points above the promise', grid: true, inset: 8 },
      ),
      marks: [
        Plot.dot(dots, {
          ...place,
          fill: ({ gap }) => (gap < -100 * FAR_SHORT ? BAD : BLUE),
          ...(dots.length <= FEW ? { r: 4, fillOpacity: 0.8 } : { r: 2, fillOpacity: 0.4 }),
        }),
        Plot.ruleY([0], { stroke: INK, strokeDasharray: '4 4', strokeWidth: 1.3 }),
        tips(canvas, dots, describe, place),
      ],
    }),
  };
}
