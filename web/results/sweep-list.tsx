import type { JSX } from 'preact';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { formatMoment } from '../../lib/wording/time.js';
import { api } from '../api.js';
import { linkTo } from '../route.js';
import { Button } from '../ui/controls.js';
import { Heading } from '../ui/layout.js';
import { ListCard, usePages } from '../ui/pages.js';
import { Empty, isActive, StatusBadge } from '../ui/states.js';
import { type Column, Table, withHint } from '../ui/table.js';
import { DESIGN_LABELS } from '../wording.js';

const COLUMNS: Column<SweepRecord>[] = [
  [
    'Sweep',
    ({ id, name, schedule }) =>
      withHint(<Button kind="link" label={name} href={linkTo(['sweeps', id])} />, schedule ? `${id} · scheduled` : id),
    'words',
  ],
  [
    'Design',
    ({ plan, design }) => (plan ? (plan.backtest ? 'Back-test' : 'Plan') : DESIGN_LABELS[design]),
    'wide-only',
  ],
  ['Started', ({ createdAt }) => formatMoment(createdAt), 'wide-only'],
  [
    'Solved',
    ({ counts: { solved, total } }) => withHint(formatNumber(solved), solved < total && `of ${formatNumber(total)}`),
  ],
  ['Not solved', ({ counts }) => formatNumber(counts.failed), 'number wide-only'],
  ['Status', ({ status }) => <StatusBadge status={status} />],
];

export function SweepList(): JSX.Element {
  const pages = usePages('sweeps', (query) => api.sweeps.list(query), { isLive: isActive });
  const launch = <Button kind="primary" label="Launch a sweep" href={linkTo(['launch'])} />;
  return (
    <>
      <Heading title="Results" about="Every plan and sweep in the store, newest first.">
        {Boolean(pages.value?.items.length) && launch}
      </Heading>
      <ListCard
        pages={pages}
        what="sweeps"
        empty={
          <Empty title="No sweeps yet" action={launch}>
            A sweep solves many scenarios at once, to show which inputs matter and where the policy changes.
          </Empty>
        }
      >
        {(sweeps) => <Table rows={sweeps} columns={COLUMNS} />}
      </ListCard>
    </>
  );
}
