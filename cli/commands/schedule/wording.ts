import { describeMove, describeRule } from '../../../lib/queue/wording/moves.js';
import { numberFormatOf } from '../../../lib/runs/results/column-wording.js';
import { describeTotals } from '../../../lib/schedule/changes/wording.js';
import type { Change, ChangeReport, ScheduleRun, ScheduleStatus } from '../../../lib/schedule/records.js';
import { describeKept, describeOrders, describeScore, WHY } from '../../../lib/schedule/weekly/wording.js';
import { capitalised } from '../../../lib/wording/labels.js';
import { formatApart, formatNumber, plural } from '../../../lib/wording/numbers.js';
import { describePeriod } from '../../../lib/wording/time.js';
import { commandLine } from '../../command-line.js';
import type { GlobalOptions } from '../../options.js';
import { columns, printable } from '../../terminal/output.js';

/** A time as the clocks of a zone show it: `Mon 2027-01-04 06:00`. */
export function localTime(time: string, timeZone: string): string {
  const date = new Date(time);
  const day = date.toLocaleDateString('en', { timeZone, weekday: 'short' });
  return `${day} ${date.toLocaleString('sv-SE', { timeZone }).slice(0, 16)}`;
}

export function describeCreated(schedule: ScheduleStatus, options: GlobalOptions): string[] {
  const { name, inputs, nextRunAt, timeZone } = schedule;
  const next = `Its next run is on ${localTime(nextRunAt, timeZone)} (${timeZone})`;
  return [
    `Created the schedule ${name}. ${next}${options.remote ? '' : ', if stockrate serve is running then'}.`,
    ...describeInputs(inputs, options),
    `Run it now with: ${commandLine(options, 'schedule', 'run', name)}`,
  ];
}

export function describeInputs(inputs: string[], options: GlobalOptions): string[] {
  if (inputs.length === 0) return ['It reads no stored input, so it solves again only for a new solver. See --input.'];
  const update = (input: string): string => commandLine(options, 'input', 'put', input, 'FILE');
  return inputs.map((input) => `Runs read the stored copy of ${input}. Update it with: ${update(input)}`);
}

/** A run's outcome on one line. */
export function summariseRun(run: ScheduleRun): string {
  const isReadDifferently = run.warnings?.some(({ code }) => code === 'read-differently');
  const { orders, score, status } = run;
  return [
    outcomeOf(run),
    orders?.count !== undefined && plural(orders.count, 'order'),
    status !== 'failed' && orders?.withheld && 'no orders: old stock',
    score?.trust === 'stop' && 'stop trusting it',
    isReadDifferently && 'input read differently',
  ]
    .filter(Boolean)
    .join('; ');
}

function outcomeOf(run: ScheduleRun): string {
  const { status, counts, changes, reason } = run;
  if (changes) return summariseChanges(changes, run);
  if (status === 'running')
    return counts ? `${formatNumber(counts.solved + counts.failed)} of ${formatNumber(counts.total)} done` : '';
  if (status === 'skipped') return 'nothing changed';
  return status === 'succeeded' && counts ? solvedOf(counts, run) : (reason ?? '').split('\n')[0];
}

/** A run in full, with some or all of its changes. */
export function describeRun(run: ScheduleRun, changes: Change[], options: GlobalOptions): string[] {
  const warnings = (run.warnings ?? []).map(({ message }) => `Warning: ${printable(message)}`);
  return [...runLines(run, changes, options), ...warnings];
}

function runLines(run: ScheduleRun, changes: Change[], options: GlobalOptions): string[] {
  const { id, schedule, status, counts, reason = '', sweepId } = run;
  const opening = `Run ${id} of ${schedule}`;
  const reasons = reason.split('\n').map(printable).join('\n');
  const { score } = run;
  const results = [
    ...[describeOrders(run) ?? []].flat().map(printable),
    ...(score ? [describeScore(score), ...(score.trust === 'stop' ? [] : [score.verdict])] : []),
    ...(run.period ? [describePeriod(run.period)] : []),
    ...(sweepId ? [`See the results with: ${commandLine(options, 'results', sweepId)}`] : []),
  ];
  if (status === 'failed') return [`${opening} failed.`, reasons];
  if (status === 'running') return [`${opening} is running: ${summariseRun(run)}.`];
  if (status === 'skipped') return [`${opening} was skipped. ${reasons}`, ...results];
  const solved = `${opening}: ${counts ? solvedOf(counts, run) : 'done'}.`;
  if (!run.changes) return [`${solved} ${reasons}`, ...results];
  const { since, ofCases } = run.changes;
  const { unchanged, ...changed } = run.changes.counts;
  const left = Object.values(changed).reduce((sum, count) => sum + count) - changes.length;
  return [
    solved,
    `Since run ${since.run}: ${summariseCounts(run.changes, run)}; ${formatNumber(unchanged)} unchanged.`,
    ...(ofCases ? [] : costOfKeeping(run.changes, run)),
    ...[describeKept(run) ?? []].flat(),
    ...movesTable(changes.filter((change) => !ofCases && change.kind === 'moved')),
    ...othersTable(changes.filter((change) => ofCases || change.kind !== 'moved')),
    '',
    ...(left > 0
      ? [`See ${formatNumber(left)} more with: ${commandLine(options, 'schedule', 'history', schedule, id)}`]
      : []),
    ...results,
  ];
}

