import type { JSX } from 'preact';
import type { ScheduleRun, ScheduleStatus } from '../../lib/schedule/records.js';
import { describePeriod, formatMoment } from '../../lib/wording/time.js';
import { api } from '../api.js';
import { useLoad } from '../background/requests.js';
import { RuleFiles } from '../results/rule-files.js';
import { linkTo } from '../route.js';
import { isNoDemand, NoDemand } from '../table/reading-card.js';
import { Alert, Warnings } from '../ui/states.js';
import { inPlainWords } from '../wording.js';
import { RunChanges } from './run-changes.js';

/** The top of a schedule's page: the run that was chosen, or else how things stand, and the rules that hold. */
export function LatestRun({ schedule, chosen }: { schedule: ScheduleStatus; chosen?: ScheduleRun }): JSX.Element {
  const { name, sweep, lastRun, lastSuccess } = schedule;
  const loaded = useLoad(
    `${name} ${lastSuccess?.run}`,
    async () => lastSuccess && api.schedules.getRun(name, lastSuccess.run),
  );
  const success = loaded.stale ? undefined : loaded.value;
  const failure = lastRun?.status === 'failed' ? lastRun : undefined;
  const shown = chosen ?? failure ?? success;
  const warnings = shown?.warnings ?? [];
  return (
    <>
      {failure && (
        <section class="card stack tight" aria-label="Failed run">
          <div>
            <p class="eyebrow">Run of {formatMoment(failure.startedAt)}</p>
            <p class="finding">The last run failed.</p>
          </div>
          <p class="notice bad" role="alert">
            {inPlainWords(failure.reason ?? '')}
          </p>
        </section>
      )}
      <Alert error={loaded.error} />
      <NoDemand warnings={warnings} />
      <Warnings warnings={warnings.filter((warning) => !isNoDemand(warning))} />
      {shown?.changes && <RunChanges key={shown.id} schedule={schedule} run={shown} />}
      {Boolean(sweep.log) && success?.sweepId && !lastSuccess?.hasResults && (
        <section class="card stack tight" aria-label="Download the rules">
          <h2>Download the rules</h2>
          <p class="notice">
            The results of the run of {formatMoment(success.startedAt)} have been deleted. Press Run now to make the
            rules again.
          </p>
        </section>
      )}
      {Boolean(sweep.log) && success?.sweepId && lastSuccess?.hasResults && (
        <RuleFiles id={success.sweepId}>
          <p>
            {failure ? 'These may be out of date: they are from the last run that succeeded, of' : 'From the run of'}{' '}
            {formatMoment(success.startedAt)}. {success.period && describePeriod(success.period)} Read{' '}
            <a href={linkTo(['sweeps', success.sweepId])}>its notes</a> before you import them.
          </p>
        </RuleFiles>
      )}
    </>
  );
}
