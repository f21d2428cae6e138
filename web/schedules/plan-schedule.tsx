import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { inputNameFor } from '../../lib/runs/inputs.js';
import { api } from '../api.js';
import { useLoad } from '../background/requests.js';
import { PlanFields } from '../plan/plan-fields.js';
import { storeLog } from '../plan/store-log.js';
import { EMPTY_PLAN, specOfLogOptions, usePlan } from '../plan/use-plan.js';
import { scenarioOf } from '../scenario/draft.js';
import { specOfTableOptions } from '../table/table-fields.js';
import { Alert, Warnings } from '../ui/states.js';
import { ScheduleForm } from './schedule-form.js';
import { allInputs, Replacing } from './stored-inputs.js';

/** A schedule that plans from each week's export. */
export function PlanSchedule(): JSX.Element {
  const [draft, setDraft] = useState(EMPTY_PLAN);
  const { fitted, estimate } = usePlan(draft);
  const stored = useLoad('inputs', allInputs);
  const [log, table] = [draft.log, draft.table].map((file) => file && inputNameFor(file.name));

  const prepare = (): { sweep: object; store(): Promise<void> } => {
    const fit = fitted.value;
    const { log: logFile, table: tableFile } = draft;
    if (!logFile || !log) throw new Error('Choose the order log that each run will read.');
    if (!fit || fitted.error || estimate.error) throw fitted.error ?? estimate.error;
    if (log === table) throw new Error(`The log and the table would both be stored as ${log}. Rename one of them.`);
    const { since, before, ...logOptions } = specOfLogOptions(draft.logOptions);
    const sweep = {
      log,
      since,
      before,
      logOptions,
      base: scenarioOf(draft.base),
      ...(table && { table, ...specOfTableOptions(draft.tableOptions) }),
    };
    const store = async (): Promise<void> => {
      await storeLog(log, fit);
      if (table && tableFile) await api.inputs.put(table, new Uint8Array(await tableFile.arrayBuffer()));
    };
    return { sweep, store };
  };

  return (
    <ScheduleForm prepare={prepare} isReading={fitted.stale || estimate.stale}>
      {() => (
        <>
          <PlanFields {...{ draft, fitted, estimate }} onChange={setDraft} />
          <Alert error={estimate.error} />
          {!estimate.error && <Warnings warnings={estimate.value?.warnings ?? []} />}
          <Replacing names={[log, table].filter((name) => name !== undefined)} stored={stored.value} />
        </>
      )}
    </ScheduleForm>
  );
}
