import type { JSX } from 'preact';
import { formatMoney, remarksInWords, sourceOf } from '../../../lib/plan/today/in-words.js';
import type { Action } from '../../../lib/plan/today/types.js';
import type { ScheduleRun } from '../../../lib/schedule/records.js';
import { describeOrders } from '../../../lib/schedule/weekly/wording.js';
import { itemName } from '../../../lib/wording/labels.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { api } from '../../api.js';
import { useLoad } from '../../background/requests.js';
import { OrderFiles } from '../../today/order-files.js';
import { Remarks } from '../../today/other-lists.js';
import { Card } from '../../ui/layout.js';
import { Alert, Warnings } from '../../ui/states.js';
import { type Column, Table } from '../../ui/table.js';

const MOST_LISTED = 15;
const COLUMNS: Column<Action>[] = [
  ['Item', itemName, 'words'],
  ['Order', sourceOf, 'words'],
  ['Quantity', ({ quantity }) => quantity.toLocaleString('en')],
  ['Due', ({ due }) => due, ''],
  ['Value', ({ value }) => (value === null ? '–' : formatMoney(value))],
];

/** The orders of a schedule's newest run, or why it has none. No earlier run's are shown in their place. */
export function LatestOrders({ run }: { run: ScheduleRun }): JSX.Element | null {
  const words = describeOrders(run);
  const hasOrders = words !== undefined && !run.orders?.withheld;
  const loaded = useLoad(`${run.id} ${hasOrders}`, async () =>
    hasOrders ? api.schedules.orders(run.schedule, { run: run.id }) : undefined,
  );
  if (!words) return null;
  const today = loaded.stale ? undefined : loaded.value;
  const actions = today?.actions ?? [];
  return (
    <>
      <Card title="Orders" label>
        <p class={hasOrders ? 'finding' : 'notice bad'}>{words}</p>
        <Alert error={loaded.error} />
        <Warnings warnings={today?.warnings.filter(({ code }) => code === 'old-orders') ?? []} />
        {actions.length > 0 && (
          <div class="scroll">
            <Table rows={actions.slice(0, MOST_LISTED)} columns={COLUMNS} />
          </div>
        )}
        {actions.length > MOST_LISTED && (
          <p class="hint">The file has {formatNumber(actions.length - MOST_LISTED)} more.</p>
        )}
      </Card>
      {today && <Remarks remarks={remarksInWords(today)} />}
      {today && actions.length > 0 && (
        <OrderFiles about="All the orders of this run." date={today.date} actions={actions} />
      )}
    </>
  );
}
