import type { JSX } from 'preact';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { formatMoment } from '../../lib/wording/time.js';
import { api } from '../api.js';
import { linkTo } from '../route.js';
import { Heading } from '../ui/heading.js';
import { ListCard, usePages } from '../ui/pages.js';
import { Empty } from '../ui/states.js';
import { isActive, StatusBadge } from '../ui/status-badge.js';
import { TableHead } from '../ui/table-head.js';
import { DESIGN_LABELS } from '../wording.js';

export function SweepList(): JSX.Element {
  const pages = usePages('sweeps', (query) => api.sweeps.list(query), { isLive: isActive });
  const launch = (
    <a class="button primary" href={linkTo(['launch'])}>
      Launch a sweep
    </a>
  );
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
        {(sweeps) => <SweepTable sweeps={sweeps} />}
      </ListCard>
    </>
  );
}

function SweepTable({ sweeps }: { sweeps: SweepRecord[] }): JSX.Element {
  return (
    <table>
      <TableHead
        columns={[
          ['Sweep'],
          ['Design', 'wide-only'],
          ['Started', 'wide-only'],
          ['Solved', 'number'],
          ['Not solved', 'number wide-only'],
          ['Status', 'number'],
        ]}
      />
      <tbody>
        {sweeps.map(({ id, name, design, createdAt, counts, status, schedule, plan }) => (
          <tr key={id}>
            <td class="words">
              <a class="link" href={linkTo(['sweeps', id])}>
                {name}
              </a>
              <div class="hint">{schedule ? `${id} · scheduled` : id}</div>
            </td>
            <td class="wide-only">{plan ? (plan.backtest ? 'Back-test' : 'Plan') : DESIGN_LABELS[design]}</td>
            <td class="wide-only">{formatMoment(createdAt)}</td>
            <td class="number">
              {formatNumber(counts.solved)}
              {counts.solved < counts.total && <div class="hint">of {formatNumber(counts.total)}</div>}
            </td>
            <td class="number wide-only">{formatNumber(counts.failed)}</td>
            <td class="number">
              <StatusBadge status={status} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
