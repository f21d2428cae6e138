import * as Plot from '@observablehq/plot';
import { groupBy } from '../../../lib/math/group-by.js';
import { sumOf } from '../../../lib/math/sums.js';
import type { PlanItemDetail } from '../../../lib/plan/types.js';
import { keepsNoStock } from '../../../lib/wording/levels.js';
import { formatNumber, formatPercent, plural } from '../../../lib/wording/numbers.js';
import { scaleFor, xyFrame } from '../frames.js';
import { AMBER, BLUE, INK, type Picture, tips } from '../picture.js';
import { stockPath } from '../stock-path.js';
import { formatDay, stepOf, workingDayScale } from './working-days.js';

/** The stock that the rule would have kept on the real orders, with each stock-out marked. */
export function replayedStock(item: PlanItemDetail): Picture | undefined {
  const { path, min, max, backtest, backorders, history, supply } = item;
  if (!path || min === null || max === null) return undefined;
  const isIdle = keepsNoStock(min, max);
  if (isIdle && !backorders && !path.stock.some(Boolean)) return undefined;
  const step = stepOf(history.dates);
  const { dates, time, stock, isBacktest } = path;
  // A week's or a month's total is replayed in made-up parts, which are no orders.
  const isOfOrders = step === 'working day';
  const shortages = groupBy([...path.stockouts.entries()], ([at, { time }]) => (isOfOrders ? at : Math.floor(time)));
  const stockouts = [...shortages.values()].map((some) => {
    const [[, { time, ordered }]] = some;
    const short = `${formatNumber(sumOf(some.map(([, one]) => one.short)))} short`;
    const day = formatDay(dates[Math.min(Math.floor(time), dates.length - 1)]);
    const text = isOfOrders
      ? `${day}\n${formatNumber(ordered)} ordered, ${short}`
      : `The ${step} from ${day}\n${short}`;
    return { time, text };
  });
  const [noun, count] = isOfOrders
    ? ['order', backtest?.achieved.stockouts ?? stockouts.length]
    : [step, stockouts.length];
  const basis = isBacktest
    ? 'The plan on real orders that it had not seen, beside the min and max that it began with.'
    : 'The rule for the coming weeks, on the past orders that it was fitted to. A back-test is the fair test.';
  const x = (width: number): Plot.ScaleOptions => workingDayScale(dates, width);
  const marked = count > stockouts.length ? `, and the ${formatNumber(stockouts.length)} largest are marked` : '';
  return {
    title: 'Replayed stock',
    caption: `${basis}${supply === 'own-line' || isIdle ? '' : ' Min and max count what is on order too.'} ${count === 0 ? `No ${noun}` : plural(count, noun)} found too little${marked}.`,
    ...stockPath({ time, stock, min: isIdle ? undefined : min, max, stockouts, x }),
  };
}

/** The cheapest rule for each of some fill rates. */
export function priceOfService({ frontier, min, max, nextPointCost, cost }: PlanItemDetail): Picture | undefined {
  if (frontier.length < 2) return undefined;
  const own = frontier.filter((rule) => rule.min === min && rule.max === max);
  const [x, y] = [scaleFor('fillRate', frontier), scaleFor('cost', frontier)];
  const describe = (rule: (typeof frontier)[number]): string =>
    `${keepsNoStock(rule.min, rule.max) ? 'No stock' : `Min ${formatNumber(rule.min)}, max ${formatNumber(rule.max)}`}\nFill rate ${formatPercent(rule.fillRate)}\nCost ${formatNumber(rule.cost)} a day`;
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
      ...xyFrame(canvas, { ...x, inset: 10 }, { ...y, label: 'Cost a day', inset: 10 }),
      marks: [
        Plot.line(frontier, { ...place, stroke: BLUE, strokeWidth: 2 }),
        Plot.dot(frontier, { ...place, fill: BLUE, r: 3.5 }),
        Plot.dot(own, { ...place, fill: AMBER, stroke: INK, strokeWidth: 1, r: 6.5 }),
        tips(canvas, frontier, describe, place),
      ],
    }),
  };
}
