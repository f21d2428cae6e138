import * as Plot from '@observablehq/plot';
import { axisLabelOf, isShare } from '../../lib/wording/labels.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { type Canvas, INK } from './picture.js';

const FONT_SIZE = 12;
const CHARACTER_WIDTH = 6.8;
const FULL_WIDTH = /[\u2e80-\ud7af\uf900-\uffef]/g;
const NARROW = 420;
const FLAT = 1e-4;
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 5 });

export function numberTick(value: number): string {
  return Math.abs(value) >= 1e5 && Math.abs(value) < 1e15 ? COMPACT.format(value) : formatNumber(value, 5);
}

export function percentTick(share: number): string {
  return `${formatNumber(share * 100, 5)}%`;
}

/** The width of the longest, in pixels. It is estimated, since a report is drawn with no browser to measure it. */
export function textWidth(texts: string[]): number {
  const widthOf = (text: string): number =>
    text.length + 0.25 * (text.match(/\p{Lu}/gu)?.length ?? 0) + 0.8 * (text.match(FULL_WIDTH)?.length ?? 0);
  return Math.max(0, ...texts.map(widthOf)) * CHARACTER_WIDTH;
}

/** The least of the factors times a power of ten that is at least `size`. */
export function roundUp(size: number, factors = [1, 2, 5]): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * (factors.find((factor) => factor * power >= size) ?? 10);
}

/** The scale of a key or a result: its label and its ticks. */
export function scaleOf(name: string): Plot.ScaleOptions {
  return { label: axisLabelOf(name), tickFormat: isShare(name) ? percentTick : numberTick };
}

/** About `count` round whole numbers from `least` to `most`. */
export function wholeTicks(most: number, count: number, least = 0): number[] {
  const step = roundUp(Math.max(1, (most - least) / count));
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, at) => (first + at) * step + 0);
}

/** Whether values span so many powers of ten that a linear scale would crush most of them against one end. */
export function wantsLogScale(values: number[]): boolean {
  const sorted = values.toSorted((a, b) => a - b);
  const [least, middle, most] = [sorted[0], sorted[sorted.length >> 1], sorted[sorted.length - 1]];
  return least > 0 && most >= 30 * least && middle - least < 0.15 * (most - least);
}

/** The scale of a key or a result that suits these values. Only `mayBeLog` allows a log scale. */
export function fittedScale(name: string, values: number[], mayBeLog: boolean): Plot.ScaleOptions {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (mayBeLog && wantsLogScale(values)) {
    return { ...scaleOf(name), type: 'log', label: `${axisLabelOf(name)}, log scale`, ticks: logTicks(least, most) };
  }
  // Stretched over the whole axis, differences within the solver's tolerance would look like an effect.
  const flat = most > least && most - least < FLAT * most;
  return { ...scaleOf(name), type: 'linear', ...(flat && { domain: [0.99 * least, 1.01 * most] }) };
}

/** The same for the figure that some points have under that name. */
export function scaleFor<Name extends string>(
  name: Name,
  points: Record<Name, number | null>[],
  mayBeLog = false,
): Plot.ScaleOptions {
  const values = points.map((point) => point[name] ?? 0);
  return { ...fittedScale(name, values, mayBeLog), grid: true };
}

function logTicks(least: number, most: number): number[] {
  const [first, last] = [Math.floor(Math.log10(least)), Math.floor(Math.log10(most))];
  const factors = most / least > 300 ? [1] : [1, 2, 5];
  const ticks: number[] = [];
  for (let power = last; power >= first; power -= Math.ceil((last - first) / 6)) {
    ticks.push(...factors.map((factor) => Number(`${factor}e${power}`)));
  }
  return ticks.filter((tick) => tick >= least && tick <= most);
}

function axis(options: Plot.ScaleOptions): Plot.ScaleOptions {
  return { tickSize: 0, tickPadding: 7, labelArrow: 'none', tickFormat: numberTick, ...options };
}

/** Margins, a height and labelled axes for a picture with a quantity along each side. */
export function xyFrame(
  { width }: Canvas,
  x: Plot.ScaleOptions,
  y: Plot.ScaleOptions,
  { marginBottom = 44, marginLeft = 54 } = {},
): Plot.PlotOptions {
  return {
    height: Math.round(Math.min(380, Math.max(270, width * 0.56))),
    marginTop: 30,
    marginRight: 18,
    marginBottom,
    marginLeft,
    x: axis({ labelAnchor: 'center', labelOffset: marginBottom - 4, tickSpacing: width < NARROW ? 62 : 90, ...x }),
    y: axis({ labelAnchor: 'top', tickSpacing: 50, ...y }),
  };
}

/** A picture of horizontal bars: `marks` place row k at y = k, and the labels stand to their left. */
export function rowFrame(
  { width }: Canvas,
  labels: string[],
  x: Plot.ScaleOptions,
  marks: Plot.Markish[],
  { rowHeight = 31, marginRight = 18 } = {},
): Plot.PlotOptions {
  const marginLeft = Math.min(textWidth(labels) + 12, Math.max(112, width * 0.3));
  const wrappedHeight = textWidth(labels) > 2 * marginLeft ? 3 * FONT_SIZE + 2 : 0;
  const rows = labels.map((_, row) => row);
  return {
    height: labels.length * Math.max(rowHeight, wrappedHeight) + 48,
    marginTop: 4,
    marginRight,
    marginBottom: 44,
    marginLeft,
    x: axis({ labelAnchor: 'center', labelOffset: 40, tickSpacing: width < NARROW ? 58 : 80, grid: true, ...x }),
    y: { type: 'band', domain: rows, padding: 0.3, label: null },
    marks: [
      Plot.axisY({
        tickSize: 0,
        tickPadding: 8,
        fill: INK,
        tickFormat: (row: number) => labels[row],
        lineWidth: (marginLeft - 10) / (FONT_SIZE * 1.04),
      }),
      ...marks,
    ],
  };
}
