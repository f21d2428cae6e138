import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { InputFile } from '../../lib/schedule/inputs/create.js';
import { specOfBase, specOfGoal } from '../plan/plan-base.js';
import { PlanFields } from '../plan/plan-fields.js';
import { EMPTY_PLAN, specOfLogOptions, usePlan } from '../plan/use-plan.js';
import { bytesOfFile } from '../table/file-bytes.js';
import { specOfTableOptions } from '../table/table-fields.js';
import { Alert, Warnings } from '../ui/states.js';
import { type Prepared, ScheduleForm } from './schedule-form.js';

/** A schedule that plans from each week's export. */
export function PlanSchedule(): JSX.Element {
  const [draft, setDraft] = useState(EMPTY_PLAN);
  const { fitted, estimate } = usePlan(draft);

  const prepare = async (): Promise<Prepared> => {
    const [log, { table }] = [fitted.value, draft];
    if (!draft.log) throw new Error('Choose the order log that each run will read.');
    if (!log || fitted.error || estimate.error) throw fitted.error ?? estimate.error;
    const { since, before, ...logOptions } = specOfLogOptions(draft.logOptions);
    const sweep = {
      since,
      before,
      logOptions,
      base: specOfBase(draft.base),
      ...specOfGoal(draft.goal),
      ...(table && specOfTableOptions(draft.tableOptions)),
    };
    const files: InputFile[] = [{ role: 'log', fileName: log.fileName, bytes: log.history }];
    if (table) files.push({ role: 'table', fileName: table.name, bytes: await bytesOfFile(table) });
    return { sweep, files };
  };

  return (
    <ScheduleForm plans prepare={prepare} isReading={fitted.stale || estimate.stale}>
      {() => (
        <>
          <PlanFields {...{ draft, fitted, estimate }} onChange={setDraft} />
          <Alert error={estimate.error} />
          {!estimate.error && <Warnings warnings={estimate.value?.warnings ?? []} />}
        </>
      )}
    </ScheduleForm>
  );
}
