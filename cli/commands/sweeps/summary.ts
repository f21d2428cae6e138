import type { Services } from '../../../lib/api/services.js';
import { describeLevels, stretchesOf } from '../../../lib/runs/findings/stretches.js';
import { allRows, type SweepService } from '../../../lib/runs/service.js';
import { hasOutput } from '../../../lib/runs/storage/columns.js';
import type { Extreme, Findings, PolicyChange, SweepRecord } from '../../../lib/runs/storage/records.js';
import { isUnderWay } from '../../../lib/runs/storage/stored-sweep.js';
import type { Cell } from '../../../lib/vocabulary/keys/cells.js';
import { keepsNoStock } from '../../../lib/wording/levels.js';
import { formatNumber, formatPercent, plural } from '../../../lib/wording/numbers.js';
import { formatDuration } from '../../../lib/wording/time.js';
import { commandLine, nextLines } from '../../command-line.js';
import type { GlobalOptions } from '../../options.js';
import { columns, inSections, printable } from '../../terminal/output.js';
import { planLines } from './plan-report.js';
import { caseLines } from './what-if-report.js';

const MOST_STEPS_SHOWN = 12;
const MOST_INPUTS_SHOWN = 4;
const MOST_RANGES_SHOWN = 5;
const FAILURES_SHOWN = 3;

/** A sweep as a planner reads it: how far it has come and, once it has succeeded, what it found. */
export async function summaryLines(services: Services, sweep: SweepRecord, options: GlobalOptions): Promise<string[]> {
  if (sweep.status !== 'succeeded') {
    return (isUnderWay(sweep) ? [headline(sweep)] : shortfallLines(sweep, options)).map(printable);
  }
  if (sweep.plan) return planLines(services, sweep, options);
  const { findings } = sweep;
  const found = sweep.whatIf
    ? await caseLines(services.sweeps, sweep, options)
    : findings
      ? [
          rangeLines(findings, hasOutput(sweep, 'startBelow')),
          changeLines(findings),
          nextSteps(sweep, findings, options),
        ]
      : [];
  const failures = await failureLines(services.sweeps, sweep, options);
  return inSections([[headline(sweep)], ...found.slice(0, -1), failures, ...found.slice(-1)]).map(printable);
}

/** Why a sweep stopped short, what it lacks, and how to go on. */
export function shortfallLines(sweep: SweepRecord, options: GlobalOptions): string[] {
  const { id, error, missing = [] } = sweep;
  const ranges = missing.map(({ start, end }) => (end - start > 1 ? `${start} to ${end - 1}` : `${start}`));
  const shown = ranges.slice(0, MOST_RANGES_SHOWN).join(', ') + (ranges.length > MOST_RANGES_SHOWN ? ' and more' : '');
  return [
    headline(sweep),
    ...(error ? [error] : []),
    ...(ranges.length > 0 ? [`Indices without a row: ${shown}.`] : []),
    `Every finished batch is kept. To solve the rest: ${commandLine(options, 'resume', id)}`,
  ];
}

function headline({ id, name, status, counts, computeSeconds, whatIf }: SweepRecord): string {
  const state = { cancelled: 'was cancelled', queued: 'is queued', running: 'is running' }[status as string] ?? status;
  const failed = counts.failed > 0 ? `, ${formatNumber(counts.failed)} failed` : '';
  const solved = `${counts.solved < counts.total ? `${formatNumber(counts.solved)} of ` : ''}${plural(counts.total, whatIf ? 'case' : 'scenario')}`;
  return `Sweep ${id} (${name}) ${state}: ${solved} solved${failed}, in ${formatDuration(computeSeconds)} of compute time.`;
}

function rangeLines({ cost, fillRate, baseStock }: Findings, hasSetups: boolean): string[] {
  const meaning = hasSetups ? 'the stock at which a running line stops' : 'the stock to build with no order waiting';
  const range = (label: string, { least, most }: Findings['cost'], format = formatNumber): string[] => [
    label,
    least.value === most.value
      ? `${format(least.value)} throughout`
      : `${format(least.value)} to ${format(most.value)}`,
  ];
  const example = (label: string, extreme: Extreme): string[] => [label, describeScenario(extreme)];
  const varies = (output?: Findings['cost']): output is Findings['cost'] =>
    output !== undefined && output.least.value < output.most.value;
  return [
    'Under the best policy for each scenario',
    ...columns([
      range('Cost', cost),
      ...(fillRate ? [range('Fill rate', fillRate, formatPercent)] : []),
      range('Base stock', baseStock).map((cell, at) => (at ? `${cell} (${meaning})` : cell)),
      ...(varies(cost) ? [example('Cheapest', cost.least), example('Dearest', cost.most)] : []),
      ...(varies(fillRate) ? [example('Worst service', fillRate.least)] : []),
    ]),
  ];
}

