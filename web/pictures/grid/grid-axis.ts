import type * as Plot from '@observablehq/plot';
import type { Axis, Table } from '../../../lib/runs/findings/overview/types.js';
import { formatCell } from '../../../lib/wording/cells.js';
import { nounOf } from '../../../lib/wording/labels.js';
import { formatPercent } from '../../../lib/wording/numbers.js';
import { fittedScale, scaleOf, textWidth } from '../frames.js';

/** Where the bins of a grid's key lie along a side of a picture. */
export interface PlacedAxis {
  scale: Plot.ScaleOptions;
  centres: number[];
  /** One more than the bins. */
  edges: number[];
  /** Each bin's value, or its range of values. */
  names: string[];
}

/** Numbers lie on their own scale. Words, and up to `spacedEvenly` numbers, get one step and one tick each. */
export function placeAxis({ name, bins }: Axis, spacedEvenly: number): PlacedAxis {
  const names = bins.map((ends) => [...new Set(ends)].map((end) => formatCell(name, end)).join(' to '));
  if (bins.length <= spacedEvenly || bins.flat().some((end) => typeof end !== 'number')) {
    const centres = bins.map((_, at) => at);
    const ticks = centres.filter((at) => (bins.length - 1 - at) % Math.ceil(bins.length / 8) === 0);
    const scale = { ...scaleOf(name), ticks, tickFormat: (at: number) => asTick(names[at]) };
    return { scale, centres, edges: [...centres, bins.length].map((at) => at - 0.5), names };
  }
  const centres = (bins as [number, number][]).map(([first, last]) => (first + last) / 2);
  const scale = fittedScale(name, centres, true);
  const log = scale.type === 'log';
  const spots = log ? centres.map(Math.log) : centres;
  const padded = [2 * spots[0] - spots[1], ...spots, 2 * spots[spots.length - 1] - spots[spots.length - 2]];
  const edges = padded.slice(1).map((spot, at) => (spot + padded[at]) / 2);
  return {
    scale,
    centres,
    edges: log ? edges.map(Math.exp) : edges,
    names,
  };
}

/** A long value, such as a list of order sizes, in two short lines. The tips have it whole. */
function asTick(name: string): string {
  const [first, second, ...rest] = name.match(/\S.{0,9}(?= |$)|\S+/g) ?? [name];
  return second ? `${first}\n${second}${rest.length > 0 ? '…' : ''}` : first;
}

/** The margins that the ticks of a placed axis need, across and upwards. */
export function roomForTicks(x: PlacedAxis, y?: PlacedAxis): { marginBottom: number; marginLeft: number } {
  const linesOf = ({ scale, names }: PlacedAxis): string[][] =>
    scale.type ? [] : names.map((name) => asTick(name).split('\n'));
  return {
    marginBottom: linesOf(x).some((lines) => lines.length > 1) ? 58 : 44,
    marginLeft: Math.max(54, textWidth(y ? linesOf(y).flat() : []) + 12),
  };
}

/** Says what a table's means are taken over, where a cell holds more than one scenario. */
export function averagingNote({ axes, solved, failed }: Table, keyCount: number): string {
  const most = Math.max(...solved.map((count, at) => count + failed[at]));
  if (most <= 1) return '';
  const binned = axes
    .filter((axis) => axis.binned)
    .map((axis) => `${nounOf(axis.name)} into ${axis.bins.length} ranges`);
  return [
    binned.length > 0 ? `The server binned ${binned.join(' and ')}.` : '',
    `Each value is the mean of up to ${most.toLocaleString('en')} scenarios`,
  ]
    .join(' ')
    .concat(keyCount > axes.length ? ', over the inputs that are not shown.' : '.');
}

/** Says which means leave out refused scenarios. */
export function refusalNote({ solved, failed, unlike }: Table): string {
  const shares = solved.flatMap((count, at) => (count > 0 ? failed[at] / (count + failed[at]) : []));
  const least = Math.min(...shares);
  return [
    least > 0 && least < 1 ? ` At least ${formatPercent(least)} of them could not be solved, everywhere.` : '',
    unlike.includes(true)
      ? ' A ring marks a mean that leaves out more unsolved scenarios, so it cannot be set beside the others.'
      : '',
  ].join('');
}
