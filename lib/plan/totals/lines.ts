// Adds up the items of each line, and says which lines cannot keep up.
import { dayOfIso, isoOf } from '../../demand/days.js';
import { datesAfter, daysPerStep } from '../../demand/steps.js';
import { FULL_LOAD } from '../../policy/shared-line/model/line.js';
import type { Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { formatNumber, formatPercent, plural } from '../../wording/numbers.js';
import type { PlanSetting } from '../facts.js';
import type { LineOutlook, LineTotals, PlanItem } from '../types.js';
import type { LinePart } from '../unit/line-part.js';

/** A plan counts in working days. Only to say what a line lacks is one taken as so many hours. */
export const DAY_HOURS = 8;
/** So many of the fullest lines keep their outlook, and so many are each named in a warning. */
export const MAX_LINE_OUTLOOKS = 50;
const NAMED_LINES = 5;
/** The working days that an outlook dates. A run may go on past them. */
const MOST_DAYS = 260;

export interface LineSums extends Pick<LineTotals, 'name' | 'items' | 'load' | 'setupShare' | 'cost' | 'lowerBound'> {
  makingShare: number;
  demand: number;
  filled: number;
  missesTarget: boolean;
  /** The highest load of any week, and the first week that is above 1, or -1. They outlast the outlook. */
  peak: { load: number; from: number };
  outlook?: { loads: number[]; runs: LineOutlook['runs'] };
}

/** The items of a line come one after the other. */
export function addToLine(lines: LineSums[], item: PlanItem, part: LinePart | undefined): void {
  const { label, location, line: name, load = 0, setupShare = 0, notes, meanOrder, setupRate } = item;
  if (name === null || item.supply !== 'lot-line') return;
  if (lines.at(-1)?.name !== name) lines.push(newLine(name, lines));
  const line = lines[lines.length - 1];
  const demand = item.fillRate === null ? 0 : (item.demandRate ?? 0);
  line.items++;
  line.load += load;
  line.setupShare += setupShare;
  if (demand > 0) line.makingShare += (load * (meanOrder ?? 0) * (setupRate ?? 0)) / demand;
  line.cost += item.cost ?? 0;
  line.demand += demand;
  line.filled += demand * (item.fillRate ?? 0);
  line.missesTarget ||= notes.some(({ code }) => code === 'target-missed');
  if (!part || !line.outlook) return;
  const { loads, runs } = line.outlook;
  line.lowerBound += part.bound;
  for (const [week, share] of part.loads.entries()) loads[week] = (loads[week] ?? 0) + share;
  line.peak = { load: Math.max(...loads), from: loads.findIndex((share) => share > 1) };
  for (const [start, making, end, quantity] of part.runs) runs.push({ label, location, quantity, start, making, end });
}

function newLine(name: string, earlier: LineSums[]): LineSums {
  dropOutlooks(earlier);
  const sums = { items: 0, load: 0, setupShare: 0, makingShare: 0, cost: 0, lowerBound: 0, demand: 0, filled: 0 };
  return { name, ...sums, missesTarget: false, peak: { load: 0, from: -1 }, outlook: { loads: [], runs: [] } };
}

function dropOutlooks(lines: LineSums[]): void {
  const kept = lines.filter(({ outlook }) => outlook).sort((a, b) => b.load - a.load);
  for (const line of kept.slice(MAX_LINE_OUTLOOKS)) line.outlook = undefined;
}

/** Overloaded lines come first, and then the fullest. */
export function linesOf(sums: readonly LineSums[], setting: PlanSetting): { lines: LineTotals[]; warnings: Warning[] } {
  const copies = sums.map((line) => ({ ...line }));
  dropOutlooks(copies);
  const weeks = weekDates(setting);
  const all = copies
    .map((line) => ({ ...line, totals: totalsOf(line, setting, weeks) }))
    .sort((a, b) => Number(b.totals.overloaded) - Number(a.totals.overloaded) || b.load - a.load);
  const overloaded = all.filter(({ totals }) => totals.overloaded);
  const seasonal = all.filter(({ totals, peak }) => !totals.overloaded && peak.from >= 0);
  const warnings = [
    ...warningsOn('overloaded-line', overloaded, 'overloaded', ({ totals }) => overloadInWords(totals)),
    ...warningsOn(
      'busy-season',
      seasonal,
      'too slow for the coming season',
      ({ name, peak }) =>
        `the line ${quote(name)} cannot meet the demand from ${weeks[peak.from]} as it comes: its load rises to ${share(peak.load)}. Today's orders build stock ahead of that, where it pays. Min and max alone do not.`,
    ),
  ];
  return { lines: all.map(({ totals }) => totals), warnings };
}

function warningsOn(
  code: string,
  lines: (LineSums & { totals: LineTotals })[],
  state: string,
  inWords: (line: LineSums & { totals: LineTotals }) => string,
): Warning[] {
  const more = lines.length - NAMED_LINES;
  const rest = more > 0 ? [`${plural(more, 'more line is', 'more lines are')} ${state}.`] : [];
  return [...lines.slice(0, NAMED_LINES).map(inWords), ...rest].map((message) => ({ code, message }));
}

function totalsOf(line: LineSums, setting: PlanSetting, weeks: string[]): LineTotals {
  const { name, items, load, setupShare, cost, demand, filled, outlook } = line;
  const lacking = Math.max(0, load + setupShare - 1);
  const overloaded = load >= FULL_LOAD || (lacking > 0 && line.missesTarget);
  const makingShare = Math.min(line.makingShare, 1 - setupShare);
  return {
    ...{ name, items, load, setupShare, makingShare, idleShare: Math.max(0, 1 - makingShare - setupShare), overloaded },
    lackingHours: overloaded ? lacking * DAY_HOURS * setting.weekdays.length : 0,
    fillRate: demand > 0 ? filled / demand : null,
    cost,
    // Both come from a sample, so where waiting costs next to nothing they may cross.
    lowerBound: Math.min(cost, line.lowerBound),
    ...(outlook && outlook.loads.length > 0 && { outlook: outlookOf(outlook, setting, weeks) }),
  };
}

function outlookOf({ loads, runs }: Required<LineSums>['outlook'], setting: PlanSetting, weeks: string[]): LineOutlook {
  const days = Math.ceil(Math.max(setting.weekdays.length, ...runs.map(({ end }) => end)));
  const eve = isoOf((dayOfIso(weeks[0]) as number) - 1);
  return {
    weeks: loads.map((load, at) => ({ date: weeks[at], load: Number(load.toPrecision(4)) })),
    days: datesAfter({ weekdays: setting.weekdays, step: 'day' }, eve, Math.min(days, MOST_DAYS)),
    runs: runs.toSorted((a, b) => a.start - b.start),
  };
}

/** The first day of each of the coming weeks, or months. */
function weekDates(setting: PlanSetting): string[] {
  const week = Math.max(1, Math.round(setting.weekdays.length / daysPerStep(setting)));
  return datesAfter(setting, setting.lastStep, 53 * week).filter((_, step) => step % week === 0);
}

function overloadInWords({ name, load, setupShare, lackingHours, fillRate }: LineTotals): string {
  const needs = `its demand would take ${share(load)} of its time${setupShare >= 0.005 ? `, and set-ups ${share(setupShare)} more` : ''}`;
  const lacks =
    lackingHours > 0
      ? `It lacks ${formatNumber(lackingHours, 3)} hours a week, at ${DAY_HOURS} a day`
      : 'It has no time to spare';
  return `the line ${quote(name)} is overloaded: ${needs}. ${lacks}, and fills ${share(fillRate ?? 0)} of its demand. Its time goes first to the items that lose most. If it is faster than that, check that maxRate is for a working day.`;
}

function share(value: number): string {
  return formatPercent(Number(value.toFixed(2)));
}
