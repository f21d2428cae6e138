import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { PlanItem, PlanSummary } from '../../../lib/plan/types.js';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import { NOTE_NAMES } from '../../../lib/wording/notes.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { api } from '../../api.js';
import { TYPING_MS } from '../../background/requests.js';
import { RulesTable } from '../../findings/plan/rules-table.js';
import { linkTo, useAddress } from '../../route.js';
import { Finder } from '../../ui/controls.js';
import { Card } from '../../ui/layout.js';
import { Paged, usePages } from '../../ui/pages.js';
import { Empty } from '../../ui/states.js';
import { MatchCount } from '../filters.js';
import { leaveList } from './way-back.js';

const MOST_WORDS = 8;
const FAILED = 'no-rule';
const DEFAULTS = { find: '', only: '', sort: '-cost' };

/** A plan's items, which the server searches, sorts and pages. The URL holds the choice. */
export function ItemList(props: { record: SweepRecord; summary?: PlanSummary; query: URLSearchParams }): JSX.Element {
  const { record, summary, query } = props;
  const asked = (key: keyof typeof DEFAULTS): string => query.get(key) ?? DEFAULTS[key];
  const [choice, setChoice] = useState({ find: asked('find'), only: asked('only'), sort: asked('sort') });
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

  // A link with a choice of items leads to them, once what stands above has taken its room.
  const card = useRef<HTMLElement>(null);
  useEffect(() => {
    if (summary && (query.size > 0 || pages.number > 1)) card.current?.scrollIntoView();
  }, [Boolean(summary)]);
  const kinds = Object.entries({ [FAILED]: record.counts.failed, ...summary?.notes }).filter(([, count]) => count > 0);
  const options = kinds.map(([code, count]): [string, string] => [
    code,
    `${code === FAILED ? 'Without a rule' : `Note: ${NOTE_NAMES[code] ?? code}`} (${formatNumber(count)})`,
  ]);
  const choose = (chosen: Partial<typeof DEFAULTS>): void => setChoice({ ...choice, ...chosen });
  const sorting = { sort, onSort: (next = '') => choose({ sort: next }) };
  const linkOf = ({ index }: PlanItem): string => linkTo(['sweeps', record.id, 'items', String(index)], address);
  const empty = <Empty title="No item matches">Shorten the search, or show all items.</Empty>;

  return (
    <Card
      cardRef={card}
      title="Items"
      hint="Choose an item to see its demand and its replayed stock, or a heading to sort."
      actions={<Finder label="Find an item" {...choice} options={[['', 'All items'], ...options]} onChange={choose} />}
      label
    >
      {where.length > 0 && <MatchCount record={record} where={where} />}
      <Paged pages={pages} what="items" empty={empty} stale={pages.stale}>
        {(items) => <RulesTable {...{ items, record, sorting, linkOf }} onOpen={leaveList} />}
      </Paged>
    </Card>
  );
}
