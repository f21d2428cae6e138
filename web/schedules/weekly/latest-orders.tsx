import type { JSX } from 'preact';
import { formatMoney, remarksInWords, sourceOf } from '../../../lib/plan/today/in-words.js';
import type { ScheduleRun } from '../../../lib/schedule/records.js';
import { describeOrders } from '../../../lib/schedule/weekly/wording.js';
import { itemName } from '../../../lib/wording/labels.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { api } from '../../api.js';
import { useLoad } from '../../background/requests.js';
import { OrderFiles } from '../../today/order-files.js';
import { Remarks } from '../../today/other-lists.js';
import { Alert, Warnings } from '../../ui/states.js';
import { TableHead } from '../../ui/table-head.js';

const MOST_LISTED = 15;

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
      <section class="card stack" aria-label="Orders">
        <h2>Orders</h2>
        <p class={hasOrders ? 'finding' : 'notice bad'}>{words}</p>
        <Alert error={loaded.error} />
        <Warnings warnings={today?.warnings.filter(({ code }) => code === 'old-orders') ?? []} />
        {actions.length > 0 && (
          <div class="scroll">
            <table>
              <TableHead columns={[['Item'], ['Order'], ['Quantity', 'number'], ['Due'], ['Value', 'number']]} />
              <tbody>
                {actions.slice(0, MOST_LISTED).map((action) => (
                  <tr key={action.index}>
                    <td class="words">{itemName(action)}</td>
                    <td class="words">{sourceOf(action)}</td>
                    <td class="number">{action.quantity.toLocaleString('en')}</td>
                    <td>{action.due}</td>
                    <td class="number">{action.value === null ? '–' : formatMoney(action.value)}</td>
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        )}
        {actions.length > MOST_LISTED && (
          <p class="hint">The file has {formatNumber(actions.length - MOST_LISTED)} more.</p>
        )}
      </section>
      {today && <Remarks remarks={remarksInWords(today)} />}
      {today && actions.length > 0 && (
        <OrderFiles about="All the orders of this run." date={today.date} actions={actions} />
      )}
    </>
  );
}