function changeLines({ heldAt, policyChanges, baseStock: { least, most } }: Findings): string[] {
  if (policyChanges.length === 0) {
    const ends = [least, most].map((extreme) => [`Base stock ${extreme.value}`, describeScenario(extreme)]);
    return least.value < most.value ? ['Where the policy differs most', ...columns(ends)] : [];
  }
  if (heldAt) {
    const held =
      Object.keys(heldAt).length > 1 ? `, moving one input at a time from ${describeInputs(heldAt, Infinity)}` : '';
    return [`Where the policy changes${held}`, ...policyChanges.flatMap(stepLines)];
  }
  const shift = ({ steps: [low, high] }: PolicyChange): number =>
    high ? Math.abs(high.baseStock - low.baseStock) : Number.MAX_VALUE;
  const rows = policyChanges.toSorted((a, b) => shift(b) - shift(a)).map(quarterCells);
  return ["Where the policy changes, from each input's lowest quarter to its highest", ...columns(rows)];
}

function quarterCells(change: PolicyChange): string[] {
  const [low, high] = stretchesOf(change);
  const shares = [low, high].map(({ step }) => (step ? (step.refusedShare ?? 0) : 1));
  return [
    change.key,
    `from about ${describeCell(low.value, 3)} to ${describeCell(high.value, 3)}`,
    `mean base stock ${describeLevels(low)} to ${describeLevels(high)}`,
    shares.some(Boolean) ? `${shares.map((share) => formatPercent(share)).join(' and ')} refused` : '',
  ];
}

/** The values at which the policy changes or is refused, and below each the new levels. */
function stepLines(change: PolicyChange): string[] {
  const { key, steps, changes, refused } = change;
  const stretches = stretchesOf(change);
  if (stretches.length === 0) return [];
  if (steps.length === 0) return ['', `  ${key} is refused at every value.`];
  if (changes === 0 && !refused) return ['', `  ${key} leaves the base stock at ${describeLevels(stretches[0])}.`];
  const cells = stretches.map(({ value, step }) => [
    describeCell(value),
    String(step?.baseStock ?? 'refused'),
    step?.startBelow === undefined || keepsNoStock(step.startBelow - 1, step.baseStock)
      ? ''
      : String(step.startBelow - 1),
  ]);
  // The last step stays, and so does the refusal after it.
  const tail = stretches.at(-1)?.step ? 1 : 2;
  if (cells.length > MOST_STEPS_SHOWN)
    cells.splice(MOST_STEPS_SHOWN - tail - 1, cells.length - MOST_STEPS_SHOWN + 1, ['…', '…', '…']);
  const starts = steps.some(({ startBelow }) => startBelow !== undefined) ? ['start at'] : [];
  const labels = [typeof steps[0].value === 'number' ? `${key} from` : key, 'base stock', ...starts];
  const rows = labels.map((label, row) => [label.padEnd(20), ...cells.map((cell) => cell[row])]);
  return ['', ...columns(rows, `l${'r'.repeat(cells.length)}`)];
}

async function failureLines(sweeps: SweepService, sweep: SweepRecord, options: GlobalOptions): Promise<string[]> {
  const { id, counts } = sweep;
  if (counts.failed === 0) return [];
  const noun = sweep.whatIf ? 'Case' : 'Scenario';
  const lines = [`${plural(counts.failed, noun.toLowerCase())} failed`];
  for (const { index, label, error } of await allRows(sweeps, id, { where: ['status=failed'], limit: FAILURES_SHOWN }))
    lines.push(`  ${noun} ${index}${label ? ` (${label})` : ''}: ${error}`);
  if (counts.failed <= FAILURES_SHOWN) return lines;
  return [...lines, `  See them all: ${commandLine(options, 'results', id, '--where', 'status=failed')}`];
}

function nextSteps(sweep: SweepRecord, { cost }: Findings, options: GlobalOptions): string[] {
  const { id } = sweep;
  const { index, label } = cost.most;
  return nextLines('To look further', options, [
    ...(hasOutput(sweep, 'bestMin') ? [["Each item's min and max", 'rules', id, '--output', 'rules.xlsx']] : []),
    ['Which input matters most', 'sensitivity', id],
    ['The dearest scenarios', 'results', id, '--sort', '-cost', '--limit', '10'],
    ["One scenario's rule", 'policy', id, ...(label ? ['--label', label] : [String(index)])],
    ['A page to send on', 'report', id, '--output', 'report.html'],
  ]);
}

function describeScenario({ index, label, inputs }: Extreme): string {
  if (label) return `${label} (scenario ${index})`;
  const name = describeInputs(inputs);
  return name ? `scenario ${index}: ${name}` : `scenario ${index}`;
}

function describeInputs(inputs: Record<string, Cell>, most = MOST_INPUTS_SHOWN): string {
  const given = Object.entries(inputs).filter(([, value]) => value !== null);
  const shown = given.slice(0, most).map(([key, value]) => `${key} ${describeCell(value)}`);
  return [...shown, ...(given.length > most ? ['…'] : [])].join(', ');
}

function describeCell(cell: Cell, digits = 4): string {
  return typeof cell === 'number' ? formatNumber(cell, digits) : String(cell);
}
