import type { Store } from '../../store/store.js';
import type { RowQuery } from '../service.js';
import { openBatches } from '../storage/batch-file.js';
import { type BatchRecord, readableBatches } from '../storage/batch-records.js';
import type { Row, SweepRecord } from '../storage/records.js';
import { advance, type Search } from './best-rows.js';
import { sortRows } from './disk-sort.js';
import { mayMatch } from './filter.js';
import { MAX_PAGE_SIZE } from './page.js';
import { PAGE_BUDGET, Selection } from './selection.js';

/** Every row that a query selects, some at a time, in bounded memory. */
export async function* streamRows(
  store: Store,
  sweep: SweepRecord,
  query: Omit<RowQuery, 'cursor'> = {},
): AsyncIterable<Row[]> {
  const selection = new Selection(store, sweep, query);
  const { order } = selection;
  const { limit = Number.POSITIVE_INFINITY } = query;
  if (limit < 1) return;
  if (!order) yield* firstRows(inIndexOrder(selection), limit);
  else if (limit > MAX_PAGE_SIZE) yield* firstRows(sortRows(inIndexOrder(selection), order), limit);
  else {
    let search: Search = { size: limit, leaders: [], position: { window: 0 } };
    while (search.position) search = await advance(selection, order, search, PAGE_BUDGET);
    if (search.leaders.length > 0) yield await selection.rowsAt(search.leaders.map(([index]) => index));
  }
}

export async function* firstRows(rows: AsyncIterable<Row[]>, limit: number): AsyncIterable<Row[]> {
  let room = limit;
  for await (const some of rows) {
    yield some.length > room ? some.slice(0, room) : some;
    room -= some.length;
    if (room <= 0) return;
  }
}

async function* inIndexOrder(selection: Selection): AsyncIterable<Row[]> {
  const { store, sweep, conditions } = selection;
  async function* worthReading(): AsyncIterable<BatchRecord> {
    for await (const record of readableBatches(store, sweep)) if (mayMatch(conditions, record)) yield record;
  }
  for await (const file of openBatches(store, worthReading())) {
    const rows = await selection.rowsIn(file, await selection.matchesIn(file));
    if (rows.length > 0) yield rows;
  }
}
