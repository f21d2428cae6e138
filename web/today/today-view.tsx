import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { localDate } from '../../lib/plan/today/options.js';
import type { Today } from '../../lib/plan/today/types.js';
import type { Page, SweepRecord } from '../../lib/runs/storage/records.js';
import { formatMoment } from '../../lib/wording/time.js';
import { api } from '../api.js';
import { recall, useKept } from '../background/kept.js';
import { current, TYPING_MS, useLoad } from '../background/requests.js';
import { go, linkTo, useAddress } from '../route.js';
import { Button, SelectField } from '../ui/controls.js';
import { Heading } from '../ui/layout.js';
import { Empty, Loading, Pending } from '../ui/states.js';
import { Advice } from './advice.js';
import { emptyDraft, keyOf, requestOf, type TodayDraft } from './draft.js';
import { TodayFields } from './today-fields.js';

/** The newest plans are offered, from among the newest sweeps. */
const MOST = { plans: 20, sweeps: 1000 };

/** The way back from an item need not work the day out again. */
let last: { key: string; today: Today } | undefined;

/** What to buy or make on a day. Without an `id`, by the latest plan that is meant for use. */
export function TodayView({ id }: { id?: string }): JSX.Element {
  const loaded = useLoad(id ?? '', async () => {
    const plans = await recentPlans();
    const plan = id ? await api.sweeps.get(id) : plans.find(isForUse);
    return { plan, others: plans.filter((other) => other.id !== plan?.id) };
  });
  const { value } = loaded;
  return (
    <>
      <Heading title="What to order today" about="From a plan, the stock on hand and the open orders." />
      {!value ? (
        <Pending of={loaded} failure="The plan could not be loaded">
          Looking for the plan…
        </Pending>
      ) : value.plan ? (
        <Day plan={value.plan} others={value.others} />
      ) : (
        <section class="card">
          <Empty
            title="There is no plan to order by yet"
            action={<Button kind="primary" label="Make a plan" href={linkTo(['plan'])} />}
          >
            Today’s orders come from a finished plan that is neither a back-test nor a case of a what-if.
          </Empty>
        </section>
      )}
    </>
  );
}

function Day({ plan, others }: { plan: SweepRecord; others: SweepRecord[] }): JSX.Element {
  useAddress(linkTo(['today', plan.id]));
  // Yesterday's stock must not pass for today's in a tab that was left open.
  const [day] = useState(localDate);
  const [kept, setDraft] = useKept('today', () => emptyDraft(day));
  const ofToday = (held?: TodayDraft): TodayDraft => (held?.madeOn === day ? held : emptyDraft(day));
  const draft = ofToday(kept);
  // One file may still be being read when the other is dropped.
  const change = (part: Partial<TodayDraft>): void => setDraft({ ...ofToday(recall('today')), ...part });
  const key = `${plan.id} ${keyOf(draft)}`;
  const advice = useLoad(
    key,
    async () => {
      const request = requestOf(draft);
      if (request && last?.key !== key) last = { key, today: await api.plans.today(plan.id, request) };
      return request && last?.today;
    },
    { delayMs: TYPING_MS },
  );
  const today = current(advice);
  return (
    <>
      <TodayFields {...{ draft, today }} error={advice.error} retry={advice.reload} onChange={change}>
        <SelectField
          label="Plan"
          value={plan.id}
          options={[plan, ...others].map((record) => [record.id, nameOf(record)])}
          onChange={(id) => go(linkTo(['today', id]))}
        />
      </TodayFields>
      {plan.plan?.isSupposed && (
        <p class="notice bad">This plan supposes other figures than your files give, and so do these orders.</p>
      )}
      {advice.stale && draft.stock && draft.date && (
        <section class="card">
          <Loading>Working out the orders…</Loading>
        </section>
      )}
      {today && <Advice key={key} name={key} {...{ today, plan }} />}
    </>
  );
}

async function recentPlans(): Promise<SweepRecord[]> {
  const plans: SweepRecord[] = [];
  let [cursor, seen]: [string | undefined, number] = [undefined, 0];
  do {
    const page: Page<SweepRecord> = await api.sweeps.list({ cursor, limit: 50 });
    plans.push(...page.items.filter(({ plan, status, counts }) => plan && status === 'succeeded' && counts.solved > 0));
    [cursor, seen] = [page.cursor, seen + page.items.length];
  } while (cursor && seen < MOST.sweeps && !plans.some(isForUse));
  return plans.filter((plan, at) => at < MOST.plans || plan === plans.find(isForUse));
}

function isForUse({ plan }: SweepRecord): boolean {
  return !plan?.backtest && !plan?.isSupposed;
}

function nameOf({ name, createdAt, plan }: SweepRecord): string {
  return `${name} · ${formatMoment(createdAt)}${plan?.backtest ? ' · back-test' : plan?.isSupposed ? ' · what-if' : ''}`;
}
