import * as Plot from '@observablehq/plot';
import { sumOf } from '../../../lib/math/sums.js';
import type { LineOutlook, LineTotals } from '../../../lib/plan/types.js';
import { itemName } from '../../../lib/wording/labels.js';
import { formatNumber, formatPercent, plural } from '../../../lib/wording/numbers.js';
import { stackedBars } from '../bars.js';
import { percentTick, rowFrame, xyFrame } from '../frames.js';
import { AMBER, BAD, BLUE, INK, type Picture, tips } from '../picture.js';
import { formatDay, workingDayScale } from './working-days.js';

const IDLE = 'var(--line-strong)';
const WORKING_TIME = { label: 'Share of the working time', tickFormat: percentTick };
const MOST_LINES = 30;
const MOST_ITEMS = 60;
/** With more rows than this, they lie closer and their names are cut to one line. */
const FEW_ROWS = 12;
const NAME_LENGTH = { wide: 28, narrow: 13 };

const share = (value: number): string => formatPercent(Number(value.toFixed(2)));

/** Each line's time, split into making, changing over and idle. What an overloaded line lacks sticks out past 100%. */
export function lineTime(all: LineTotals[]): Picture | undefined {
  const lines = all.slice(0, MOST_LINES);
  if (lines.length === 0) return undefined;
  const rows = lines.map(({ name, makingShare, setupShare, idleShare, load, overloaded }) => ({
    name,
    parts: [makingShare, setupShare, idleShare, overloaded ? load + setupShare - 1 : 0],
  }));
  const most = Math.max(1, ...rows.map(({ parts }) => sumOf(parts)));
  const full = Plot.ruleX([1], { stroke: INK, strokeWidth: 1.5 });
  return {
    title: all.length > 1 ? 'The lines’ time' : 'The line’s time',
    caption: `Under the rules, in the coming weeks.${all.length > lines.length ? ` The ${lines.length} fullest of ${plural(all.length, 'line')}.` : ''}`,
    legend: TIME_PARTS.filter(({ colour }) => colour !== BAD || most > 1.001),
    plot: (canvas) => stackedBars(canvas, rows, TIME_PARTS, { ...WORKING_TIME, domain: [0, most] }, share, full),
  };
}

const TIME_PARTS = [
  { label: 'Making', colour: BLUE },
  { label: 'Changing over', colour: AMBER },
  { label: 'Idle', colour: IDLE },
  { label: 'Lacking', colour: BAD },
];

/** A row for each item, in the order of their first runs. */
export function comingRuns(name: string, { runs, days }: LineOutlook): Picture | undefined {
  if (runs.length === 0) return undefined;

  const names = [...new Set(runs.map(itemName))];
  const shown = names.slice(0, MOST_ITEMS);
  const bars = runs.flatMap((run) => {
    const row = shown.indexOf(itemName(run));
    return row < 0 || run.start >= days.length ? [] : { ...run, row };
  });
  const describe = (run: (typeof bars)[number]): string =>
    `${itemName(run)}\n${plural(run.quantity, 'item')}, from ${formatDay(days[Math.floor(run.start)])}\n${formatNumber(run.end - run.start, 2)} working days`;
  const isCrowded = shown.length > FEW_ROWS;
  return {
    title: `Coming runs on ${name}`,
    caption: `From a typical stock, if demand comes as expected. Today’s orders give the runs for your real stock.${names.length > shown.length ? ` The first ${shown.length} of ${plural(names.length, 'item')}.` : ''}`,
    legend: TIME_PARTS.slice(0, 2),
    plot(canvas) {
      const length = canvas.width < 480 ? NAME_LENGTH.narrow : NAME_LENGTH.wide;
      const labels = isCrowded ? shown.map((label) => shortened(label, length)) : shown;
      // The stroke keeps a run of minutes in sight.
      const part = (x1: string, x2: string, fill: string): Plot.Markish =>
        Plot.barX(
          bars.filter((bar) => fill === BLUE || bar.making > bar.start),
          { x1, x2, y: 'row', fill, stroke: fill, strokeWidth: 0.6, clip: true },
        );
      return rowFrame(
        canvas,
        labels,
        workingDayScale(days, canvas.width * 0.75),
        [
          Plot.gridY({ strokeOpacity: 0.07 }),
          part('start', 'making', AMBER),
          part('making', 'end', BLUE),
          tips(canvas, bars, describe, { x1: 'start', x2: 'end', y: 'row' }),
        ],
        { rowHeight: isCrowded ? 15 : 26 },
      );
    },
  };
}

/** Long labels tend to differ at their ends, so the middle goes. Spaces do not break. */
function shortened(label: string, length: number): string {
  const letters = [...label.replace(/\s+/g, '\u00a0')];
  if (letters.length <= length) return letters.join('');
  return [...letters.slice(0, Math.ceil(length / 2) - 1), '…', ...letters.slice(-Math.floor(length / 2))].join('');
}

/** The time that each week's demand asks for, with the planned set-ups on top, against all that the line has. */
export function weeklyLoad({ name, setupShare }: LineTotals, { weeks }: LineOutlook): Picture {
  const bars = weeks.map(({ date, load }, at) => ({ date, load, x1: at, x2: at + 1, top: load + setupShare }));
  const unit = weeks.length > 12 ? 'week' : 'month';
  const over = bars.filter(({ load }) => load > 1);
  const dates = weeks.map(({ date }) => date);
  const y = { ...WORKING_TIME, grid: true, domain: [0, 1.05 * Math.max(1, ...bars.map(({ top }) => top))] };
  const describe = ({ date, load }: (typeof bars)[number]): string => `From ${formatDay(date)}\nLoad ${share(load)}`;
  const across = { x1: 'x1', x2: 'x2', insetRight: 1 };
  return {
    title: `Load of ${name}, ${unit} by ${unit}`,
    caption: `The time that the expected demand asks for. Set-ups are shown at their share of the coming weeks.`,
    legend: [
      ...TIME_PARTS.slice(0, 2),
      ...(over.length > 0 ? [{ label: 'Making, past the capacity', colour: BAD }] : []),
      { label: 'Capacity', colour: INK, shape: 'dashes' as const },
    ],
    plot: (canvas) => ({
      ...xyFrame(canvas, { ...workingDayScale(dates, canvas.width), label: null }, y, { marginBottom: 28 }),
      marks: [
        Plot.rect(bars, { ...across, y1: 0, y2: ({ load }) => Math.min(1, load), fill: BLUE }),
        Plot.rect(over, { ...across, y1: 1, y2: 'load', fill: BAD }),
        Plot.rect(bars, { ...across, y1: 'load', y2: 'top', fill: AMBER }),
        Plot.ruleY([1], { stroke: INK, strokeWidth: 1.5, strokeDasharray: '4 4' }),
        tips(canvas, bars, describe, { x1: 'x1', x2: 'x2', y: 'load' }, 'x'),
      ],
    }),
  };
}

/** The pictures of one line. Only the fullest lines of a plan have them. */
export function linePictures(line: LineTotals): Picture[] {
  const { name, outlook } = line;
  return outlook ? [comingRuns(name, outlook) ?? [], weeklyLoad(line, outlook)].flat() : [];
}