function solvedOf({ solved, failed }: NonNullable<ScheduleRun['counts']>, { period, rules }: ScheduleRun): string {
  return `${plural(solved, rules ? 'item' : period ? 'case' : 'scenario')} solved${failed > 0 ? `, ${formatNumber(failed)} failed` : ''}`;
}

function nounsOf({ rules, changes }: ScheduleRun): [string, string] {
  return changes?.ofCases ? ['case', 'cases'] : rules ? ['rule', 'rules'] : ['policy', 'policies'];
}

function summariseCounts({ counts }: ChangeReport, run: ScheduleRun): string {
  const [one, many] = nounsOf(run);
  const moved = counts.moved > 0 ? `${plural(counts.moved, one, many)} moved` : `no ${one} moved`;
  const others = (['added', 'removed', 'failed'] as const).filter((kind) => counts[kind] > 0);
  return [moved, ...others.map((kind) => `${formatNumber(counts[kind])} ${kind}`)].join(', ');
}

function summariseChanges(report: ChangeReport, run: ScheduleRun): string {
  const atLeast = report.unstable + report.unpriced > 0 ? 'over ' : '';
  const cost = report.extraCost > 0 ? `; the old would cost ${atLeast}${formatNumber(report.extraCost)} more` : '';
  return summariseCounts(report, run) + cost;
}

function costOfKeeping({ counts, extraCost, unstable, unpriced }: ChangeReport, run: ScheduleRun): string[] {
  const priced = counts.moved - unstable - unpriced;
  const [one, many] = nounsOf(run);
  const old = (count: number): string => plural(count, `old ${one}`, `old ${many}`);
  return [
    ...(priced > 0 ? [`Keeping ${old(priced)} would cost ${formatNumber(extraCost)} more than the new optimum.`] : []),
    ...(unstable > 0 ? [`${old(unstable)} cannot be kept: the queue or the stock would grow without end.`] : []),
    ...(unpriced > 0 ? [`${old(unpriced)} could not be priced in the time allowed.`] : []),
  ];
}

function movesTable(moves: Change[]): string[] {
  if (moves.length === 0) return [];
  const formatOf = (costs: (number | null | undefined)[]): ((value: number) => string) =>
    numberFormatOf({ name: 'cost', type: 'number', role: 'output' }, costs, { digits: 4 });
  const cost = formatOf(moves.map(({ after }) => after?.cost));
  const extra = formatOf(moves.map(({ extraCost }) => extraCost));
  const rows = moves.map((move) => {
    const { after, extraCost, unstable, missedTarget, why } = move;
    const keeping = typeof extraCost === 'number' ? `+${extra(extraCost)}` : unstable ? 'unstable' : 'not priced';
    const note = missedTarget
      ? `the old rule fills ${formatApart(missedTarget.fillRate, missedTarget.target)[0]}, below the target`
      : why && why !== 'saving'
        ? WHY[why]
        : '';
    return [nameOf(move), describeMove(move), after ? cost(after.cost) : '', keeping, note];
  });
  return ['', ...columns([['Moved', 'First change in the rule', 'Cost now', 'Extra if kept'], ...rows], 'llrr')];
}

function othersTable(changes: Change[]): string[] {
  if (changes.length === 0) return [];
  const rows = changes.map((change) => {
    const { kind, after, reason = '' } = change;
    const rule = after && `${describeRule(after)}; cost ${formatNumber(after.cost)}`;
    return [capitalised(kind), nameOf(change), rule ?? (reason || describeTotals(change))];
  });
  return ['', ...columns(rows)];
}

function nameOf({ label, index }: Change): string {
  return label ?? `scenario ${index}`;
}
