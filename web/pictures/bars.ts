import * as Plot from '@observablehq/plot';
import { sumOf } from '../../lib/math/sums.js';
import { rowFrame, textWidth } from './frames.js';
import { AMBER, BLUE, type Canvas, INK, tips } from './picture.js';

export interface Bar {
  label: string;
  value: number;
  /** Written at the bar's end. */
  text: string;
}

/** One bar a row, from zero, each with its value in writing. Bars below zero are amber. */
export function bars(canvas: Canvas, data: Bar[], x: Plot.ScaleOptions): Plot.PlotOptions {
  const rows = data.map((bar, row) => ({ ...bar, row }));
  const below = rows.filter((bar) => bar.value < 0);
  const above = rows.filter((bar) => bar.value >= 0);
  const room = (side: Bar[]): number => (side.length > 0 ? textWidth(side.map((bar) => bar.text)) + 8 : 0);
  const writing = { x: 'value', y: 'row', text: 'text', fill: INK };
  const domain = data.every((bar) => bar.value === 0) ? [0, 1] : undefined;
  return rowFrame(
    canvas,
    data.map((bar) => bar.label),
    { domain, insetLeft: room(below), ...x },
    [
      Plot.barX(above, { x: 'value', y: 'row', fill: BLUE, rx: 2 }),
      Plot.barX(below, { x: 'value', y: 'row', fill: AMBER, rx: 2 }),
      Plot.ruleX([0]),
      Plot.text(above, { ...writing, textAnchor: 'start', dx: 6 }),
      Plot.text(below, { ...writing, textAnchor: 'end', dx: -6 }),
    ],
    { marginRight: Math.max(18, room(above)) },
  );
}

/** A bar for each row, made of one part for each of the `kinds`. */
export function stackedBars(
  canvas: Canvas,
  rows: { name: string; parts: number[] }[],
  kinds: { label: string; colour: string }[],
  x: Plot.ScaleOptions,
  format: (value: number) => string,
  ...over: Plot.Markish[]
): Plot.PlotOptions {
  const pieces = rows.flatMap(({ name, parts }, y) =>
    kinds.flatMap(({ label, colour }, at) => {
      const [x1, text] = [sumOf(parts.slice(0, at)), `${name}\n${label}: ${format(parts[at])}`];
      return parts[at] > 0 ? { x1, x2: x1 + parts[at], y, colour, text } : [];
    }),
  );
  const place = { x1: 'x1', x2: 'x2', y: 'y' };
  const marks = [
    Plot.barX(pieces, { ...place, fill: 'colour' }),
    over,
    tips(canvas, pieces, ({ text }) => text, place),
  ];
  return rowFrame(
    canvas,
    rows.map(({ name }) => name),
    x,
    marks,
  );
}
