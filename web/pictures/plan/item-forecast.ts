import * as Plot from '@observablehq/plot';
import { sumOf } from '../../../lib/math/sums.js';
import type { PlanItemDetail } from '../../../lib/plan/types.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { xyFrame } from '../frames.js';
import { AMBER, BLUE, GREEN, INK, type LegendEntry, type Picture, SOFT_BLUE, tips } from '../picture.js';
import { formatDay } from './working-days.js';

/** Two years show a season twice. */
const MOST_PAST = { week: 104, month: 36 };
const DAY_MS = 86_400_000;

interface Period {
  date: string;
  value: number;
  low?: number;
  high?: number;
}

const timeOf = ({ date }: { date: string }): Date => new Date(date);

function timeScale(width: number): Plot.ScaleOptions {
  const format = new Intl.DateTimeFormat('en-GB', { month: 'short', year: '2-digit', timeZone: 'UTC' });
  return {
    type: 'utc',
    label: null,
    ticks: Math.max(2, Math.floor(width / 110)),
    tickFormat: (date: Date) => format.format(date),
  };
}

/** The past by the week or the month, with the times out of stock, and the forecast with its band. `unseenFrom` starts a back-test. */
export function forecastWithBand({ history, forecast }: PlanItemDetail, unseenFrom?: string): Picture | undefined {
  if (!forecast) return undefined;
  const { period, steps, dates, mean, low, high, outOfStock } = forecast;
  const origin = unseenFrom ? history.dates.filter((date) => date < unseenFrom).length : history.dates.length;
  const totals = (first: number, end: number): Period[] =>
    Array.from({ length: Math.floor((end - first) / steps) }, (_, at) => {
      const start = first + at * steps;
      return { date: history.dates[start], value: sumOf(history.quantity.slice(start, start + steps)) };
    });
  const first = Math.max(origin % steps, origin - MOST_PAST[period] * steps);
  const [past, unseen] = [totals(first, origin), totals(origin, history.dates.length).slice(0, dates.length)];
  const ahead = dates.map((date, at): Period => ({ date, value: mean[at], low: low[at], high: high[at] }));
  const gaps = outOfStock
    .filter(([, end]) => end > first)
    .map(([start, end]) => ({
      x1: new Date(history.dates[Math.max(first, start)]),
      x2: new Date(end < origin ? history.dates[end] : dates[0]),
    }));
  const legend: LegendEntry[] = [
    { label: 'Ordered', colour: INK, shape: 'line' },
    { label: 'Forecast', colour: BLUE, shape: 'line' },
    { label: `Four ${period}s in five`, colour: SOFT_BLUE, opacity: 0.45 },
  ];
  if (unseen.length > 0) legend.push({ label: 'Ordered later', colour: AMBER, shape: 'dot' });
  if (gaps.length > 0) legend.push({ label: 'Out of stock', colour: AMBER, opacity: 0.2 });
  const describe = ({ date, value, low: least, high: most }: Period): string =>
    `From ${formatDay(date)}\n${least === undefined ? formatNumber(value) : `${formatNumber(value, 3)} expected, ${formatNumber(least)} to ${formatNumber(most ?? 0)}`}`;
  return {
    title: 'Forecast',
    caption: `Items ordered each ${period}.${gaps.length > 0 ? ' What was sold while the item was out of stock is not taken for its demand.' : ''}`,
    legend,
    plot: (canvas) => ({
      ...xyFrame(canvas, timeScale(canvas.width), { label: `Items a ${period}`, grid: true }, { marginBottom: 30 }),
      marks: [
        Plot.rect(gaps, { x1: 'x1', x2: 'x2', fill: AMBER, fillOpacity: 0.2 }),
        Plot.areaY(ahead, { x: timeOf, y1: 'low', y2: 'high', fill: SOFT_BLUE, fillOpacity: 0.45 }),
        Plot.ruleY([0]),
        Plot.lineY(past, { x: timeOf, y: 'value', stroke: INK, strokeWidth: 1.2 }),
        Plot.lineY(ahead, { x: timeOf, y: 'value', stroke: BLUE, strokeWidth: 2.5 }),
        Plot.dot(unseen, { x: timeOf, y: 'value', fill: AMBER, r: 3 }),
        tips(canvas, [...past, ...ahead], describe, { x: timeOf, y: 'value' }, 'x'),
      ],
    }),
  };
}

/** The factor on the item's demand through the coming year. */
export function seasonAhead({ forecast }: PlanItemDetail): Picture | undefined {
  if (!forecast?.season) return undefined;
  const { season, period, dates } = forecast;
  const periods = season.map((value, at): Period => {
    const time = Date.parse(dates[0]) + Math.round((at * 365) / season.length) * DAY_MS;
    return { date: new Date(time).toISOString().slice(0, 10), value };
  });
  const describe = ({ date, value }: Period): string =>
    `From ${formatDay(date)}\n${formatNumber(value, 3)} times a usual ${period}`;
  return {
    title: 'Season',
    caption: `The coming year's demand against a usual ${period}, learnt from this item and those like it.`,
    plot: (canvas) => ({
      ...xyFrame(
        canvas,
        timeScale(canvas.width),
        { label: 'Times the usual', grid: true, zero: true },
        { marginBottom: 30 },
      ),
      marks: [
        Plot.ruleY([1], { stroke: INK, strokeDasharray: '4 4' }),
        Plot.lineY(periods, { x: timeOf, y: 'value', stroke: GREEN, strokeWidth: 2.5 }),
        tips(canvas, periods, describe, { x: timeOf, y: 'value' }, 'x'),
      ],
    }),
  };
}
