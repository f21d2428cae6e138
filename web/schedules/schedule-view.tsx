import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ScheduleRun, ScheduleStatus } from '../../lib/schedule/records.js';
import { describePeriod, formatMoment } from '../../lib/wording/time.js';
import { api } from '../api.js';
import { useAction, useLoad } from '../background/requests.js';
import { go, linkTo } from '../route.js';
import { DeleteButton } from '../ui/dialog.js';
import { Heading } from '../ui/heading.js';
import { ListCard, usePages } from '../ui/pages.js';
import { Alert, Empty, Failure, Loading } from '../ui/states.js';
import { isActive, StatusBadge } from '../ui/status-badge.js';
import { TableHead } from '../ui/table-head.js';
import { EditSchedule } from './edit-schedule.js';
import { InputCard } from './input-card.js';
import { LatestRun } from './latest-run.js';
import { outcomeOf } from './outcome.js';
import { describeCron } from './timetable.js';

/** A clock, or anyone else, may start a run while the page is open. */
const WATCH_MS = { running: 500, idle: 3000 };

export function ScheduleView({ name }: { name: string }): JSX.Element {
  const [edited, setEdited] = useState<ScheduleStatus>();
  const refreshMs = ({ lastRun }: ScheduleStatus): number =>
    lastRun && isActive(lastRun) ? WATCH_MS.running : WATCH_MS.idle;
  const { value, error, reload } = useLoad(name, () => api.schedules.get(name), { refreshMs });
  const schedule = value?.name === name ? value : undefined;
  const endEditing = (): void => {
    setEdited(undefined);
    reload();
  };
  if (edited?.name === name) return <EditSchedule schedule={edited} onDone={endEditing} />;
  if (schedule) return <Schedule key={name} {...{ schedule, error, reload }} onEdit={() => setEdited(schedule)} />;
  return (
    <section class="card">
      {error ? (
        <Failure title="This schedule could not be loaded" error={error} retry={reload} />
      ) : (
        <Loading>Loading the schedule…</Loading>
      )}
    </section>
  );
}

interface ScheduleProps {
  schedule: ScheduleStatus;
  /** Why it could not be loaded again. */
  error?: Error;
  reload(): void;
  onEdit(): void;
}

function Schedule({ schedule, error, reload, onEdit }: ScheduleProps): JSX.Element {
  const { name, cron, timeZone, nextRunAt, inputs, sweep, lastRun, lastSuccess } = schedule;
  const [chosen, setChosen] = useState<ScheduleRun>();
  const history = usePages(name, (query) => api.schedules.history(name, query), { isLive: isActive });
  useEffect(history.reload, [lastRun?.id, lastRun?.status]);
  const action = useAction();
  const shown = chosen?.id ?? (lastRun?.status === 'failed' ? undefined : lastSuccess?.run);

  const runNow = (): Promise<void> =>
    action.run(async () => {
      await api.schedules.run(name);
      setChosen(undefined);
      reload();
    });
  const remove = (): Promise<void> =>
    action.run(() => api.schedules.delete(name).then(() => go(linkTo(['schedules']))));
  const show = (run: ScheduleRun): void => {
    setChosen(run);
    scrollTo(0, 0);
  };
  const empty = (
    <Empty title="No runs yet">
      The first run sets the baseline. Each later one reports which {sweep.log ? 'rules' : 'policies'} changed.
    </Empty>
  );

  return (
    <>
      <Heading title={name} about={`${describeCron(cron)}, ${timeZone} · next on ${formatMoment(nextRunAt, timeZone)}`}>
        <DeleteButton
          what="schedule"
          consequence="Its history goes with it. Its sweeps and its input stay."
          onDelete={remove}
        />
        <button type="button" class="button" onClick={onEdit}>
          Edit
        </button>
        <button type="button" class="button primary" aria-disabled={action.busy} onClick={runNow}>
          Run now
        </button>
      </Heading>
      <Alert error={action.error ?? error} />
      <LatestRun {...{ schedule, chosen }} />
      <div class="launch">
        <ListCard pages={history} what="runs" title="Runs" empty={empty}>
          {(runs) => <RunTable runs={runs} sweep={sweep} shown={shown} onShow={show} />}
        </ListCard>
        <div class="stack">
          {inputs.map((input) => (
            <InputCard key={input} name={input} schedule={schedule} />
          ))}
        </div>
      </div>
    </>
  );
}

function RunTable({
  runs,
  sweep,
  shown,
  onShow,
}: {
  runs: ScheduleRun[];
  sweep: ScheduleStatus['sweep'];
  shown?: string;
  onShow(run: ScheduleRun): void;
}): JSX.Element {
  return (
    <table>
      <TableHead columns={[['Started'], ['Outcome'], ['See', 'number']]} />
      <tbody>
        {runs.map((run) => (
          <tr key={run.id}>
            <td>
              {formatMoment(run.startedAt)}
              <div class="hint">{run.tick ? 'on schedule' : 'on request'}</div>
            </td>
            <td class="words">
              <StatusBadge status={run.status} /> {outcomeOf(run, sweep)}
              {run.period && run.status !== 'skipped' && <div class="hint">{describePeriod(run.period)}</div>}
            </td>
            <td class="number">
              {run.changes && run.id !== shown && (
                <button type="button" class="link" onClick={() => onShow(run)}>
                  Changes
                </button>
              )}
              {run.sweepId && (
                <a class="link digest" href={linkTo(['sweeps', run.sweepId])}>
                  Results
                </a>
              )}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
