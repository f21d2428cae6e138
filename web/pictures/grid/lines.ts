import * as Plot from '@observablehq/plot';
import type { OverviewOutput, Table } from '../../../lib/runs/findings/overview/types.js';
import { formatCell } from '../../../lib/wording/cells.js';
import { labelOf, nounOf } from '../../../lib/wording/labels.js';
import { fittedScale, textWidth, xyFrame } from '../frames.js';
import { INK, type LegendEntry, type Picture, REFUSED, SERIES, tips } from '../picture.js';
import { averagingNote, placeAxis, refusalNote, roomForTicks } from './grid-axis.js';

export const MOST_LINES = SERIES.length;
const MOST_DOTTED = 30;
const CROSS_ROW = 11;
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
  // A band spans every line, so it stands only where all of them were refused.
  const gaps = points.filter((_, at) => table.refused[at]);
  const refused = [...new Set(gaps.map(({ bin }) => bin))].filter((bin) => !solved.some((point) => point.bin === bin));
  const crosses = gaps.filter(({ bin }) => !refused.includes(bin));
  const crossed = [...new Set(crosses.map(({ line }) => line))].sort();
  const unlike = points.filter(({ y }, at) => table.unlike[at] && !Number.isNaN(y));
  const alike = points.map((point, at) => (table.unlike[at] ? { ...point, y: Number.NaN } : point));
  const isAlone = (_: unknown, at: number): boolean =>
    [at - names.length, at + names.length].every((next) => Number.isNaN(alike[next]?.y ?? Number.NaN));
  const ends = series ? names.flatMap((_, line) => solved.findLast((point) => point.line === line) ?? []) : [];
  const heights = solved.map(({ y }) => y);
  const y = fittedScale(output, heights, output === 'cost');
  const log = y.type === 'log';
  const apart = (Math.max(...heights) - Math.min(...heights)) / 25;
  const labelled =
    textWidth(names) < LABEL_ROOM &&
    !y.domain &&
    !log &&
    ends.every(({ bin }) => bin === ends[0].bin) &&
    ends.every((end) => ends.every((other) => other === end || Math.abs(other.y - end.y) > apart));
  const describe = ({ bin, line, y }: (typeof points)[number]): string =>
    [
      `${labelOf(across.name)}: ${x.names[bin]}`,
      ...(series ? [`${labelOf(series.name)}: ${names[line]}`] : []),
      `${labelOf(output)}: ${formatCell(output, y)}`,
    ].join('\n');
  const legend: LegendEntry[] = series
    ? names.map((name, line) => ({ label: `${labelOf(series.name)} ${name}`, colour: SERIES[line], shape: 'line' }))
    : [];
  if (refused.length > 0) legend.push({ label: 'Scenarios not solved', colour: REFUSED, opacity: 0.25 });
  if (crosses.length > 0)
    legend.push({ label: 'Not solved, on the line of that colour', colour: REFUSED, shape: 'cross' });
  if (unlike.length > 0) legend.push({ label: 'Partly solved', colour: INK, shape: 'ring' });
  const left = (bin: number): number => Math.max(x.edges[bin], x.centres[0]);
  const right = (bin: number): number => Math.min(x.edges[bin + 1], x.centres[x.centres.length - 1]);

  return {
    title: `${labelOf(output)} by ${table.axes.map((axis) => nounOf(axis.name)).join(' and ')}`,
    caption:
      (averagingNote(table, keyCount) || 'Every scenario is solved under its own best policy.') + refusalNote(table),
    legend: legend.length > 0 ? legend : undefined,
    plot: (canvas) => ({
      ...xyFrame(
        canvas,
        { ...x.scale, inset: 8 },
        { ...y, grid: true, nice: !log, insetBottom: CROSS_ROW * crossed.length + (crossed.length && 4) },
        roomForTicks(x),
      ),
      ...(series && labelled && { marginRight: LABEL_ROOM }),
      marks: [
        Plot.rect(refused, {
          x1: left,
          x2: right,
          fill: REFUSED,
          fillOpacity: 0.25,
          shapeRendering: 'crispEdges',
          ariaDescription: 'refused',
        }),
        crossed.map((line, row) =>
          Plot.dot(
            crosses.filter((point) => point.line === line),
            {
              x: 'x',
              frameAnchor: 'bottom',
              dy: -CROSS_ROW * (row + 0.5),
              symbol: 'times',
              r: 3.5,
              stroke: SERIES[line],
              strokeWidth: 1.8,
              ariaDescription: 'refused on one line',
            },
          ),
        ),
        Plot.line(alike, { x: 'x', y: 'y', z: 'line', stroke: 'colour', strokeWidth: 2.2 }),
        Plot.dot(across.bins.length <= MOST_DOTTED ? alike : alike.filter(isAlone), {
          x: 'x',
          y: 'y',
          fill: 'colour',
          r: 3,
        }),
        Plot.dot(unlike, { x: 'x', y: 'y', stroke: 'colour', r: 3.5 }),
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
