import * as Plot from '@observablehq/plot';
import type { OverviewOutput, Table } from '../../../lib/runs/findings/overview/types.js';
import { formatCell } from '../../../lib/wording/cells.js';
import { isShare, labelOf, nounOf } from '../../../lib/wording/labels.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { numberTick, percentTick, xyFrame } from '../frames.js';
import { INK, type LegendEntry, type Picture, REFUSED, SURFACE, tips } from '../picture.js';
import { colourClasses } from './colour-classes.js';
import { averagingNote, placeAxis, refusalNote, roomForTicks } from './grid-axis.js';

interface Box {
  x1: number;
  x2: number;
  y1: number;
  y2: number;
}

const BOX = { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2' };
const HATCH_STEP = 8;
const SPACED_EVENLY = 8;

/** One result over two keys of a grid, hatched where scenarios were refused. */
export function heatMap(table: Table, output: OverviewOutput, keyCount: number): Picture {
  const [across, up] = table.axes;
  const [x, y] = table.axes.map((axis) => placeAxis(axis, SPACED_EVENLY));
  const cells = table.solved.map((solved, at) => {
    const [a, b] = [Math.floor(at / up.bins.length), at % up.bins.length];
    const box = { x1: x.edges[a], x2: x.edges[a + 1], y1: y.edges[b], y2: y.edges[b + 1] };
    return { ...box, at, a, b, solved, failed: table.failed[at], mean: table.means[output]?.[at] ?? null };
  });
  const classes = colourClasses(cells.flatMap(({ mean }) => mean ?? []));
  const painted = merged(cells, ({ mean }) => (mean === null ? undefined : classes.colourOf(mean)));
  const refused = merged(cells, ({ at }) => (table.refused[at] ? REFUSED : undefined));
  const describe = ({ a, b, mean, solved, failed }: (typeof cells)[number]): string =>
    [
      `${labelOf(across.name)}: ${x.names[a]}`,
      `${labelOf(up.name)}: ${y.names[b]}`,
      ...(solved > 0 ? [`${labelOf(output)}: ${formatCell(output, mean)}`] : []),
      ...(failed > 0
        ? [solved > 0 ? `${formatNumber(failed)} of ${formatNumber(solved + failed)} not solved` : 'Not solved']
        : []),
    ].join('\n');
  const values = classes.values.map(isShare(output) ? percentTick : numberTick);
  const legend: LegendEntry[] = [{ label: labelOf(output), ramp: classes.colours, values }];
  if (refused.length > 0) legend.push({ label: 'Not solved', colour: REFUSED, shape: 'hatch' });
  const unlike = cells.filter(({ at }) => table.unlike[at]);
  if (unlike.length > 0) legend.push({ label: 'Partly solved', colour: INK, shape: 'ring' });

  return {
    title: `${labelOf(output)} by ${nounOf(across.name)} and ${nounOf(up.name)}`,
    caption: (averagingNote(table, keyCount) || 'One cell for each scenario.') + refusalNote(table),
    legend,
    plot: (canvas) => ({
      ...xyFrame(
        canvas,
        { ...x.scale, domain: [x.edges[0], x.edges.at(-1)] },
        { ...y.scale, domain: [y.edges[0], y.edges.at(-1)] },
        roomForTicks(x, y),
      ),
      marks: [
        Plot.rect(painted, { ...BOX, fill: 'fill', shapeRendering: 'crispEdges' }),
        hatching(refused),
        Plot.dot(unlike, {
          x: ({ x1, x2 }) => (x1 + x2) / 2,
          y: ({ y1, y2 }) => (y1 + y2) / 2,
          r: Math.min(4, canvas.width / across.bins.length / 4, 60 / up.bins.length),
          fill: SURFACE,
          stroke: INK,
          strokeWidth: 1,
        }),
        tips(canvas, cells, describe, BOX),
      ],
    }),
  };
}

/** Joins each column's neighbouring cells of one fill, which makes a report several times smaller. */
function merged<Cell extends Box>(
  cells: Cell[],
  fillOf: (cell: Cell) => string | undefined,
): (Box & { fill: string })[] {
  const boxes: (Box & { fill: string })[] = [];
  for (const cell of cells) {
    const fill = fillOf(cell);
    const last = boxes.at(-1);
    if (!fill) continue;
    if (last?.fill === fill && last.x1 === cell.x1 && last.y2 === cell.y1) last.y2 = cell.y2;
    else boxes.push({ x1: cell.x1, x2: cell.x2, y1: cell.y1, y2: cell.y2, fill });
  }
  return boxes;
}

/** Diagonal lines over the boxes, as one path. An SVG pattern would print as a large bitmap for each box. */
function hatching(boxes: Box[]): Plot.RenderFunction {
  return (_index, scales, _values, _dimensions, { document }) => {
    const [x, y] = [scales.x, scales.y] as ((value: number) => number)[];
    let strokes = '';
    for (const box of boxes) {
      const [left, right, top, bottom] = [x(box.x1), x(box.x2), y(box.y2), y(box.y1)].map(Math.round);
      // Each line is x + y = sum, so the lines of neighbouring boxes join.
      for (let sum = Math.ceil((left + top) / HATCH_STEP) * HATCH_STEP; sum < right + bottom; sum += HATCH_STEP) {
        const [from, to] = [Math.max(left, sum - bottom), Math.min(right, sum - top)];
        strokes += `M${from} ${sum - from}L${to} ${sum - to}`;
      }
    }
    const path = document.createElementNS('http://www.w3.org/2000/svg', 'path');
    const attributes = { 'aria-label': 'refused', d: strokes, stroke: REFUSED, 'stroke-width': '1.4' };
    for (const [name, value] of Object.entries(attributes)) path.setAttribute(name, value);
    return path;
  };
}
