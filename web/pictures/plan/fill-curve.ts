import * as Plot from '@observablehq/plot';
import type { Curve, CurvePoint } from '../../../lib/plan/price/curve.js';
import { formatEstimate } from '../../../lib/wording/cells.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { scaleFor, xyFrame } from '../frames.js';
import { AMBER, BLUE, GREEN, INK, type LegendEntry, type Picture, tips } from '../picture.js';

const PLACE = { x: 'overallFillRate', y: 'stockValue' };

/** The stock in money that each overall fill takes. A pick gives the place of a point of the curve. */
export function stockAgainstFill({ points, plan, today }: Curve, items: number): Picture {
  const curve = points.map((point, index) => ({ ...point, name: 'One goal for all', index }));
  const [own, todays] = [[{ ...plan, name: 'This plan' }], today ? [{ ...today, name: 'Today’s rules' }] : []];
  const all = [...own, ...todays, ...curve];
  const legend: LegendEntry[] = [
    { label: 'One goal for all', colour: BLUE, shape: 'line' },
    { label: 'This plan', colour: AMBER, shape: 'dot' },
  ];
  if (today) legend.push({ label: 'Today’s rules', colour: GREEN, shape: 'dot' });
  const inWords = ({ overallFillRate, stockValue }: CurvePoint): string =>
    `${formatEstimate(overallFillRate)} with a stock of ${formatNumber(stockValue, 3)}`;
  const some = today && today.items < items ? `, where ${plural(today.items, 'item has', 'items have')} one,` : '';
  const describe = (point: (typeof all)[number]): string =>
    `${point.name}\n${inWords(point)}\nCost ${formatNumber(point.cost, 3)} a day`;
  const x = { ...scaleFor('overallFillRate', all), inset: 12 };
  return {
    title: 'Stock in money against fill',
    caption: `The cheapest rules for each share of all items ordered, as promised.${points[0]?.shortagePrice === 0 ? ' Left of the first dot, filling less would cost more.' : ''} This plan fills ${inWords(plan)}.${today ? ` Today’s rules${some} fill ${inWords(today)}.` : ''}`,
    legend,
    pickable: true,
    plot: (canvas) => ({
      ...xyFrame(canvas, x, { label: 'Mean stock in money', grid: true, zero: true, insetTop: 10 }),
      marks: [
        Plot.ruleY([0]),
        Plot.line(curve, { ...PLACE, stroke: BLUE, strokeWidth: 2 }),
        Plot.dot(own, { ...PLACE, fill: AMBER, stroke: INK, strokeWidth: 1, r: 8 }),
        Plot.dot(todays, { ...PLACE, fill: GREEN, stroke: INK, strokeWidth: 1, r: 8 }),
        Plot.dot(curve, { ...PLACE, fill: BLUE, r: 4, ariaDescription: 'goals' }),
        tips(canvas, all, describe, PLACE),
      ],
    }),
  };
}
