import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { hasOutput } from '../../lib/runs/storage/columns.js';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { formatMoment, formatRoughDuration } from '../../lib/wording/time.js';
import { api } from '../api.js';
import { useAction, useLoad } from '../background/requests.js';
import { PolicyDialog } from '../policy/policy-dialog.js';
import { go, linkTo } from '../route.js';
import { NoDemand, ReadingCard } from '../table/reading-card.js';
import { Button } from '../ui/controls.js';
import { DeleteButton } from '../ui/dialog.js';
import { Heading } from '../ui/layout.js';
import { Alert, isActive, Loading, Message, Pending, StatusBadge } from '../ui/states.js';
import { kindOf, sizeOf } from '../wording.js';
import { CasesPanel } from './cases/cases-panel.js';
import { DiscoverPanel } from './decisions/discover-panel.js';
import { RobustPanel } from './decisions/robust-panel.js';
import { FindingsPanel } from './findings-panel.js';
import { PlanPanel } from './plan/plan-panel.js';
import { RowTable } from './row-table.js';
import { RuleFiles } from './rule-files.js';
import { useSelection } from './selection.js';

const REFRESH_MS = 500;

/** A speed taken over less time than this would mostly measure the workers' start. */
const SETTLING_SECONDS = 2;

export function SweepView({ id, query }: { id: string; query: URLSearchParams }): JSX.Element {
  // `latest` could come to mean another sweep while this one is followed.
  const [pinned, setPinned] = useState(id);
  const load = async (): Promise<SweepRecord> => {
    const found = await api.sweeps.get(pinned);
    setPinned(found.id);
    return found;
  };
  const loaded = useLoad(pinned, load, { refreshMs: (found) => (isActive(found) ? REFRESH_MS : undefined) });
  const { value: record, error, reload } = loaded;
  const action = useAction();

  if (!record)
    return (
      <Pending of={loaded} failure="This sweep could not be loaded">
        Loading the sweep…
      </Pending>
    );
  const act = (verb: 'cancel' | 'resume') => () => action.run(() => api.sweeps[verb](record.id).finally(reload));
  const remove = (): Promise<void> =>
    action.run((wait) => api.sweeps.delete(record.id, wait).then(() => wait.signal?.aborted || go(linkTo(['sweeps']))));
  if (action.progress) {
    return (
      <section class="card">
        <Loading progress={action.progress}>Deleting {record.name}… The work goes on if you leave this page.</Loading>
      </section>
    );
  }
  const { name, counts, createdAt, status, schedule } = record;
  const Outcome = record.plan ? PlanPanel : record.whatIf ? CasesPanel : Results;
  const about = (
    <>
      <StatusBadge status={status} /> {kindOf(record)} · {sizeOf(record)} · {formatMoment(createdAt)} · {record.id}
      {schedule && (
        <>
          {' · '}
          <a href={linkTo(['schedules', schedule.name])}>scheduled</a>
        </>
      )}
    </>
  );
  return (
    <>
      <Heading title={name} about={about}>
        {status !== 'succeeded' && (
          <Button
            kind={isActive(record) ? undefined : 'primary'}
            label={isActive(record) ? 'Cancel' : 'Resume'}
            busy={action.busy}
            onClick={act(isActive(record) ? 'cancel' : 'resume')}
          />
        )}
        {!isActive(record) && (
          <DeleteButton
            what={record.plan ? 'plan' : record.whatIf ? 'what-if' : 'sweep'}
            consequence={`Its results${record.plan || record.whatIf ? '' : ' and policies'} are deleted for good.`}
            onDelete={remove}
          />
        )}
      </Heading>
      <Alert error={action.error ?? error} />
      <NoDemand warnings={record.warnings} />
      {status !== 'succeeded' && <Progress key={status} record={record} />}
      {isActive(record) && record.reading && <ReadingCard reading={record.reading} />}
      {!isActive(record) && counts.solved + counts.failed > 0 && <Outcome record={record} query={query} />}
    </>
  );
}

function Results({ record, query }: { record: SweepRecord; query: URLSearchParams }): JSX.Element {
  const [selection, choose] = useSelection(record, query);
  const [picked, setPicked] = useState<number>();

  return (
    <FindingsPanel
      record={record}
      output={selection.output}
      onOutput={(output) => choose({ output })}
      onPick={setPicked}
      choices={selection}
    >
      <DiscoverPanel record={record} choices={selection} onChange={choose} />
      {record.counts.solved > 1 && <RobustPanel record={record} by={selection.by} onBy={(by) => choose({ by })} />}
      <RowTable record={record} selection={selection} onChange={choose} onPick={setPicked} />
      {record.status === 'succeeded' && record.counts.solved > 0 && hasOutput(record, 'bestMin') && (
        <RuleFiles id={record.id} />
      )}
      {record.reading && <ReadingCard reading={record.reading} />}
      {picked !== undefined && <PolicyDialog sweepId={record.id} index={picked} onClose={() => setPicked(undefined)} />}
    </FindingsPanel>
  );
}

/** How far a sweep has come: live while it runs, and why it stopped if it stopped short. */
function Progress({ record }: { record: SweepRecord }): JSX.Element {
  const { total, solved, failed } = record.counts;
  const done = solved + failed;
  const first = useRef({ done, at: performance.now() }).current;
  const seconds = (performance.now() - first.at) / 1000;
  const perSecond = seconds > SETTLING_SECONDS ? (done - first.done) / seconds : 0;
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
      <p class="muted">{outlook(record, total - done, perSecond)}</p>
    </section>
  );
}

function outlook(record: SweepRecord, left: number, perSecond: number): string {
  if (!isActive(record)) return 'The sweep has stopped. What was solved is kept, and Resume solves only the rest.';
  if (left === 0) return 'Every scenario is done. Preparing the analysis…';
  const time =
    perSecond > 0
      ? `${formatNumber(perSecond, 2)} a second; time left: ${formatRoughDuration(left / perSecond)}. `
      : '';
  return `${time}You can leave this page: the sweep goes on, and its results appear here when it ends.`;
}
