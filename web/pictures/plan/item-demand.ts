import * as Plot from '@observablehq/plot';
import { sumOf } from '../../../lib/math/sums.js';
import type { PlanItemDetail } from '../../../lib/plan/types.js';
import type { OrderSize } from '../../../lib/vocabulary/order-sizes.js';
import { momentOf } from '../../../lib/vocabulary/order-sizes.js';
import { formatNumber, formatPercent, plural } from '../../../lib/wording/numbers.js';
import { percentTick, rowFrame, xyFrame } from '../frames.js';
import { AMBER, BLUE, INK, type LegendEntry, type Picture, tips } from '../picture.js';
import { blocks } from '../policy/policy-cells.js';
import { formatDay, stepOf, workingDayScale } from './working-days.js';

const PIXELS_A_BAR = 2.5;
const MOST_SIZE_ROWS = 9;
const SIZE_EDGES = [1, 2, 3, 6, 11, 21, 51, 101, 201, 501];

/** The items ordered in each step, beside the rate that the rule expects. `unseenFrom` starts a back-test. */
export function demandOverTime(
  { history, demandRate, stepDays }: PlanItemDetail,
  unseenFrom?: string,
): Picture | undefined {
  const { dates, quantity } = history;
  if (dates.length === 0) return undefined;
  const [step, expected] = [stepOf(dates), (demandRate ?? 0) * stepDays];
  const per = step === 'working day' ? 'day' : step;
  const split = unseenFrom ? dates.filter((date) => date < unseenFrom).length : dates.length;
  const legend: LegendEntry[] = [{ label: split < dates.length ? 'Fitted' : 'Ordered', colour: BLUE }];
  if (split < dates.length) legend.push({ label: 'Back-test, unseen by the fit', colour: AMBER });
  if (demandRate)
    legend.push({ label: `Expected: ${formatNumber(expected, 3)} a ${per}`, colour: INK, shape: 'dashes' });
  return {
    title: 'Demand over time',
    caption: `Items ordered each ${step}. Where ${per}s must share a bar, it shows their mean.`,
    legend,
    plot(canvas) {
      const size = Math.ceil((dates.length * PIXELS_A_BAR) / (canvas.width - 70));
      const stretch = (start: number, end: number, fill: string): Bar[] =>
        blocks(end - start, (end - start) / size + 1e-9).map(([first, last]) => {
          const days = quantity.slice(start + first, start + last + 1);
          return { x1: start + first, x2: start + last + 1, total: sumOf(days), y: sumOf(days) / days.length, fill };
        });
      const bars = [...stretch(0, split, BLUE), ...(split < dates.length ? stretch(split, dates.length, AMBER) : [])];
      const describe = ({ x1, x2, total }: Bar): string =>
        `${[...new Set([dates[x1], dates[x2 - 1]])].map((date) => formatDay(date)).join(' to ')}\n${plural(total, 'item')}`;
      return {
        ...xyFrame(canvas, workingDayScale(dates, canvas.width), { label: `Items a ${per}`, grid: true }),
        marks: [
          Plot.rectY(
            bars.filter(({ y }) => y > 0),
            { x1: 'x1', x2: 'x2', y: 'y', fill: 'fill', insetRight: 0.5 },
          ),
          Plot.ruleY([0]),
          Plot.ruleY(expected ? [expected] : [], { stroke: INK, strokeWidth: 1.5, strokeDasharray: '4 4' }),
          tips(canvas, bars, describe, { x1: 'x1', x2: 'x2', y: 'y' }, 'x'),
        ],
      };
    },
  };
}

interface Bar {
  x1: number;
  x2: number;
  y: number;
  total: number;
  fill: string;
}

/** Each size, or ranges of sizes where there are many, with its share of the orders and of the items. */
export function sizeClasses(sizes: OrderSize[]): { label: string; orders: number; items: number }[] {
  const classOf = (size: number): number => {
    if (sizes.length <= MOST_SIZE_ROWS) return size;
    return size <= 1000
      ? SIZE_EDGES.findLastIndex((edge) => edge <= size)
      : SIZE_EDGES.length + Math.ceil(Math.log10(size));
  };
  return [...new Set(sizes.map(({ size }) => classOf(size)))].map((name) => {
    const members = sizes.filter(({ size }) => classOf(size) === name);
    const ends = new Set([members[0], members[members.length - 1]].map(({ size }) => formatNumber(size)));
    return {
      label: [...ends].join(' to '),
      orders: momentOf(members, 0),
      items: momentOf(members, 1) / momentOf(sizes, 1),
    };
  });
}

export function orderSizeBars({ orderSizes, history }: PlanItemDetail): Picture | undefined {
  // A log of weekly or monthly totals shows no single order.
  if (orderSizes.length === 0 || stepOf(history.dates) !== 'working day') return undefined;
  const rows = sizeClasses(orderSizes).map((size, row) => ({ ...size, row }));
  const mean = momentOf(orderSizes, 1);
  const half = (x: 'orders' | 'items', stroke: string, dy: number): Plot.Markish[] => [
    Plot.ruleY(rows, { x1: 0, x2: x, y: 'row', stroke, strokeWidth: 11, dy }),
    Plot.text(rows, {
      x,
      y: 'row',
      text: (row) => formatPercent(row[x]),
      textAnchor: 'start',
      dx: 5,
      dy,
      fontSize: 11,
    }),
  ];
  return {
    title: 'Order sizes',
    caption: `Items in one order: ${formatNumber(mean, 3)} on average, and ${formatNumber(orderSizes[orderSizes.length - 1].size)} at most.`,
    legend: [
      { label: 'Share of the orders', colour: BLUE },
      { label: 'Share of the items', colour: AMBER },
    ],
    plot: (canvas) =>
      rowFrame(
        canvas,
        rows.map(({ label }) => label),
        { label: 'Share', tickFormat: percentTick },
        [half('orders', BLUE, -6), half('items', AMBER, 6), Plot.ruleX([0])],
        { marginRight: 44 },
      ),
  };
}
