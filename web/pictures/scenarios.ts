import * as Plot from '@observablehq/plot';
import type { Overview, Point } from '../../lib/sweep/findings/overview/types.js';
import { formatCell } from '../../lib/wording/cells.js';
import { labelOf, scenarioName } from '../../lib/wording/labels.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { bars } from './bars.js';
import { fittedScale, xyFrame } from './frames.js';
import { BLUE, type Picture, tips } from './picture.js';

/** What good service costs, with a dot for each scenario or for a sample of them. */
export function costAgainstFillRate({ sample, counts }: Overview): Picture | undefined {
  const points = sample.points.filter((point) => point.fillRate !== null);
  if (points.length < 2) return undefined;
  const [x, y] = (['fillRate', 'cost'] as const).map((name) =>
    fittedScale(
      name,
      points.map((point) => point[name] ?? 0),
      name === 'cost',
    ),
  );
  const few = points.length <= 150;
  const describe = (point: Point): string =>
    [
      scenarioName(point),
      ...(['cost', 'fillRate', 'baseStock'] as const).map(
        (name) => `${labelOf(name)}: ${formatCell(name, point[name])}`,
      ),
    ].join('\n');
  return {
    title: 'Cost against fill rate',
    caption:
      sample.stride > 1
        ? `The server sampled ${formatNumber(points.length)} of the ${formatNumber(counts.solved)} solved scenarios, evenly through the sweep.`
        : 'One dot for each solved scenario, under its own best policy.',
    pickable: true,
    plot: (canvas) => ({
      ...xyFrame(
        canvas,
        { ...x, label: 'Fill rate (share of orders accepted)', grid: true, inset: 8 },
        { ...y, grid: true, inset: 8 },
      ),
      marks: [
        Plot.dot(points, { x: 'fillRate', y: 'cost', fill: BLUE, r: few ? 4 : 2.2, fillOpacity: few ? 0.8 : 0.45 }),
        tips(canvas, points, describe, { x: 'fillRate', y: 'cost' }),
      ],
    }),
  };
}

/** The rows of a table that cost most. */
export function costliestScenarios({ costliest, counts }: Overview): Picture | undefined {
  if (costliest.length < 2) return undefined;
  const data = costliest.map((point) => ({
    label: scenarioName(point).replace(/\s+/g, ' '),
    value: point.cost ?? 0,
    text: formatCell('cost', point.cost),
    index: point.index,
  }));
  return {
    title: 'Where the cost is',
    caption:
      counts.solved > data.length
        ? `The ${data.length} costliest of the ${formatNumber(counts.solved)} solved rows.`
        : 'Every solved row, costliest first.',
    pickable: true,
    plot: (canvas) => bars(canvas, data, { label: 'Cost' }),
  };
}
