import * as z from 'zod';
import type { Store } from '../../store/store.js';
import { InputError } from '../../vocabulary/errors.js';
import type { RowQuery } from '../service.js';
import { openBatches } from '../storage/batch-file.js';
import { type BatchRecord, readableBatches } from '../storage/batch-records.js';
import { batchOf, indicesIn } from '../storage/layout.js';
import type { Page, Row, SweepRecord } from '../storage/records.js';
import { advance } from './best-rows.js';
import { badCursor, Cursors } from './cursor.js';
import { mayMatch } from './filter.js';
import type { Order, Place } from './order.js';
import { type Budget, PAGE_BUDGET, Selection } from './selection.js';

export const DEFAULT_PAGE_SIZE = 100;
export const MAX_PAGE_SIZE = 5000;
/** A sorted search that needs several requests carries its leaders in the cursor, which has room for this many. */
const MOST_CARRIED = 101;
const LONGEST_CARRIED_BYTES = 26;

const count = z.int().min(0).max(1e9);
/** A place without its value stands for long text, which is read again from the row. */
const carriedPlace = z.union([z.tuple([count, z.union([z.number(), z.string(), z.null()])]), z.tuple([count])]);
const sortedPosition = z.object({
  after: carriedPlace.optional(),
  search: z
    .object({
      size: z.int().min(2).max(MOST_CARRIED),
      leaders: z.array(carriedPlace).max(MOST_CARRIED),
      position: z.object({ window: count, last: count.optional() }),
    })
    .optional(),
});
type CarriedPlace = z.output<typeof carriedPlace>;

/** A page's size. One that is too large is cut down, since a page may always be short. */
export function pageSize(limit = DEFAULT_PAGE_SIZE): number {
  if (Number.isInteger(limit) && limit >= 1) return Math.min(limit, MAX_PAGE_SIZE);
  throw new InputError({ key: 'limit', message: `limit must be a whole number, 1 or more, but is ${limit}.` });
}

/** One page of a sweep's rows. When the budget runs out the page is short, or empty, and its cursor goes on. */
export function readPage(store: Store, sweep: SweepRecord, query: RowQuery, budget = PAGE_BUDGET): Promise<Page<Row>> {
  const selection = new Selection(store, sweep, query);
  return selection.order
    ? sortedPage(selection, selection.order, query, budget)
    : indexedPage(selection, query, budget);
}

async function indexedPage(selection: Selection, query: RowQuery, budget: Budget): Promise<Page<Row>> {
  const { store, sweep, conditions } = selection;
  const cursors = new Cursors([sweep.id, conditions], count);
  const size = pageSize(query.limit);
  const from = cursors.read(query.cursor) ?? 0;
  let unread: number | undefined;
  async function* worthReading(): AsyncIterable<BatchRecord> {
    let [records, files] = [budget.records, selection.filesWithin(budget)];
    for await (const record of readableBatches(store, sweep, batchOf(sweep, from))) {
      if (records-- === 0 || files === 0) {
        unread = indicesIn(sweep, record.batch).start;
        return;
      }
      if (!mayMatch(conditions, record)) continue;
      files--;
      yield record;
    }
  }

  const items: Row[] = [];
  for await (const file of openBatches(store, worthReading())) {
    const matches = (await selection.matchesIn(file)).filter((index) => index >= from);
    const room = size - items.length;
    items.push(...(await selection.rowsIn(file, matches.slice(0, room))));
    if (matches.length > room) return { items, cursor: cursors.write(matches[room]) };
  }
  return unread === undefined ? { items } : { items, cursor: cursors.write(unread) };
}

async function sortedPage(selection: Selection, order: Order, query: RowQuery, budget: Budget): Promise<Page<Row>> {
  const cursors = new Cursors([selection.sweep.id, selection.conditions, query.sort], sortedPosition);
  const { after, search: earlier } = cursors.read(query.cursor) ?? {};
  // One leader more than the page holds tells whether another page follows.
  const size = Math.min(pageSize(query.limit) + 1, earlier?.size ?? Number.POSITIVE_INFINITY);
  const { leaders, position } = await advance(
    selection,
    order,
    {
      size,
      after: after && (await restore(selection, order, [after]))[0],
      leaders: await restore(selection, order, earlier?.leaders.slice(0, size) ?? []),
      position: earlier?.position,
    },
    budget,
  );
  if (position) {
    const search = { size: Math.min(size, MOST_CARRIED), leaders: leaders.slice(0, MOST_CARRIED).map(carry), position };
    return { items: [], cursor: cursors.write({ after, search }) };
  }
  const shown = leaders.slice(0, size - 1);
  const items = await selection.rowsAt(shown.map(([index]) => index));
  return leaders.length < size ? { items } : { items, cursor: cursors.write({ after: carry(shown[size - 2]) }) };
}

function carry(place: Place): CarriedPlace {
  return Buffer.byteLength(JSON.stringify(place[1])) > LONGEST_CARRIED_BYTES ? [place[0]] : place;
}

async function restore(selection: Selection, { column }: Order, places: CarriedPlace[]): Promise<Place[]> {
  const rows = await selection.rowsAt(places.flatMap((place) => (place.length === 1 ? place : [])));
  return places.map((place) => {
    const value = place.length === 2 ? place[1] : rows.find(({ index }) => index === place[0])?.[column.name];
    if (value === undefined || (value !== null && (typeof value === 'string') !== (column.type === 'text'))) {
      throw badCursor();
    }
    return [place[0], value];
  });
}
