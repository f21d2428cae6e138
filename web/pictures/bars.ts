import * as Plot from '@observablehq/plot';
import { rowFrame, textWidth } from './frames.js';
import { AMBER, BLUE, type Canvas, INK } from './picture.js';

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
