import type { JSX } from 'preact';
import { describeTotals } from '../../lib/schedule/changes/wording.js';
import type { Change, Schedule, ScheduleRun } from '../../lib/schedule/records.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { formatMoment } from '../../lib/wording/time.js';
import { inPlainWords } from '../plain-words.js';
import { linkTo } from '../route.js';
import { type Column, Table } from '../ui/table.js';
import { outcomeOf } from './outcome.js';

const COLUMNS: Column<Change>[] = [
  ['Case', ({ label }) => label, 'words name'],
  ['Totals', (change) => (change.reason ? inPlainWords(change.reason) : describeTotals(change)), 'reason'],
];

/** The cases of a what-if whose totals a run found changed, those whose cost moved most first. */
export function CaseChanges({ schedule, run }: { schedule: Schedule; run: ScheduleRun }): JSX.Element {
  const { items = [], truncated } = run.changes ?? {};
  return (
    <section class="card stack" aria-label="Changes">
      <div>
        <p class="eyebrow">Run of {formatMoment(run.startedAt)}</p>
        <p class="finding">{outcomeOf(run, schedule.sweep)}</p>
      </div>
      {items.length > 0 && <Table class="cards" rows={items} columns={COLUMNS} />}
      <p class="hint">
        {truncated && `These are the ${formatNumber(items.length)} that matter most. `}
        <a href={linkTo(['sweeps', run.sweepId ?? ''])}>See every case</a>
      </p>
    </section>
  );
}
