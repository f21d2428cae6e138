import type { JSX } from 'preact';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import { formatNumber, plural } from '../../lib/wording/numbers.js';
import { api } from '../api.js';
import { useLoad } from '../background/requests.js';
import { rowNoun } from '../wording.js';

/** Counting reads the rows, so it stops here. */
const MOST_COUNTED = 100_000;

/** How many of a sweep's rows meet the conditions. */
export function MatchCount({ record, where }: { record: SweepRecord; where: string[] }): JSX.Element {
  const total = record.counts.solved + record.counts.failed;
  const { value, stale, error } = useLoad(JSON.stringify([total, where]), async (signal) => {
    if (where.length === 0) return total;
    let count = 0;
    for await (const rows of api.sweeps.rows(record.id, { where, columns: ['index'], limit: MOST_COUNTED + 1 })) {
      signal.throwIfAborted();
      count += rows.length;
    }
    return count;
  });
  const all = plural(total, rowNoun(record));
  const some = (count: number): string =>
    `${count > MOST_COUNTED ? `More than ${formatNumber(MOST_COUNTED)}` : formatNumber(count)} of ${all} ${count === 1 ? 'matches' : 'match'}`;
  return (
    <p class="muted" aria-live="polite">
      {where.length === 0 ? all : stale || value === undefined || error ? !error && 'Counting…' : some(value)}
    </p>
  );
}
