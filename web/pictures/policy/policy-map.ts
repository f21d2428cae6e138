import * as Plot from '@observablehq/plot';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { wholeTicks, xyFrame } from '../frames.js';
import { AMBER, BLUE, INK, type LegendEntry, type Picture, tips } from '../picture.js';
import { type PolicyCell, type PolicyTable, policyCells } from './policy-cells.js';

const FAINTEST = 0.16;
const UNSHADED = 0.62;
const MIDDLE_COLOURS = ['var(--green)', 'var(--pink)', 'var(--vermilion)'];

/** The production rate in each state, orders waiting across and stock upwards. */
export function policyMap(table: PolicyTable): Picture {
  const { rows, columns, cells } = policyCells(table);
  const rates = [...new Set(cells.map((cell) => cell.rate))].sort((a, b) => a - b);
  const commonest = Math.max(...cells.map((cell) => cell.share));
  const shaded = commonest > 0;
  const opacity = (share: number): number =>
    shaded ? FAINTEST + (1 - FAINTEST) * Math.sqrt(share / commonest) : UNSHADED;
  const edge = table.thresholds.slice(0, rows).flatMap((threshold, customers) => [
    [customers - 0.5, Math.min(threshold, columns) - 0.5],
    [customers + 0.5, Math.min(threshold, columns) - 0.5],
  ]);
  const legend: LegendEntry[] = rates
    .map((rate, rank) => ({ label: nameOf(rate, rank, rates.length), colour: colourOf(rank, rates.length) }))
    .map((entry) => ({ ...entry, opacity: shaded ? 1 : UNSHADED }))
    .reverse();
  const box = {
    x1: (cell: PolicyCell) => cell.customers[0] - 0.5,
    x2: (cell: PolicyCell) => cell.customers[1] + 0.5,
    y1: (cell: PolicyCell) => cell.stock[0] - 0.5,
    y2: (cell: PolicyCell) => cell.stock[1] + 0.5,
  };
  const describe = ({ customers, stock, rate, share }: PolicyCell): string =>
    `${span(customers)} waiting, ${span(stock)} in stock\nProduce at rate ${formatNumber(rate)}${shaded ? `\n${formatPercent(share)} of the time` : ''}`;

  return {
    title: 'Policy map',
    caption: [
      'The best production rate in each state.',
      shaded
        ? `The stronger the colour, the more often the state occurs: up to ${formatPercent(commonest)} of the time.`
        : '',
      cells.length < rows * columns ? 'Neighbouring states share a cell.' : '',
    ].join(' '),
    legend: [...legend, { label: 'Threshold', colour: INK, shape: 'line' }],
    plot: (canvas) => ({
      ...xyFrame(
        canvas,
        { label: 'Orders waiting', domain: [-0.5, rows - 0.5], ticks: wholeTicks(rows - 1, canvas.width / 42) },
        { label: 'Items in stock', domain: [-0.5, columns - 0.5], ticks: wholeTicks(columns - 1, 10) },
      ),
      marginLeft: 34,
      marginRight: 4,
      color: { type: 'identity' },
      opacity: { type: 'identity' },
      marks: [
        Plot.rect(cells, {
          ...box,
          inset: 0.6,
          rx: 2,
          fill: (cell: PolicyCell) => colourOf(rates.indexOf(cell.rate), rates.length),
          fillOpacity: (cell: PolicyCell) => opacity(cell.share),
        }),
        Plot.line(edge, { stroke: INK, strokeWidth: 2 }),
        tips(canvas, cells, describe, box),
      ],
    }),
  };
}

function colourOf(rank: number, count: number): string {
  if (rank === 0) return AMBER;
  if (rank === count - 1) return BLUE;
  if (count <= MIDDLE_COLOURS.length + 2) return MIDDLE_COLOURS[rank - 1];
  return `color-mix(in oklch, ${BLUE} ${Math.round((100 * rank) / (count - 1))}%, ${AMBER})`;
}

function nameOf(rate: number, rank: number, count: number): string {
  if (rate === 0) return 'Stop';
  if (count === 2) return `${rank === 0 ? 'Lowest' : 'Full'} rate (${formatNumber(rate)})`;
  return `Rate ${formatNumber(rate)}`;
}

function span([first, last]: [number, number]): string {
  return first === last ? String(first) : `${first}–${last}`;
}
