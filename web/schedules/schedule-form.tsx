import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { parseSchedule } from '../../lib/schedule/definition.js';
import type { Problem } from '../../lib/vocabulary/errors.js';
import { api } from '../api.js';
import { problemsIn, useAction } from '../background/requests.js';
import { go, linkTo } from '../route.js';
import { readNumber } from '../scenario/draft.js';
import { SelectField, TextField } from '../ui/fields.js';
import { Alert } from '../ui/states.js';
import { cronOf, REPEATS } from './timetable.js';

interface ScheduleFormProps {
  /** What each run solves, and how to store the files that it reads. It throws where the form is not ready. */
  prepare(): { sweep: object; input?: string; store(): Promise<unknown> };
  /** Whether the files are still being read. */
  isReading?: boolean;
  children(problems: Problem[]): ComponentChildren;
}

const LOCAL_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;
const ZONES = [...new Set([LOCAL_ZONE, 'UTC', ...Intl.supportedValuesOf('timeZone')])];
const KEYS_WITH_FIELDS = ['name', 'cron', 'timeZone', 'input', 'keep'];

/** A schedule's name and timetable, beside the fields for what it runs. */
export function ScheduleForm({ prepare, isReading, children }: ScheduleFormProps): JSX.Element {
  const [name, setName] = useState('');
  const [when, setWhen] = useState({ repeat: '* * MON', time: '06:00', cron: '0 6 * * MON', timeZone: LOCAL_ZONE });
  const [keep, setKeep] = useState('');
  const action = useAction();
  const problems = problemsIn(action.error);
  const problemAt = (key: string): string | undefined => problems.find((problem) => problem.key === key)?.message;

  const create = (event: Event): Promise<void> => {
    event.preventDefault();
    return action.run(async () => {
      const { store, ...what } = prepare();
      const cron = when.repeat ? cronOf(when.repeat, when.time) : when.cron;
      const definition = { name: name.trim(), cron, timeZone: when.timeZone, keep: readNumber(keep), ...what };
      // Checked first, so that a slip in the form does not replace a stored input.
      parseSchedule(definition);
      await store();
      await api.schedules.create(definition);
      go(linkTo(['schedules', definition.name]));
    });
  };

  return (
    <form class="launch" onSubmit={create}>
      <div class="stack">{children(problems)}</div>
      <aside class="card stack">
        <h2>Name and timetable</h2>
        <TextField
          label="Name"
          value={name}
          placeholder="weekly-demand"
          problem={problemAt('name')}
          onChange={setName}
        />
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
          options={ZONES.map((zone) => [zone, zone])}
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
        <button type="submit" class="button primary" disabled={isReading} aria-disabled={action.busy}>
          Create the schedule
        </button>
      </aside>
    </form>
  );
}
