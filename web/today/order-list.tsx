import type { JSX } from 'preact';
import { useId, useMemo, useRef, useState } from 'preact/hooks';
import { groupBy } from '../../lib/math/group-by.js';
import { formatMoney, sourceOf, totalInWords } from '../../lib/plan/today/in-words.js';
import { itemName } from '../../lib/wording/labels.js';
import { formatNumber, plural } from '../../lib/wording/numbers.js';
import { Finder, Note, type Options } from '../ui/controls.js';
import { Card } from '../ui/layout.js';
import { Pager } from '../ui/pages.js';
import { Empty } from '../ui/states.js';
import { type Column, TableHead, TableRow } from '../ui/table.js';
import { dayOrDash, nameColumn, pageOf } from './cells.js';
import { type EditedAction, type Edits, readQuantity, runsOutFirst } from './edits.js';

const PAGE_SIZE = 25;

/** No source is so named: each begins with Buy or Make. */
const [CHANGED, URGENT] = ['changed', 'urgent'];

export interface ListState {
  edits: Edits;
  find: string;
  /** One supplier or line, `CHANGED` or `URGENT`. Empty for all. */
  source: string;
  page: number;
}

interface OrderListProps {
  actions: EditedAction[];
  planId: string;
  list: ListState;
  onChange(list: ListState): void;
}

/** The day's orders by supplier and line, most urgent first, each with a quantity to change. */
export function OrderList({ actions, planId, list, onChange }: OrderListProps): JSX.Element {
  const { edits, find, source } = list;
  const card = useRef<HTMLElement>(null);
  const groups = useMemo(() => groupBy(actions, sourceOf), [actions]);
  const [changed, urgent] = [actions.filter(({ place }) => place in edits), actions.filter(runsOutFirst)];
  const chosen = source === CHANGED ? changed : source === URGENT ? urgent : (groups.get(source) ?? actions);
  const words = find.toLowerCase().split(/\s+/);
  const matches = chosen.filter(({ label, description, location, supplier, line }) => {
    const text = [label, description, location, supplier, line].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  });
  const { shown, pages } = pageOf(matches, PAGE_SIZE, list.page, (page) => {
    onChange({ ...list, page });
    card.current?.scrollIntoView();
  });
  const edit = ({ place, advised }: EditedAction, quantity: number): void => {
    const { [place]: _, ...others } = edits;
    onChange({ ...list, edits: quantity === advised ? others : { ...others, [place]: quantity } });
  };
  const counted = (value: string, name: string, { length }: unknown[]): [string, string] => [
    value,
    `${name} (${formatNumber(length)})`,
  ];
  const options: Options<string> = [
    ['', 'All orders'],
    counted(URGENT, 'Run out first', urgent),
    counted(CHANGED, 'Changed by you', changed),
    ...[...groups].map(([name, group]) => counted(name, name, group)),
  ];
  const choose = (chosen: { find?: string; only?: string }): void =>
    onChange({ ...list, find: chosen.find ?? find, source: chosen.only ?? source, page: 0 });
  const columns: Column<EditedAction>[] = [
    nameColumn(planId),
    [
      'Quantity',
      (action) => <Quantity action={action} onEdit={(quantity) => edit(action, quantity)} />,
      'number quantity',
    ],
    ['Value', ({ value }) => (value === null ? '–' : formatMoney(value))],
    ['Free stock', ({ freeStock }) => formatNumber(freeStock, 9)],
    ['On order', ({ onOrder }) => formatNumber(onOrder, 9)],
    ['Runs out', (one) => (runsOutFirst(one) ? <b class="short">{dayOrDash(one.runsOut)}</b> : dayOrDash(one.runsOut))],
    ['Arrives', ({ due }) => dayOrDash(due)],
  ];
  const rowOf = ({ quantity }: EditedAction): object => (quantity === 0 ? { class: 'left-out' } : {});

  return (
    <Card
      cardRef={card}
      title="Orders"
      hint="Most urgent first. Type another quantity, or 0 to leave an order out."
      actions={<Finder label="Find an order" find={find} only={source} options={options} onChange={choose} />}
      label
    >
      {matches.length < actions.length && (
        <p class="muted" aria-live="polite">
          {formatNumber(matches.length)} of {plural(actions.length, 'order')}{' '}
          {matches.length === 1 ? 'matches' : 'match'}
        </p>
      )}
      {matches.length === 0 ? (
        <Empty title="No order matches">An item that needs no order today is not in this list.</Empty>
      ) : (
        <div class="scroll">
          <table class="cards rules orders">
            <TableHead columns={columns} />
            {[...groupBy(shown, sourceOf)].map(([name, some]) => (
              <tbody key={name}>
                <tr class="source">
                  <th scope="rowgroup" colSpan={columns.length}>
                    <b>
                      {name}
                      {some[0].line !== null && ', in this order'}
                    </b>{' '}
                    <span class="muted">
                      {totalInWords(groups.get(name)?.filter(({ quantity }) => quantity > 0) ?? [])}
                    </span>
                  </th>
                </tr>
                {some.map((action) => (
                  <TableRow key={action.place} row={action} {...{ columns, rowOf }} />
                ))}
              </tbody>
            ))}
          </table>
        </div>
      )}
      <Pager pages={pages} />
    </Card>
  );
}

function Quantity({ action, onEdit }: { action: EditedAction; onEdit(quantity: number): void }): JSX.Element {
  const { quantity, advised, unit } = action;
  const id = useId();
  const [typed, setTyped] = useState<string>();
  const [note, setNote] = useState<string>();
  const take = (text: string): void => {
    const read = readQuantity(text, action);
    setTyped(undefined);
    setNote(read.note);
    if (read.quantity !== undefined) onEdit(read.quantity);
  };
  return (
    <>
      <input
        type="text"
        inputMode="decimal"
        autocomplete="off"
        aria-label={`Quantity of ${itemName(action)}`}
        aria-describedby={id}
        value={typed ?? String(quantity)}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        onChange={({ currentTarget }) => take(currentTarget.value)}
      />
      {unit && <span class="hint"> {unit}</span>}
      <Note id={id} problem={note} />
      {quantity !== advised && (
        <button type="button" class="link hint digest" onClick={() => take(String(advised))}>
          Back to {formatNumber(advised, 12)}
        </button>
      )}
    </>
  );
}
