import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { sumOf } from '../../lib/math/sums.js';
import { formatMoney, remarksInWords } from '../../lib/plan/today/in-words.js';
import type { Remark, Today } from '../../lib/plan/today/types.js';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import { formatNumber, plural } from '../../lib/wording/numbers.js';
import { useKept } from '../background/kept.js';
import { formatDay } from '../pictures/plan/working-days.js';
import { PlanAgain } from '../results/plan/plan-again.js';
import { linkTo } from '../route.js';
import { Button } from '../ui/controls.js';
import { Lead } from '../ui/layout.js';
import { Message, Warnings } from '../ui/states.js';
import { type EditedAction, runsOutFirst, withEdits } from './edits.js';
import { OrderFiles } from './order-files.js';
import { type ListState, OrderList } from './order-list.js';
import { OtherLists, Remarks } from './other-lists.js';

/** An item with one of these was not looked at, however little of it there may be. */
const WITHOUT_ADVICE: Remark['code'][] = ['unreadable', 'not-in-stock-file', 'no-rule'];

/** One answer, with the planner's changes to it. The tab keeps those under `name`. */
export function Advice({ name, today, plan }: { name: string; today: Today; plan: SweepRecord }): JSX.Element {
  const [list, setList] = useKept<ListState>(`orders ${name}`, () => ({ edits: {}, find: '', source: '', page: 0 }));
  const actions = useMemo(() => withEdits(today.actions, list.edits), [today, list.edits]);
  const remarks = useMemo(() => remarksInWords(today), [today]);
  const tooOld = today.warnings.find(({ code }) => code === 'old-plan');
  const unadvised = today.remarks.filter(({ code }) => WITHOUT_ADVICE.includes(code)).length;
  const knowsNoOrders = !today.readings.some(({ kind, columns }) => kind === 'open' || columns.incoming);
  return (
    <>
      {tooOld && (
        <div class="notice bad alarm stack tight" role="alert">
          <h2>The plan is too old for this date</h2>
          <p>
            <Message text={tooOld.message.replace(/^.*?: its/, 'Its')} /> These orders rest on demand that may have
            changed since.
          </p>
          <div>
            {plan.plan?.backtest ? (
              <PlanAgain id={plan.id} />
            ) : (
              <Button label="Plan from a new export" href={linkTo(['plan'])} />
            )}
          </div>
        </div>
      )}
      <Warnings warnings={today.warnings.filter((warning) => warning !== tooOld)} />
      {knowsNoOrders && (
        <p class="notice">
          Nothing counts as on order. Drop in the open orders, or what is on its way is ordered again.
        </p>
      )}
      {unadvised > 0 && (
        <p class="notice bad">
          {plural(unadvised, 'item or row was', 'items or rows were')} not looked at, and may need an order too. The
          remarks below say why.
        </p>
      )}
      <Totals {...{ today, actions }} />
      {actions.length > 0 && (
        <>
          <OrderList {...{ actions, list }} planId={plan.id} onChange={setList} />
          <OrderFiles date={today.date} actions={actions} />
        </>
      )}
      <OtherLists today={today} planId={plan.id} />
      <Remarks remarks={remarks} />
    </>
  );
}

function Totals({ today, actions }: { today: Today; actions: EditedAction[] }): JSX.Element {
  const { date, totals, late, unneeded } = today;
  const orders = actions.filter(({ quantity }) => quantity > 0);
  const values = orders.flatMap(({ value }) => value ?? []);
  const unvalued = orders.length - values.length;
  const isChanged = actions.some(({ quantity, advised }) => quantity !== advised);
  const stats = [
    { label: 'Orders', value: formatNumber(orders.length), note: `of ${plural(totals.items, 'item')} looked at` },
    {
      label: 'Value',
      value: values.length > 0 || unvalued === 0 ? formatMoney(sumOf(values)) : '–',
      note:
        [
          isChanged && totals.value > 0 && `${formatMoney(totals.value)} as advised`,
          unvalued > 0 && `${plural(unvalued, 'order')} without a unit cost`,
        ]
          .filter(Boolean)
          .join('; ') || 'at unit cost',
    },
    {
      label: 'Run out first',
      value: formatNumber(actions.filter(runsOutFirst).length),
      note: 'before today’s order arrives',
    },
    {
      label: 'Open orders to chase',
      value: formatNumber(late.length),
      note: `${formatNumber(unneeded.length)} no longer needed`,
    },
  ];
  const finding = `${actions.length > 0 ? 'To order' : 'Nothing needs to be ordered'} on ${formatDay(date, { dateStyle: 'full' })}`;
  return <Lead label="Totals" finding={finding} stats={stats} />;
}
