import type { Schedule, ScheduleRun } from '../../lib/schedule/records.js';
import { formatNumber, plural } from '../../lib/wording/numbers.js';
import { inPlainWords } from '../plain-words.js';

/** What a run came to, in a few words. */
export function outcomeOf(
  { status, changes, counts, reason, comparing }: ScheduleRun,
  { log, vary }: Schedule['sweep'],
): string {
  if (status === 'running')
    return comparing
      ? `Comparing with the run before: ${Math.floor((100 * comparing.done) / (comparing.total || 1))}%`
      : 'Solving…';
  if (status === 'skipped') return 'Neither the input nor the solver had changed.';
  const solved =
    status === 'succeeded' && counts
      ? `Solved ${plural(counts.solved, log ? (vary ? 'case' : 'item') : 'scenario')}. `
      : '';
  if (!changes) return solved + inPlainWords(reason ?? '');
  const { moved, added, removed, failed } = changes.counts;
  const others = Object.entries({ added, removed, refused: failed }).filter(([, count]) => count > 0);
  const [one, many] = changes.ofCases ? ['case', 'cases'] : log ? ['rule', 'rules'] : ['policy', 'policies'];
  const policies = moved > 0 ? `${plural(moved, one, many)} changed` : `No ${one} changed`;
  return `${[policies, ...others.map(([what, count]) => `${formatNumber(count)} ${what}`)].join(', ')}.`;
}
