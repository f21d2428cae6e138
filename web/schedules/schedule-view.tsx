import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ScheduleRun, ScheduleStatus } from '../../lib/schedule/records.js';
import { describePeriod, formatMoment } from '../../lib/wording/time.js';
import { api } from '../api.js';
import { useAction, useLoad } from '../background/requests.js';
import { go, linkTo } from '../route.js';
import { Button } from '../ui/controls.js';
import { DeleteButton } from '../ui/dialog.js';
import { Heading } from '../ui/layout.js';
import { ListCard, usePages } from '../ui/pages.js';
import { Alert, Empty, isActive, Pending, StatusBadge } from '../ui/states.js';
import { type Column, Table, withHint } from '../ui/table.js';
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
  const loaded = useLoad(name, () => api.schedules.get(name), { refreshMs });
  const { value, error, reload } = loaded;
  const schedule = value?.name === name ? value : undefined;
  const endEditing = (): void => {
    setEdited(undefined);
    reload();
  };
  if (edited?.name === name) return <EditSchedule schedule={edited} onDone={endEditing} />;
  if (schedule) return <Schedule key={name} {...{ schedule, error, reload }} onEdit={() => setEdited(schedule)} />;
  return (
    <Pending of={loaded} failure="This schedule could not be loaded">
      Loading the schedule…
    </Pending>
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
  const outcome = (run: ScheduleRun): ComponentChildren =>
    withHint(
      <>
        <StatusBadge status={run.status} /> {outcomeOf(run, sweep)}
      </>,
      run.period && run.status !== 'skipped' && describePeriod(run.period),
    );
  const links = (run: ScheduleRun): ComponentChildren => [
    run.changes && run.id !== shown && <Button kind="link" label="Changes" onClick={() => show(run)} />,
    run.sweepId && (
      <a class="link digest" href={linkTo(['sweeps', run.sweepId])}>
        Results
      </a>
    ),
  ];
  const columns: Column<ScheduleRun>[] = [
    ['Started', ({ startedAt, tick }) => withHint(formatMoment(startedAt), tick ? 'on schedule' : 'on request'), ''],
    ['Outcome', outcome, 'words'],
    ['See', links],
  ];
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
        <Button label="Edit" onClick={onEdit} />
        <Button kind="primary" label="Run now" busy={action.busy} onClick={runNow} />
      </Heading>
      <Alert error={action.error ?? error} />
      <LatestRun {...{ schedule, chosen }} />
      <div class="launch">
        <ListCard pages={history} what="runs" title="Runs" empty={empty}>
          {(runs) => <Table rows={runs} columns={columns} />}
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
