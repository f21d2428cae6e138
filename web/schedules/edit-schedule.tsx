import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { isGroup } from '../../lib/input/numbers.js';
import type { Schedule } from '../../lib/schedule/records.js';
import { within } from '../background/requests.js';
import { planBaseOf, specOfBase } from '../plan/plan-base.js';
import { PlanFigures } from '../plan/plan-figures.js';
import { draftOf } from '../scenario/draft.js';
import { BaseCard } from '../scenario/scenario-fields.js';
import { TextField } from '../ui/controls.js';
import { Card, Heading } from '../ui/layout.js';
import { ScheduleForm } from './schedule-form.js';

/** Changes a schedule's timetable and its figures. Its runs and its inputs stay. */
export function EditSchedule({ schedule, onDone }: { schedule: Schedule; onDone(): void }): JSX.Element {
  const { name, sweep, inputs } = schedule;
  const stored = isGroup(sweep.base) ? sweep.base : {};
  const [initial] = useState(() => (sweep.log ? planBaseOf(stored) : draftOf(stored)));
  const [base, setBase] = useState(initial);
  const [since, setSince] = useState(String(sweep.since ?? ''));
  const hasOwnBase = typeof sweep.base !== 'string';

  const prepare = (): { sweep: Record<string, unknown> } => {
    // Only what was changed is written, since the form does not show every key that a base may have.
    const [was, now] = [specOfBase(initial), specOfBase(base)];
    const changed = Object.keys({ ...was, ...now }).filter(
      (key) => JSON.stringify(was[key]) !== JSON.stringify(now[key]),
    );
    const edited = { ...stored, ...Object.fromEntries(changed.map((key) => [key, now[key]])) };
    const set = (sweep.set as string[] | undefined)?.filter((key) => !changed.includes(key));
    const written = { ...sweep, since: since || undefined, ...(changed.length > 0 && { base: edited, set }) };
    return { sweep: JSON.parse(JSON.stringify(written)) };
  };

  return (
    <>
      <Heading
        title={`Edit ${name}`}
        about={`Its runs stay.${inputs.length > 0 ? ` To change ${inputs.join(' or ')}, drop a newer file on the schedule’s page.` : ''}`}
      />
      <ScheduleForm prepare={prepare} existing={{ ...schedule, onDone }}>
        {(found) => {
          const problems = within(/^sweep\.(base\.)?/, found);
          return sweep.log ? (
            <>
              <Card title="Order log">
                <TextField
                  label="Use the orders from"
                  type="date"
                  value={since}
                  hint="Leave it empty to use the whole history."
                  onChange={setSince}
                />
              </Card>
              {hasOwnBase && <PlanFigures {...{ base, problems }} onChange={setBase} />}
            </>
          ) : (
            hasOwnBase && <BaseCard {...{ base, problems }} onChange={setBase} />
          );
        }}
      </ScheduleForm>
    </>
  );
}
