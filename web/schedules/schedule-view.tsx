import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { parsePlanPeriod } from '../../lib/demand/options.js';
import type { ScheduleRun, ScheduleStatus } from '../../lib/schedule/records.js';
import { formatMoment } from '../../lib/wording/time.js';
import { api } from '../api.js';
import { useAction, useLoad } from '../background/requests.js';
import { LOG_FILES } from '../plan/plan-fields.js';
import { storeLog } from '../plan/store-log.js';
import { runTask } from '../plan/tasks.js';
import { RuleFiles } from '../results/rule-files.js';
import { go, linkTo } from '../route.js';
import { FileDrop } from '../table/file-drop.js';
import { isNoDemand, NoDemand } from '../table/reading-card.js';
import { DeleteButton } from '../ui/dialog.js';
import { Heading } from '../ui/heading.js';
import { ListCard, usePages } from '../ui/pages.js';
import { Alert, Empty, Failure, Loading, Warnings } from '../ui/states.js';
import { isActive, StatusBadge } from '../ui/status-badge.js';
import { TableHead } from '../ui/table-head.js';
import { outcomeOf } from './outcome.js';
import { RunChanges } from './run-changes.js';
import { describeCron } from './timetable.js';

export function ScheduleView({ name }: { name: string }): JSX.Element {
  const { value: schedule, error, reload } = useLoad(name, () => api.schedules.get(name));
  if (schedule) return <Schedule schedule={schedule} />;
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

function Schedule({ schedule }: { schedule: ScheduleStatus }): JSX.Element {
  const { name, cron, timeZone, nextRunAt, inputs, sweep } = schedule;
  const [asked, setAsked] = useState(0);
  const [chosen, setChosen] = useState<string>();
  const history = usePages(String(asked), (query) => api.schedules.history(name, query), { isLive: isActive });
  const action = useAction();
  const compared = history.value?.items.filter((run) => run.changes) ?? [];
  const shown = compared.find(({ id }) => id === chosen) ?? compared[0];
  const latest = history.value?.items.find(({ status }) => status !== 'skipped');
  const warnings = (chosen ? shown : latest)?.warnings ?? [];

  const runNow = (): Promise<void> =>
    action.run(async () => {
      await api.schedules.run(name);
      setChosen(undefined);
      setAsked(asked + 1);
    });
  const remove = (): Promise<void> =>
    action.run(() => api.schedules.delete(name).then(() => go(linkTo(['schedules']))));
  const show = (id: string): void => {
    setChosen(id);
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
        <button type="button" class="button primary" aria-disabled={action.busy} onClick={runNow}>
          Run now
        </button>
      </Heading>
      <Alert error={action.error} />
      <NoDemand warnings={warnings} />
      <Warnings warnings={warnings.filter((warning) => !isNoDemand(warning))} />
      {shown && <RunChanges key={shown.id} schedule={schedule} run={shown} />}
      {Boolean(sweep.log) && history.number === 1 && latest?.status === 'succeeded' && latest.sweepId && (
        <RuleFiles id={latest.sweepId}>
          <p>
            From the run of {formatMoment(latest.startedAt)}. Read{' '}
            <a href={linkTo(['sweeps', latest.sweepId])}>its notes</a> before you import them.
          </p>
        </RuleFiles>
      )}
      <div class="launch">
        <ListCard pages={history} what="runs" title="Runs" empty={empty}>
          {(runs) => <RunTable runs={runs} sweep={sweep} shown={shown?.id} onShow={show} />}
        </ListCard>
        <div class="stack">
          {inputs.map((input) => (
            <InputCard key={input} name={input} sweep={sweep} />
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
  onShow(id: string): void;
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
            </td>
            <td class="number">
              {run.changes && run.id !== shown && (
                <button type="button" class="link" onClick={() => onShow(run.id)}>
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

function InputCard({ name, sweep }: { name: string; sweep: ScheduleStatus['sweep'] }): JSX.Element {
  const isLog = sweep.log === name;
  const [stored, setStored] = useState<File>();
  const action = useAction();
  const replace = (file: File): Promise<void> =>
    action.run(async (wait) => {
      setStored(undefined);
      if (isLog) {
        // Fitted first, so that an export that cannot be read does not replace one that can.
        const options = { ...Object(sweep.logOptions), ...parsePlanPeriod(sweep) };
        await storeLog(name, await runTask({ kind: 'fit', file, options }, wait));
      } else await api.inputs.put(name, new Uint8Array(await file.arrayBuffer()));
      setStored(file);
    });
  return (
    <section class="card stack tight">
      <h2>Input: {name}</h2>
      <p class="hint">Each run reads it afresh, and is skipped if nothing has changed.</p>
      {isLog ? (
        <FileDrop label="Drop a newer export here" {...LOG_FILES} onFile={replace} />
      ) : (
        <FileDrop label="Drop a newer file here" accept={/\.\w+$/.exec(name)?.[0] ?? ''} onFile={replace} />
      )}
      {action.busy && <Loading progress={action.progress}>Storing the file…</Loading>}
      <Alert error={action.error} />
      {stored && (
        <p class="notice plain" role="status">
          Stored {stored.name}. The next run will use it.
        </p>
      )}
    </section>
  );
}
