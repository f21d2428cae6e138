import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { createWithInputs, type InputFile } from '../../lib/schedule/inputs/create.js';
import { isPlanSweep } from '../../lib/schedule/kinds.js';
import type { Schedule } from '../../lib/schedule/records.js';
import { ConflictError, InputError, type Problem } from '../../lib/vocabulary/errors.js';
import { api } from '../api.js';
import { problemsIn, useAction } from '../background/requests.js';
import { go, linkTo } from '../route.js';
import { readNumber } from '../scenario/draft.js';
import { Button, SelectField, TextField } from '../ui/controls.js';
import { Alert } from '../ui/states.js';
import { cronOf, REPEATS, repeatOf } from './timetable.js';
import { type WeeklyDraft, WeeklyFields, weeklyOf } from './weekly/weekly-fields.js';

export interface Prepared {
  sweep: Record<string, unknown>;
  /** A stored input to share. */
  input?: string;
  files?: InputFile[];
}

interface ScheduleFormProps {
  /** What each run solves, and the files that become its inputs. It throws where the form is not ready. */
  prepare(): Prepared | Promise<Prepared>;
  /** The schedule to change. Without one, the form makes a new one. */
  existing?: Schedule & { onDone(): void };
  /** Whether a new schedule plans from an order log. */
  plans?: boolean;
  /** Whether the files are still being read. */
  isReading?: boolean;
  children(problems: Problem[]): ComponentChildren;
}

const LOCAL_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;
const ZONES = [LOCAL_ZONE, 'UTC', ...Intl.supportedValuesOf('timeZone')];
const KEYS_WITH_FIELDS = ['name', 'cron', 'timeZone', 'input', 'keep', 'minSaving'];

/** A schedule's name and timetable, beside the fields for what it runs. */
export function ScheduleForm({
  prepare,
  existing,
  plans = existing && isPlanSweep(existing.sweep),
  isReading,
  children,
}: ScheduleFormProps): JSX.Element {
  const [name, setName] = useState(existing?.name ?? '');
  const { cron = '0 6 * * MON', timeZone = LOCAL_ZONE } = existing ?? {};
  const [when, setWhen] = useState({ repeat: '', time: '06:00', ...repeatOf(cron), cron, timeZone });
  const [keep, setKeep] = useState(String(existing?.keep ?? ''));
  const [weekly, setWeekly] = useState<WeeklyDraft>({ minSaving: String(existing?.minSaving ?? '') });
  const action = useAction();
  const problems = problemsIn(action.error);
  const problemAt = (key: string): string | undefined => problems.find((problem) => problem.key === key)?.message;

  const create = (event: Event): Promise<void> => {
    event.preventDefault();
    return action.run(async () => {
      const { files = [], ...what } = await prepare();
      const cron = when.repeat ? cronOf(when.repeat, when.time) : when.cron;
      const definition = { name: name.trim(), cron, timeZone: when.timeZone, keep: readNumber(keep), ...what };
      const { settings, files: exports } = await weeklyOf(weekly, existing);
      await createWithInputs(api, { ...definition, ...settings }, [...files, ...exports], {
        replace: existing !== undefined,
      }).catch((error) => {
        if (!(error instanceof ConflictError)) throw error;
        throw new InputError({
          key: 'name',
          message: `A schedule is already named ${definition.name}. Choose another name.`,
        });
      });
      if (existing) existing.onDone();
      else go(linkTo(['schedules', definition.name]));
    });
  };

  return (
    <form class="launch" onSubmit={create}>
      <div class="stack">
        {children(problems)}
        {plans && (
          <WeeklyFields draft={weekly} existing={existing} problem={problemAt('minSaving')} onChange={setWeekly} />
        )}
      </div>
      <aside class="card stack">
        <h2>{existing ? 'Timetable' : 'Name and timetable'}</h2>
        {!existing && (
          <TextField
            label="Name"
            value={name}
            placeholder="weekly-demand"
            problem={problemAt('name')}
            onChange={setName}
          />
        )}
        <SelectField
          label="Repeat"
          value={when.repeat}
          options={[...REPEATS, ['', 'By a cron expression']]}
          onChange={(repeat) => setWhen({ ...when, repeat })}
        />
        {when.repeat ? (
          <TextField
            label="At"
            type="time"
            value={when.time}
            problem={problemAt('cron') && 'Give a time.'}
            onChange={(time) => setWhen({ ...when, time })}
          />
        ) : (
          <TextField
            label="Cron expression"
            value={when.cron}
            hint="Minute, hour, day of month, month, day of week."
            problem={problemAt('cron')}
            onChange={(cron) => setWhen({ ...when, cron })}
          />
        )}
        <SelectField
          label="Time zone"
          value={when.timeZone}
          options={[...new Set([timeZone, ...ZONES])].map((zone) => [zone, zone])}
          problem={problemAt('timeZone')}
          onChange={(timeZone) => setWhen({ ...when, timeZone })}
        />
        <TextField
          numeric
          label="Runs to keep"
          value={keep}
          placeholder="All"
          problem={problemAt('keep')}
          onChange={setKeep}
        />
        {!problems.some(({ key }) => KEYS_WITH_FIELDS.includes(key)) && <Alert error={action.error} />}
        <Button
          kind="primary"
          label={existing ? 'Save the changes' : 'Create the schedule'}
          type="submit"
          disabled={isReading}
          busy={action.busy}
        />
        {existing && <Button label="Cancel" onClick={existing.onDone} />}
      </aside>
    </form>
  );
}
