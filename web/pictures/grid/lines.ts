import * as Plot from '@observablehq/plot';
import type { OverviewOutput, Table } from '../../../lib/sweep/findings/overview/types.js';
import { formatCell } from '../../../lib/wording/cells.js';
import { labelOf, nounOf } from '../../../lib/wording/labels.js';
import { fittedScale, xyFrame } from '../frames.js';
import { type LegendEntry, type Picture, REFUSED, SERIES, tips } from '../picture.js';
import { averagingNote, placeAxis, refusedCells } from './grid-axis.js';

export const MOST_LINES = SERIES.length;
const MOST_DOTTED = 30;
const LABEL_ROOM = 46;

/** One result along a key of a grid. A table's second key, if it has one, gives a line for each of its values. */
export function lines(table: Table, output: OverviewOutput, keyCount: number): Picture {
  const [across, series] = table.axes;
  const x = placeAxis(across, 1);
  const names = series ? placeAxis(series, MOST_LINES).names : [''];
  const points = table.solved.map((_, at) => {
    const [bin, line] = [Math.floor(at / names.length), at % names.length];
    return { bin, line, x: x.centres[bin], y: table.means[output]?.[at] ?? Number.NaN, colour: SERIES[line] };
  });
  const solved = points.filter(({ y }) => !Number.isNaN(y));
  const { marked, note } = refusedCells(table);
  const refused = [...new Set(points.filter((_, at) => marked[at]).map(({ bin }) => bin))];
  const ends = series ? names.flatMap((_, line) => solved.findLast((point) => point.line === line) ?? []) : [];
  const heights = solved.map(({ y }) => y);
  const y = fittedScale(output, heights, output === 'cost');
  const log = y.type === 'log';
  const apart = (Math.max(...heights) - Math.min(...heights)) / 25;
  const labelled =
    !y.domain && !log && ends.every((end) => ends.every((other) => other === end || Math.abs(other.y - end.y) > apart));
  const describe = ({ bin, line, y }: (typeof points)[number]): string =>
    [
      `${labelOf(across.name)}: ${x.names[bin]}`,
      ...(series ? [`${labelOf(series.name)}: ${names[line]}`] : []),
      `${labelOf(output)}: ${formatCell(output, y)}`,
    ].join('\n');
  const legend: LegendEntry[] = series
    ? names.map((name, line) => ({ label: `${labelOf(series.name)} ${name}`, colour: SERIES[line], shape: 'line' }))
    : [];
  if (refused.length > 0) legend.push({ label: 'Refused scenarios', colour: REFUSED, opacity: 0.25 });
  const left = (bin: number): number => Math.max(x.edges[bin], x.centres[0]);
  const right = (bin: number): number => Math.min(x.edges[bin + 1], x.centres[x.centres.length - 1]);

  return {
    title: `${labelOf(output)} by ${table.axes.map((axis) => nounOf(axis.name)).join(' and ')}`,
    caption: (averagingNote(table, keyCount) || 'Every scenario is solved under its own best policy.') + note,
    legend: legend.length > 0 ? legend : undefined,
    plot: (canvas) => ({
      ...xyFrame(canvas, { ...x.scale, inset: 8 }, { ...y, grid: true, nice: !log }),
      ...(series && labelled && { marginRight: LABEL_ROOM }),
      color: { type: 'identity' },
      marks: [
        Plot.rect(refused, { x1: left, x2: right, fill: REFUSED, fillOpacity: 0.25, shapeRendering: 'crispEdges' }),
        Plot.line(points, { x: 'x', y: 'y', z: 'line', stroke: 'colour', strokeWidth: 2.2 }),
        Plot.dot(across.bins.length <= MOST_DOTTED ? solved : [], { x: 'x', y: 'y', fill: 'colour', r: 3 }),
        Plot.text(labelled ? ends : [], {
          x: 'x',
          y: 'y',
          text: ({ line }) => names[line],
          textAnchor: 'start',
          dx: 8,
        }),
        tips(canvas, solved, describe, { x: 'x', y: 'y' }),
      ],
    }),
  };
}
