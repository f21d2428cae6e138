import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { PlanSummary } from '../../../lib/plan/types.js';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import { NOTE_NAMES } from '../../../lib/wording/notes.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { api } from '../../api.js';
import { TYPING_MS } from '../../background/requests.js';
import { RulesTable } from '../../findings/plan/rules-table.js';
import { linkTo, useAddress } from '../../route.js';
import { OptionList } from '../../ui/fields.js';
import { Pager, usePages } from '../../ui/pages.js';
import { Empty, Failure, Loading } from '../../ui/states.js';
import { MatchCount } from '../match-count.js';
import { SortHeading } from '../sort-heading.js';
import { leaveList } from './way-back.js';

const MOST_WORDS = 8;
const FAILED = 'no-rule';
const DEFAULTS = { find: '', only: '', sort: '-cost' };

/** A plan's items, which the server searches, sorts and pages. The URL holds the choice. */
export function ItemList({
  record,
  summary,
  query,
}: {
  record: SweepRecord;
  summary?: PlanSummary;
  query: URLSearchParams;
}): JSX.Element {
  const [choice, setChoice] = useState(
    () =>
      Object.fromEntries(
        Object.entries(DEFAULTS).map(([key, value]) => [key, query.get(key) ?? value]),
      ) as typeof DEFAULTS,
  );
  const { find, only, sort } = choice;
  const address = Object.fromEntries(Object.entries(choice).filter(([key, value]) => value !== Object(DEFAULTS)[key]));
  useAddress(linkTo(['sweeps', record.id], address));
  const where = [
    ...find
      .split(/\s+/)
      .filter(Boolean)
      .slice(0, MOST_WORDS)
      .map((word) => `*~"${word}"`),
    ...(only ? [only === FAILED ? 'status=failed' : `planNotes~"${only}: "`] : []),
  ];
  const pages = usePages(
    JSON.stringify([record.batches.finished, where, sort]),
    (page) => api.plans.items(record.id, { ...page, where, sort: sort || undefined }),
    { delayMs: find ? TYPING_MS : undefined },
  );
  const { value, error, stale, reload } = pages;
  // A link with a choice of items leads to them, once what stands above has taken its room.
  const card = useRef<HTMLElement>(null);
  useEffect(() => {
    if (summary && (query.size > 0 || pages.number > 1)) card.current?.scrollIntoView();
  }, [Boolean(summary)]);
  const kinds = Object.entries({ [FAILED]: record.counts.failed, ...summary?.notes }).filter(([, count]) => count > 0);
  const choose = (key: keyof typeof DEFAULTS) => (event: { currentTarget: { value: string } }) =>
    setChoice({ ...choice, [key]: event.currentTarget.value });
  return (
    <section ref={card} class="card stack" aria-label="Items">
      <div class="row spread">
        <div>
          <h2>Items</h2>
          <p class="hint">Choose an item to see its demand and its replayed stock, or a heading to sort.</p>
        </div>
        <div class="row finder">
          <input
            type="text"
            aria-label="Find an item"
            placeholder="Find an item"
            value={find}
            onInput={choose('find')}
          />
          <select aria-label="Show" value={only} onChange={choose('only')}>
            <option value="">All items</option>
            <OptionList
              options={kinds.map(([code, count]) => [
                code,
                `${code === FAILED ? 'Without a rule' : `Note: ${NOTE_NAMES[code] ?? code}`} (${formatNumber(count)})`,
              ])}
            />
          </select>
        </div>
      </div>
      {where.length > 0 && <MatchCount record={record} where={where} />}
      {error ? (
        <Failure title="The items could not be loaded" error={error} retry={reload} />
      ) : !value || (stale && value.items.length === 0) ? (
        <Loading>Loading the items…</Loading>
      ) : value.items.length === 0 ? (
        <Empty title="No item matches">Shorten the search, or show all items.</Empty>
      ) : (
        <div class={stale ? 'scroll stale' : 'scroll'} aria-busy={stale}>
          <RulesTable
            items={value.items}
            record={record}
            linkOf={({ index }) => linkTo(['sweeps', record.id, 'items', String(index)], address)}
            onOpen={leaveList}
            heading={(name, label, classes) => (
              <SortHeading
                key={name}
                {...{ name, label, classes, sort }}
                onSort={(next = '') => setChoice({ ...choice, sort: next })}
              />
            )}
          />
        </div>
      )}
      <Pager pages={pages} />
    </section>
  );
}
