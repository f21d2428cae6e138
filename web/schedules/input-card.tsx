import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { WaitOptions } from '../../lib/runs/jobs/job.js';
import { readingFor } from '../../lib/schedule/inputs/demand.js';
import type { PutOptions, PutResult } from '../../lib/schedule/inputs/service.js';
import { describeHistory } from '../../lib/schedule/inputs/wording.js';
import type { ScheduleStatus } from '../../lib/schedule/records.js';
import { locating, type Warning } from '../../lib/vocabulary/errors.js';
import { api } from '../api.js';
import { useAction, useLoad } from '../background/requests.js';
import { LOG_FILES } from '../plan/plan-fields.js';
import { fitInWorker } from '../plan/tasks.js';
import { bytesOfFile } from '../table/file-bytes.js';
import { FileDrop } from '../table/file-drop.js';
import { Button, Tick } from '../ui/controls.js';
import { Card } from '../ui/layout.js';
import { Alert, Loading, Warnings } from '../ui/states.js';

const REPLACE = 'Replace the whole history';

interface InputCardProps {
  name: string;
  schedule: ScheduleStatus;
}

/** One of a schedule's inputs, with the way to bring it up to date and to take that back. */
export function InputCard({ name, schedule }: InputCardProps): JSX.Element {
  const isLog = schedule.sweep.log === name;
  // A new run may mean that someone else has changed it.
  const details = useLoad(`${name} ${schedule.lastRun?.id}`, () => api.inputs.details(name));
  const [replace, setReplace] = useState(false);
  const [done, setDone] = useState<{ words: string; warnings?: Warning[] }>();
  const action = useAction();
  const { readers = [], period, canUndo, version } = details.value ?? {};
  const others = readers.filter((reader) => reader !== schedule.name);

  const store = (file: File): Promise<void> =>
    action.run(async (wait) => {
      setDone(undefined);
      const stored: PutResult = isLog
        ? await storeLog(name, file, { replace, check: true }, wait).catch(namingTheTick)
        : await api.inputs.put(name, await bytesOfFile(file), { as: 'file', check: true });
      const words = [`Stored ${file.name}.`, ...describeHistory(stored), 'The next run will use it.'].join(' ');
      setDone({ words, warnings: stored.warnings });
      setReplace(false);
      details.reload();
    });
  const undo = (): Promise<void> =>
    action.run(async () => {
      setDone(undefined);
      await api.inputs.undo(name, version).finally(details.reload);
      setDone({ words: `${name} is as it was before its last change. To take that back, undo again.` });
    });

  return (
    <Card title={`Input: ${name}`} label class="tight">
      <p class="hint">
        {isLog
          ? `${period ? `Its demand runs from ${period.from} to ${period.to}. ` : ''}A newer export is added, and takes the place only of the days that it covers. Only its demand leaves this browser.`
          : name === schedule.stock
            ? 'The stock on hand. A run gives orders only if it has changed since the last day that gave some.'
            : name === schedule.open
              ? 'The open orders. Renew them with the stock, or what is on its way is ordered again.'
              : 'Each run reads it afresh, and is skipped if nothing has changed.'}
        {others.length > 0 && ` It is shared with ${others.join(', ')}.`}
      </p>
      {isLog && <Tick label={REPLACE} checked={replace} onChange={setReplace} />}
      {isLog ? (
        <FileDrop label="Drop a newer export here" {...LOG_FILES} onFile={store} />
      ) : (
        <FileDrop label="Drop a newer file here" accept={/\.\w+$/.exec(name)?.[0] ?? ''} onFile={store} />
      )}
      {action.busy && <Loading progress={action.progress}>Storing the file…</Loading>}
      <Alert error={action.error ?? details.error} />
      {done && (
        <p class="notice plain" role="status">
          {done.words}
        </p>
      )}
      <Warnings warnings={done?.warnings ?? []} />
      {canUndo && (
        <div>
          <Button label="Undo the last change" busy={action.busy || details.stale} onClick={undo} />
        </div>
      )}
    </Card>
  );
}

function namingTheTick(error: Error): never {
  error.message = error.message.replace('--replace', `“${REPLACE}”`);
  throw error;
}

/** Reads an export in the browser, as its schedule does, and adds its demand to a stored history. */
async function storeLog(name: string, file: File, put: PutOptions, wait: WaitOptions): Promise<PutResult> {
  const options = await readingFor(await api.inputs.details(name), put, api.inputs);
  const { history } = await fitInWorker({ file, options }, wait);
  return locating(file.name, () => api.inputs.put(name, history, put));
}
