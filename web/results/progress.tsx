import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { formatRoughDuration } from '../../lib/wording/time.js';
import { isActive, Message } from '../ui/states.js';
import { sizeOf } from '../wording.js';

/** A pace taken over less time than this would mostly measure the workers' start. */
const SETTLING_SECONDS = 2;

/** How far a sweep has come: live while it runs, and why it stopped if it stopped short. */
export function Progress({ record }: { record: SweepRecord }): JSX.Element {
  const { total, solved, failed } = record.counts;
  const done = solved + failed;
  const first = useRef({ done, at: performance.now() }).current;
  const seconds = (performance.now() - first.at) / 1000;
  const pace = seconds > SETTLING_SECONDS ? (done - first.done) / seconds : 0;
  return (
    <section class="card stack tight" aria-label="Progress">
      <div class="row spread">
        <h2>
          {formatNumber(done)} of {sizeOf(record)} done
          {failed > 0 && <span class="muted"> · {formatNumber(failed)} not solved</span>}
        </h2>
        <span class="muted">{Math.floor((100 * done) / total)}%</span>
      </div>
      <progress value={done} max={total} aria-label="Scenarios done" />
      {record.error && (
        <p class="notice bad">
          <Message text={record.error} />
        </p>
      )}
      <p class="muted">{outlook(record, total - done, pace)}</p>
    </section>
  );
}

function outlook(record: SweepRecord, left: number, pace: number): string {
  if (!isActive(record)) return 'The sweep has stopped. What was solved is kept, and Resume solves only the rest.';
  if (left === 0) return 'Every scenario is done. Preparing the analysis…';
  const time = pace > 0 ? `${formatNumber(pace, 2)} a second; time left: ${formatRoughDuration(left / pace)}. ` : '';
  return `${time}You can leave this page: the sweep goes on, and its results appear here when it ends.`;
}
