import * as Plot from '@observablehq/plot';
import { formatNumber } from '../../lib/wording/numbers.js';
import { numberTick, textWidth, xyFrame } from './frames.js';
import { BAD, BLUE, INK, type LegendEntry, type Picture, tips } from './picture.js';
import { thinned } from './thinned.js';

export interface StockOverTime {
  time: number[];
  /** Net of what is owed. */
  stock: number[];
  min?: number;
  max: number;
  /** Whether the stock holds until the next point. Otherwise it runs straight to it. */
  isStepped?: boolean;
  /** The orders that found too little, each with the words for its tip. */
  stockouts?: { time: number; text: string }[];
  /** The scale of time, or one that suits a picture's width. */
  x: Plot.ScaleOptions | ((width: number) => Plot.ScaleOptions);
}

/** The stock between a rule's levels, with each stock-out marked. */
export function stockPath(path: StockOverTime): Pick<Picture, 'legend' | 'plot'> {
  const { time, stock, min, max, isStepped, stockouts = [], x } = path;
  const curve = isStepped ? 'step-after' : 'linear';
  const lowest = stock.reduce((least, level) => Math.min(least, level), Math.min(0, min ?? 0));
  const highest = stock.reduce((most, level) => Math.max(most, level), Math.max(1, max, min ?? 0));
  const legend: LegendEntry[] = [
    { label: stock.some((level) => level < 0) ? 'Stock, net of what is owed' : 'Stock', colour: BLUE, shape: 'line' },
    { label: `Max ${formatNumber(max)}`, colour: INK, shape: 'line' },
  ];
  if (min !== undefined) legend.push({ label: `Min ${formatNumber(min)}`, colour: INK, shape: 'dashes' });
  if (stockouts.length > 0) legend.push({ label: 'Stock-out', colour: BAD, shape: 'cross' });
  return {
    legend,
    plot(canvas) {
      const points = [
        ...thinned(
          time.map((at, index) => [at, stock[index]]),
          (time[time.length - 1] - time[0]) / canvas.width,
        ),
      ];
      return {
        ...xyFrame(canvas, typeof x === 'function' ? x(canvas.width) : x, {
          label: 'Items',
          domain: [lowest, highest],
          grid: true,
          insetTop: 6,
          insetBottom: 6,
          tickFormat: (level: number) => (Number.isInteger(level) ? numberTick(level) : ''),
        }),
        marginLeft: Math.max(34, textWidth([lowest, highest].map((level) => numberTick(Math.round(level)))) + 14),
        marks: [
          Plot.areaY(points, { x: '0', y1: 0, y2: '1', curve, fill: BLUE, fillOpacity: 0.12 }),
          Plot.ruleY([0]),
          Plot.ruleY([max], { stroke: INK, strokeWidth: 1.3 }),
          Plot.ruleY(min === undefined ? [] : [min], { stroke: INK, strokeWidth: 1.3, strokeDasharray: '4 4' }),
          Plot.line(points, { curve, stroke: BLUE, strokeWidth: 1.6 }),
          Plot.dot(stockouts, {
            x: 'time',
            y: () => 0,
            symbol: 'times',
            r: 4.5,
            stroke: BAD,
            strokeWidth: 2,
            ariaDescription: 'stock-outs',
          }),
          tips(canvas, stockouts, ({ text }) => text, { x: 'time', y: () => 0 }, 'x'),
        ],
      };
    },
  };
}
