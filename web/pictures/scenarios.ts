import * as Plot from '@observablehq/plot';
import type { Overview, Point } from '../../lib/runs/findings/overview/types.js';
import { numberFormatOf } from '../../lib/runs/results/column-wording.js';
import type { Catalogue } from '../../lib/study/sensitivity/types.js';
import { formatCell } from '../../lib/wording/cells.js';
import { labelOf, scenarioName } from '../../lib/wording/labels.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { scaleFor, scaleOf, xyFrame } from './frames.js';
import { itemBars } from './item-bars.js';
import { BLUE, type Picture, tips } from './picture.js';

/** What good service costs, with a dot for each scenario or for a sample of them. */
export function costAgainstFillRate({ sample, counts }: Overview): Picture | undefined {
  const points = sample.points.filter((point) => point.fillRate !== null);
  if (points.length < 2) return undefined;
  const x = { ...scaleFor('fillRate', points), label: 'Fill rate (share of demand that finds stock)', inset: 8 };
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
      ...xyFrame(canvas, x, { ...scaleFor('cost', points, true), inset: 8 }),
      marks: [
        Plot.dot(points, { x: 'fillRate', y: 'cost', fill: BLUE, r: few ? 4 : 2.2, fillOpacity: few ? 0.8 : 0.45 }),
        tips(canvas, points, describe, { x: 'fillRate', y: 'cost' }),
      ],
    }),
  };
}

const RANKINGS = {
  cost: { list: 'costliest', title: 'Where the cost is', order: 'costliest first' },
  fillRate: { list: 'worstServed', title: 'Where service is worst', order: 'lowest fill rate first' },
  meanStock: { list: 'mostStock', title: 'Where the stock is', order: 'most stock first' },
  baseStock: { list: 'highestLevel', title: 'The highest base stocks', order: 'highest first' },
  regret: { list: 'mostRegret', title: 'Who loses under the base’s rule', order: 'greatest loss first' },
} as const;

/** The items of a table that a planner looks at first, for one result. */
export function leadingItems(
  catalogue: Pick<Catalogue, 'items'> & Partial<Catalogue>,
  output: keyof typeof RANKINGS,
): Picture | undefined {
  const { list, title, order } = RANKINGS[output];
  const items = catalogue[list] ?? [];
  if (items.length < 2) return undefined;
  const format = numberFormatOf(
    { name: output, type: 'number', role: 'output' },
    items.map(({ value }) => value),
    { digits: 4 },
  );
  const data = items.map((item) => ({ ...item, text: format(item.value) }));
  return {
    title,
    caption:
      catalogue.items > data.length
        ? `${data.length} of the ${formatNumber(catalogue.items)} solved items, ${order}.`
        : `Every solved item, ${order}.`,
    pickable: true,
    plot: (canvas) => itemBars(canvas, data, scaleOf(output)),
  };
}
