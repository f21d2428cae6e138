import type { Scenario } from '../../../lib/queue/model/scenario.js';
import { type SolveOptions, solve } from '../../../lib/queue/solve.js';
import type { StatePair } from '../../../lib/queue/solver/iteration/trace.js';
import type { Method } from '../../../lib/queue/solver/methods.js';
import type { Result, TraceStep } from '../../../lib/queue/solver/result.js';
import { InputError, locating } from '../../../lib/vocabulary/errors.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { blaming, readScenarioFile } from '../../files/input-files.js';
import type { GlobalOptions } from '../../options.js';
import { columns, printResult } from '../../terminal/output.js';
import { adviceLines } from './advice.js';
import { namingFlags } from './flag-names.js';

export interface SolveFlags {
  set?: string[];
  method?: Method;
  epsilon?: number;
  maxIterations?: number;
  trace?: boolean;
  traceState?: StatePair[];
}

/** A longer trace is shown at steps 1, 2, 5, 10, 20, 50 and so on, and at its end. */
const MOST_ROWS = 20;
const DIGITS = 9;

export async function runSolve(file: string, flags: SolveFlags & GlobalOptions): Promise<void> {
  const { set = [], json, remote, method, epsilon, maxIterations, trace, traceState: traceStates } = flags;
  const options = { method, epsilon, maxIterations, trace, traceStates };
  const isPlain = Object.values(options).every((value) => value === undefined);
  const scenario = await readScenarioFile(file, set);
  const result = remote
    ? await solveRemotely(file, scenario, remote, options)
    : namingFlags(() => blaming(file, set, () => solve(scenario, isPlain ? undefined : options)));
  printResult(json, result, () => [
    ...adviceLines(scenario, result),
    ...(isPlain ? [] : ['', ...stepLines(result, options)]),
  ]);
}

async function solveRemotely(file: string, scenario: Scenario, remote: string, options: SolveOptions): Promise<Result> {
  const { method, ...others } = options;
  if (Object.values(others).some((value) => value !== undefined)) {
    const message = '--epsilon, --max-iterations, --trace and --trace-state work only locally. Leave out --remote.';
    throw new InputError({ key: 'remote', message });
  }
  const { remoteClient } = await import('../../remote.js');
  const client = remoteClient(remote);
  return locating(file, () => client.solve(scenario, { method }));
}

/** How the method got there: the count of its steps, and the trace if there is one. */
function stepLines({ iterations, trace, criterion }: Result, { method, traceStates = [] }: SolveOptions): string[] {
  const byValues = method === 'value-iteration';
  const discounted = criterion === 'discounted';
  const name = byValues ? (discounted ? 'Value iteration' : 'Relative value iteration') : 'Policy iteration';
  const summary = `${name} took ${plural(iterations, 'step')}.`;
  if (!trace) return [summary];

  const isShown = ({ iteration }: TraceStep): boolean =>
    iteration === iterations || /^[125]0*$/.test(String(iteration));
  const shown = trace.length > MOST_ROWS ? trace.filter(isShown) : trace;
  const header = [
    'Step',
    byValues && discounted ? 'v(0, 0)' : 'Cost',
    ...(byValues ? ['Lower bound', 'Upper bound'] : []),
    ...traceStates.map(([customers, stock]) => `${discounted ? 'v' : 'bias'}(${customers}, ${stock})`),
  ];
  const rows = shown.map(({ iteration, cost, bounds, values = [] }) =>
    [iteration, cost, ...(bounds ? [bounds.lower, bounds.upper] : []), ...values].map((value) =>
      formatNumber(value, DIGITS),
    ),
  );
  const more = shown.length < trace.length ? ['  For the steps between these, add --json.'] : [];
  return [summary, ...columns([header, ...rows], 'r'.repeat(header.length)), ...more];
}
