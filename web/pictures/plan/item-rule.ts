import * as Plot from '@observablehq/plot';
import type { PlanItemDetail } from '../../../lib/plan/types.js';
import { formatNumber, formatPercent, plural } from '../../../lib/wording/numbers.js';
import { fittedScale, xyFrame } from '../frames.js';
import { AMBER, BLUE, INK, type Picture, tips } from '../picture.js';
import { stockPath } from '../stock-path.js';
import { formatDay, workingDayScale } from './working-days.js';

/** The stock that the rule would have kept on the real orders, with each stock-out marked. */
export function replayedStock({ path, min, max, backtest }: PlanItemDetail): Picture | undefined {
  if (!path || min === null || max === null) return undefined;
  const { dates, time, stock, isBacktest } = path;
  const stockouts = path.stockouts.map(({ time, ordered, short }) => ({
    time,
    text: `${formatDay(dates[Math.min(Math.floor(time), dates.length - 1)])}\n${formatNumber(ordered)} ordered, ${formatNumber(short)} short`,
  }));
  const count = backtest?.achieved.stockouts ?? stockouts.length;
  const basis = isBacktest
    ? 'The rule on real orders that the fit did not see.'
    : 'The rule on the very orders that it was fitted to, which flatters it. A back-test is the fair test.';
  const marked = count > stockouts.length ? `, and the ${formatNumber(stockouts.length)} largest are marked` : '';
  return {
    title: 'Replayed stock',
    caption: `${basis} ${count === 0 ? 'No order' : plural(count, 'order')} found too little${marked}.`,
    ...stockPath({ time, stock, min, max, stockouts, x: (width) => workingDayScale(dates, width) }),
  };
}

/** The cheapest rule for each of some fill rates. */
export function priceOfService({ frontier, min, max, nextPointCost, cost }: PlanItemDetail): Picture | undefined {
  if (frontier.length < 2) return undefined;
  const own = frontier.filter((rule) => rule.min === min && rule.max === max);
  const [x, y] = (['fillRate', 'cost'] as const).map((name) =>
    fittedScale(
      name,
      frontier.map((rule) => rule[name]),
      false,
    ),
  );
  const describe = (rule: (typeof frontier)[number]): string =>
    `Min ${formatNumber(rule.min)}, max ${formatNumber(rule.max)}\nFill rate ${formatPercent(rule.fillRate)}\nCost ${formatNumber(rule.cost)} a day`;
  const share = nextPointCost && cost ? `, which is ${formatPercent(nextPointCost / cost)} more` : '';
  const next =
    nextPointCost === null ? '' : ` One more point would add ${formatNumber(nextPointCost, 3)} a day${share}.`;
  const place = { x: 'fillRate', y: 'cost' };
  return {
    title: 'What service costs',
    caption: `The cheapest min/max rule for each fill rate.${next}`,
    legend: [
      { label: 'This plan’s rule', colour: AMBER, shape: 'dot' },
      { label: 'Other rules', colour: BLUE, shape: 'dot' },
    ],
    plot: (canvas) => ({
      ...xyFrame(canvas, { ...x, grid: true, inset: 10 }, { ...y, label: 'Cost a day', grid: true, inset: 10 }),
      marks: [
        Plot.line(frontier, { ...place, stroke: BLUE, strokeWidth: 2 }),
        Plot.dot(frontier, { ...place, fill: BLUE, r: 3.5 }),
        Plot.dot(own, { ...place, fill: AMBER, stroke: INK, strokeWidth: 1, r: 6.5 }),
        tips(canvas, frontier, describe, place),
      ],
    }),
  };
}
