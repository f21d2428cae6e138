import type { SolveOptions } from '../../../lib/queue/solve.js';
import type { Result, TraceStep } from '../../../lib/queue/solver/result.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { columns } from '../../terminal/output.js';

/** A longer trace is shown at steps 1, 2, 5, 10, 20, 50 and so on, and at its end. */
const MOST_ROWS = 20;
const DIGITS = 9;

/** How the method got there: the count of its steps, and the trace if there is one. */
export function stepLines(
  { iterations, trace, criterion }: Result,
  { method, traceStates = [] }: SolveOptions,
): string[] {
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
