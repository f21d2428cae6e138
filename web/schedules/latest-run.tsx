import type { JSX } from 'preact';
import { isPlanSweep } from '../../lib/schedule/kinds.js';
import type { ScheduleRun, ScheduleStatus } from '../../lib/schedule/records.js';
import { describePeriod, formatMoment } from '../../lib/wording/time.js';
import { api } from '../api.js';
import { useLoad } from '../background/requests.js';
import { inPlainWords } from '../plain-words.js';
import { linkTo } from '../route.js';
import { isNoDemand, NoDemand } from '../table/reading-card.js';
import { Alert, Warnings } from '../ui/states.js';
import { CaseChanges, RunCard, RunChanges } from './run-changes.js';
import { LatestOrders } from './weekly/latest-orders.js';
import { RulesInForce } from './weekly/rules-in-force.js';
import { Scores } from './weekly/scores.js';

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
  const distrust = warnings.find(({ code }) => code === 'stop-trusting');
  const Changes = shown?.changes?.ofCases ? CaseChanges : RunChanges;
  return (
    <>
      {failure && (
        <RunCard label="Failed run" run={failure} finding="The last run failed.">
          <p class="notice bad" role="alert">
            {inPlainWords(failure.reason ?? '')}
          </p>
        </RunCard>
      )}
      <Alert error={loaded.error} />
      <NoDemand warnings={warnings} />
      {distrust && (
        <p class="notice bad" role="alert">
          {distrust.message}
        </p>
      )}
      <Warnings warnings={warnings.filter((warning) => !isNoDemand(warning) && warning !== distrust)} />
      {lastRun && <LatestOrders run={lastRun} />}
      {shown?.changes && <Changes key={shown.id} schedule={schedule} run={shown} />}
      {success?.rules && (
        <RulesInForce key={success.id} run={success}>
          <p>
            {failure ? 'These may be out of date: they are from the last run that succeeded, of' : 'From the run of'}{' '}
            {formatMoment(success.startedAt)}. {success.period && describePeriod(success.period)}{' '}
            {lastSuccess?.hasResults && (
              <>
                Read <a href={linkTo(['sweeps', success.sweepId ?? ''])}>its notes</a> before you import them.
              </>
            )}
          </p>
        </RulesInForce>
      )}
      {isPlanSweep(sweep) && success && !success.rules && (
        <p class="notice">The last run is from an earlier version. Press Run now to get the rules in force as files.</p>
      )}
      {success?.rules && <Scores name={name} run={success.id} />}
    </>
  );
}
