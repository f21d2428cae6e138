import * as Plot from '@observablehq/plot';
import type { ItemName } from '../../lib/study/sensitivity/types.js';
import { scenarioName } from '../../lib/wording/labels.js';
import { textWidth, xyFrame } from './frames.js';
import { BLUE, type Canvas, INK, tips } from './picture.js';

export type ItemBar = ItemName & { value: number; text: string };

const LINE_HEIGHT = 15;
const BAR_HEIGHT = 13;
const ROW_GAP = 11;
const MOST_LINES = 3;

/** A bar for each item. Its name stands above the bar, where it has the picture's whole width. */
export function itemBars(canvas: Canvas, items: ItemBar[], x: Plot.ScaleOptions): Plot.PlotOptions {
  let height = 0;
  const rows = items.map((item) => {
    const lines = nameInLines(item, canvas.width - 12);
    const [top, bar] = [height, height + lines.length * LINE_HEIGHT + 2];
    height = bar + BAR_HEIGHT + ROW_GAP;
    return { ...item, lines, top, bar, middle: bar + BAR_HEIGHT / 2 };
  });
  const names = rows.flatMap(({ lines, top }) =>
    lines.map((text, at) => ({ text, y: top + (at + 0.5) * LINE_HEIGHT })),
  );
  const domain = [0, Math.max(...items.map(({ value }) => value)) || 1];
  const describe = (row: ItemBar): string => [scenarioName(row), row.description, row.text].filter(Boolean).join('\n');
  return {
    ...xyFrame(canvas, { domain, ...x }, { domain: [height, 0], axis: null }),
    height: height + 44,
    marginTop: 0,
    marginLeft: 8,
    marginRight: textWidth(items.map(({ text }) => text)) + 10,
    marks: [
      Plot.rect(rows, { x1: 0, x2: 'value', y1: 'bar', y2: ({ bar }) => bar + BAR_HEIGHT, fill: BLUE, rx: 2 }),
      Plot.text(names, { frameAnchor: 'left', y: 'y', text: 'text', fill: INK }),
      Plot.text(rows, { x: 'value', y: 'middle', text: 'text', textAnchor: 'start', dx: 6 }),
      tips(canvas, rows, describe, { x: 'value', y: 'middle' }, 'y'),
    ],
  };
}

/** The label whole, unless it would take more than three lines, and then as much of the description as fits. */
export function nameInLines(item: ItemName, width: number): string[] {
  const [label, description] = [scenarioName(item), item.description ?? ''].map((text) => text.replace(/\s+/g, ' '));
  const lines = linesOf(label, width);
  if (lines.length > MOST_LINES) {
    // Long labels tend to differ at their ends.
    const [end] = linesOf(reversed(label), width - textWidth(['…']));
    return [...lines.slice(0, MOST_LINES - 1), `…${reversed(end)}`];
  }
  if (!description || description === label) return lines;
  const together = `${lines.at(-1)} · ${description}`;
  if (textWidth([together]) <= width) return lines.with(-1, together);
  const [start, more] = linesOf(description, width - textWidth(['…']));
  return [...lines, more ? `${start}…` : start];
}

function linesOf(text: string, width: number): string[] {
  const lines = [''];
  for (const character of text) {
    const line = lines[lines.length - 1];
    if (line === '' || textWidth([line + character]) <= width) lines[lines.length - 1] += character;
    else {
      const word = /(?<= )\S{0,15}$/.exec(line)?.[0] ?? '';
      lines.splice(-1, 1, line.slice(0, line.length - word.length), word + character);
    }
  }
  return lines.map((line) => line.trim());
}

function reversed(text: string): string {
  return [...text].reverse().join('');
}
