import type { JSX } from 'preact';
import type { ScheduleStatus } from '../../lib/schedule/records.js';
import { formatMoment } from '../../lib/wording/time.js';
import { api } from '../api.js';
import { linkTo } from '../route.js';
import { Heading } from '../ui/heading.js';
import { ListCard, usePages } from '../ui/pages.js';
import { Empty } from '../ui/states.js';
import { StatusBadge } from '../ui/status-badge.js';
import { TableHead } from '../ui/table-head.js';
import { outcomeOf } from './outcome.js';
import { describeCron } from './timetable.js';

export function ScheduleList(): JSX.Element {
  const pages = usePages('schedules', (query) => api.schedules.list(query), {
    isLive: ({ lastRun }) => lastRun?.status === 'running',
  });
  const create = (
    <a class="button primary" href={linkTo(['new-schedule'])}>
      Create a schedule
    </a>
  );
  const empty = (
    <Empty title="No schedules yet" action={create}>
      A schedule reads a file that you keep up to date, such as this week’s demand by item, and tells you which policies
      have changed.
    </Empty>
  );
  return (
    <>
      <Heading title="Schedules" about="Sweeps that are solved again on a timetable, when their input has changed.">
        {Boolean(pages.value?.items.length) && create}
      </Heading>
      <ListCard pages={pages} what="schedules" empty={empty}>
        {(schedules) => <ScheduleTable schedules={schedules} />}
      </ListCard>
    </>
  );
}

function ScheduleTable({ schedules }: { schedules: ScheduleStatus[] }): JSX.Element {
  return (
    <table>
      <TableHead columns={[['Schedule'], ['Reads', 'wide-only'], ['Next run', 'wide-only'], ['Last run']]} />
      <tbody>
        {schedules.map(({ name, cron, timeZone, inputs, nextRunAt, lastRun, sweep }) => (
          <tr key={name}>
            <td class="words">
              <a class="link" href={linkTo(['schedules', name])}>
                {name}
              </a>
              <div class="hint">
                {describeCron(cron)}, {timeZone}
              </div>
            </td>
            <td class="words wide-only">{inputs.join(', ') || '–'}</td>
            <td class="wide-only">{formatMoment(nextRunAt, timeZone)}</td>
            <td class="words">
              {lastRun ? (
                <>
                  <StatusBadge status={lastRun.status} />
                  <div class="hint">{outcomeOf(lastRun, sweep)}</div>
                </>
              ) : (
                <span class="muted">Not run yet</span>
              )}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
