import { openBatches } from '../storage/batch-file.js';
import { type BatchRecord, readableBatches } from '../storage/batch-records.js';
import { indicesIn } from '../storage/layout.js';
import { mayMatch } from './filter.js';
import type { Order, Place } from './order.js';
import type { Budget, Selection } from './selection.js';

/** How far a search has come: the first batch of its window of records, and the last batch that it read there. */
export interface SearchPosition {
  window: number;
  last?: number;
}

/** A search for the first `size` rows of an order that come after a place. */
export interface Search {
  size: number;
  after?: Place;
  /** The best so far, in order. */
  leaders: Place[];
  /** Undefined once the leaders are final. */
  position?: SearchPosition;
}

interface Candidate {
  record: BatchRecord;
  first?: Place;
}

/**
 * Takes a search one step on, within a budget. Files are read in the order of their best possible row, so the step
 * ends as soon as the next file cannot improve on the leaders: after a file or two where the column follows the index.
 */
export async function advance(selection: Selection, order: Order, search: Search, budget: Budget): Promise<Search> {
  const { size, after, position = { window: 0 } } = search;
  const { candidates, nextWindow } = await candidatesIn(selection, order, search, position.window, budget);
  const from = candidates.findIndex(({ record }) => record.batch === position.last) + 1;
  const to = Math.min(candidates.length, from + selection.filesWithin(budget));
  let leaders = search.leaders;
  const improves = (place?: Place): boolean =>
    !place || leaders.length < size || order.compare(place, leaders[size - 1]) < 0;
  function* worthReading(): Iterable<BatchRecord> {
    for (let at = from; at < to && improves(candidates[at].first); at++) yield candidates[at].record;
  }

  for await (const file of openBatches(selection.store, worthReading())) {
    const { start } = indicesIn(selection.sweep, file.record.batch);
    const cells = (await file.read([order.column.name]))[order.column.name];
    const known = new Set(search.leaders.map(([index]) => index));
    const entrants = (await selection.matchesIn(file))
      .map((index): Place => [index, cells[index - start]])
      .filter((place) => improves(place) && !known.has(place[0]) && (!after || order.compare(place, after) > 0));
    if (entrants.length > 0) leaders = leaders.concat(entrants).sort(order.compare).slice(0, size);
  }

  if (to < candidates.length && improves(candidates[to].first)) {
    return { size, after, leaders, position: { window: position.window, last: candidates[to - 1].record.batch } };
  }
  return { size, after, leaders, position: nextWindow === undefined ? undefined : { window: nextWindow } };
}

/** The batches in a window that may hold a wanted row, the most promising first. */
async function candidatesIn(
  { store, sweep, conditions }: Selection,
  order: Order,
  { after }: Search,
  window: number,
  budget: Budget,
): Promise<{ candidates: Candidate[]; nextWindow?: number }> {
  const unbounded: Candidate[] = [];
  const bounded: Required<Candidate>[] = [];
  let nextWindow: number | undefined;
  for await (const record of readableBatches(store, sweep, window)) {
    if (record.batch >= window + budget.records) {
      nextWindow = record.batch;
      break;
    }
    if (!mayMatch(conditions, record)) continue;
    const bounds = order.boundsOf(sweep, record);
    if (!bounds) unbounded.push({ record });
    else if (!after || order.compare(bounds.last, after) > 0) bounded.push({ record, first: bounds.first });
  }
  return { candidates: [...unbounded, ...bounded.sort((a, b) => order.compare(a.first, b.first))], nextWindow };
}
