import * as Plot from '@observablehq/plot';
import type { RuleLine, RuleLines } from '../../../lib/queue/wording/rule-lines.js';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { textWidth, wholeTicks, xyFrame } from '../frames.js';
import { HALO, INK, type LegendEntry, type Picture, tips } from '../picture.js';
import { span, stateAction } from './actions.js';
import { type PolicyCell, policyCells } from './policy-cells.js';

const FAINTEST = 0.16;
const UNSHADED = 0.62;

/** What to do in each state, orders waiting across and stock upwards. */
export function queueMap(rule: RuleLines, shares?: number[][]): Omit<Picture, 'title'> {
  const { rows, columns, cells } = policyCells(rule.lines, shares);
  const [first] = rule.lines;
  const isBlocked = cells.length < rows * columns;
  const densityOf = ({ customers, stock, share }: PolicyCell): number =>
    share / ((customers[1] - customers[0] + 1) * (stock[1] - stock[0] + 1));
  const commonest = Math.max(...cells.map(densityOf));
  const shaded = commonest > 0;
  const opacity = (cell: PolicyCell): number =>
    shaded ? FAINTEST + (1 - FAINTEST) * Math.sqrt(densityOf(cell) / commonest) : UNSHADED;
  const edge = (levelOf: (line: RuleLine) => number): number[][] =>
    rule.lines
      .slice(0, rows)
      .flatMap((line, n) => [n - 0.5, n + 0.5].map((x) => [x, Math.min(levelOf(line), columns) - 0.5]));
  const actions = cells
    .toSorted((a, b) => b.rate - a.rate || Number(b.starts) - Number(a.starts))
    .map((cell) => stateAction(cell, rule));
  const legend: LegendEntry[] = [
    ...new Map(actions.map((action) => [action.label, { ...action, opacity: shaded ? 1 : UNSHADED }])).values(),
  ];
  if (first.starts) legend.push({ label: 'Start line', colour: INK, shape: 'dashes' });
  legend.push({ label: first.starts ? 'Stop line' : 'Threshold', colour: INK, shape: 'line' });
  // Where a cell holds many levels, the axis cannot give a level exactly.
  const levels = [
    { level: first.stopAt - 0.5, text: `Stop at ${formatNumber(first.stopAt)}`, isShown: first.stopAt > 0 },
    {
      level: first.startAt + 0.5,
      text: `Start at ${formatNumber(first.startAt)}`,
      isShown: first.starts && first.startAt >= 0 && !first.alwaysStarts,
    },
  ]
    .filter(({ isShown }) => isShown && (isBlocked || first.starts))
    .sort((a, b) => b.level - a.level);
  const box = {
    x1: (cell: PolicyCell) => cell.customers[0] - 0.5,
    x2: (cell: PolicyCell) => cell.customers[1] + 0.5,
    y1: (cell: PolicyCell) => cell.stock[0] - 0.5,
    y2: (cell: PolicyCell) => cell.stock[1] + 0.5,
  };
  const describe = (cell: PolicyCell): string =>
    [
      `${span(cell.customers)} waiting, ${span(cell.stock)} in stock`,
      `${first.starts ? 'If running, produce' : 'Produce'} at rate ${formatNumber(cell.rate)}`,
      ...(first.starts ? [`If resting, ${cell.starts ? 'start' : 'do not start'}`] : []),
      ...(shaded ? [`${formatPercent(cell.share)} of the time`] : []),
    ].join('\n');

  return {
    caption: [
      first.starts
        ? 'A resting line starts below the dashed line. A running line stops above the solid one.'
        : 'The best production rate in each state.',
      shaded ? 'The stronger the colour, the more often the state occurs.' : '',
      levels.length > 0 ? 'The levels written are those with no order waiting.' : '',
    ].join(' '),
    legend,
    plot: (canvas) => ({
      ...xyFrame(
        canvas,
        { label: 'Orders waiting', domain: [-0.5, rows - 0.5], ticks: wholeTicks(rows - 1, canvas.width / 42) },
        { label: 'Items in stock', domain: [-0.5, columns - 0.5], ticks: wholeTicks(columns - 1, 10) },
      ),
      marginLeft: Math.max(34, textWidth([formatNumber(columns)]) + 10),
      marginRight: 4,
      opacity: { type: 'identity' },
      marks: [
        Plot.rect(cells, {
          ...box,
          ...(isBlocked ? { shapeRendering: 'crispEdges' } : { inset: 0.6, rx: 2 }),
          fill: (cell: PolicyCell) => stateAction(cell, rule).colour,
          fillOpacity: opacity,
        }),
        Plot.line(
          edge((line) => line.stopAt),
          { stroke: INK, strokeWidth: 2, ariaDescription: 'stop line' },
        ),
        first.starts &&
          Plot.line(
            edge((line) => line.startAt + 1),
            { stroke: INK, strokeWidth: 2, strokeDasharray: '4 5', ariaDescription: 'start line' },
          ),
        // The higher level is written above its line and the lower one below, so the two never meet.
        levels.map((level, at) =>
          Plot.text([level], {
            x: -0.5,
            y: 'level',
            text: 'text',
            textAnchor: 'start',
            dx: 5,
            ...HALO,
            dy: at === 0 || level.level < columns / 14 ? -10 : 11,
          }),
        ),
        tips(canvas, cells, describe, box),
      ],
    }),
  };
}
