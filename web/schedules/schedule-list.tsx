import type { ComponentChildren, JSX } from 'preact';
import type { ScheduleStatus } from '../../lib/schedule/records.js';
import { formatMoment } from '../../lib/wording/time.js';
import { api } from '../api.js';
import { linkTo } from '../route.js';
import { Button } from '../ui/controls.js';
import { Heading } from '../ui/layout.js';
import { ListCard, usePages } from '../ui/pages.js';
import { Empty, StatusBadge } from '../ui/states.js';
import { type Column, Table, withHint } from '../ui/table.js';
import { outcomeOf } from './outcome.js';
import { describeCron } from './timetable.js';

const COLUMNS: Column<ScheduleStatus>[] = [
  [
    'Schedule',
    ({ name, cron, timeZone }) =>
      withHint(
        <Button kind="link" label={name} href={linkTo(['schedules', name])} />,
        `${describeCron(cron)}, ${timeZone}`,
      ),
    'words',
  ],
  ['Reads', ({ inputs }) => inputs.join(', ') || '–', 'words wide-only'],
  ['Next run', ({ nextRunAt, timeZone }) => formatMoment(nextRunAt, timeZone), 'wide-only'],
  ['Last run', lastRunCell, 'words'],
];

export function ScheduleList(): JSX.Element {
  const pages = usePages('schedules', (query) => api.schedules.list(query), {
    isLive: ({ lastRun }) => lastRun?.status === 'running',
  });
  const create = <Button kind="primary" label="Create a schedule" href={linkTo(['new-schedule'])} />;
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
        {(schedules) => <Table rows={schedules} columns={COLUMNS} />}
      </ListCard>
    </>
  );
}

function lastRunCell({ lastRun, sweep }: ScheduleStatus): ComponentChildren {
  if (!lastRun) return <span class="muted">Not run yet</span>;
  return withHint(<StatusBadge status={lastRun.status} />, outcomeOf(lastRun, sweep));
}
