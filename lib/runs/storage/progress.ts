import type { Store } from '../../store/store.js';
import type { IndexRange } from '../../study/study.js';
import { type BatchRecord, batchesOfGroup, type GroupRecord, recordsFrom, type Totals } from './batch-records.js';
import { batchesIn, indicesIn, partitionOf, type SweepShape } from './layout.js';
import type { SweepRecord } from './records.js';
import { ignoreStoreError, isUnderWay, publicRecord, type StoredSweep } from './stored-sweep.js';

export const MOST_MISSING_RANGES = 20;

/** Adds up finished batches, which must come in order, and notes the gaps between them. */
export class Tally {
  readonly totals: Totals = { finished: 0, solved: 0, failed: 0, computeSeconds: 0 };
  readonly #sweep: SweepShape;
  readonly #gaps: IndexRange[] = [];
  #next = 0;

  constructor(sweep: SweepShape) {
    this.#sweep = sweep;
  }

  addBatch({ batch, solved, failed, computeSeconds }: BatchRecord): void {
    this.addRun(batch, { finished: 1, solved, failed, computeSeconds });
  }

  /** Adds `totals.finished` consecutive batches. */
  addRun(first: number, totals: Totals): void {
    if (first > this.#next && this.#gaps.length < MOST_MISSING_RANGES) this.#gaps.push(this.#gapBefore(first));
    this.#next = first + totals.finished;
    for (const key of Object.keys(this.totals) as (keyof Totals)[]) this.totals[key] += totals[key];
  }

  /** The first few ranges of indices that have no row. */
  get missing(): IndexRange[] {
    const { total } = this.#sweep.batches;
    return [...this.#gaps, ...(this.#next < total ? [this.#gapBefore(total)] : [])].slice(0, MOST_MISSING_RANGES);
  }

  /** The parts of a sweep's record that come from its batches. */
  get progress(): Pick<SweepRecord, 'counts' | 'batches' | 'computeSeconds'> {
    const { finished, solved, failed, computeSeconds } = this.totals;
    return {
      counts: { total: this.#sweep.counts.total, solved, failed },
      batches: { ...this.#sweep.batches, finished },
      computeSeconds: Math.round(computeSeconds * 1e6) / 1e6,
    };
  }

  #gapBefore(batch: number): IndexRange {
    return { start: indicesIn(this.#sweep, this.#next).start, end: indicesIn(this.#sweep, batch - 1).end };
  }
}

/**
 * Counts a sweep's finished batches. A group that is found complete has its totals stored, so only the groups that
 * are still being worked on are read batch by batch. Nothing is ever incremented, so no retry can count twice.
 */
export async function tallyOf(store: Store, sweep: SweepShape): Promise<Tally> {
  const tally = new Tally(sweep);
  for await (const entry of store.records.query<GroupRecord>(
    partitionOf('groups', sweep.id),
    recordsFrom(sweep.id, 0),
  )) {
    const { start, end } = batchesIn(sweep, Number(entry.key));
    if (entry.value.totals) {
      tally.addRun(start, entry.value.totals);
      continue;
    }
    const group = new Tally(sweep);
    for await (const batch of batchesOfGroup(store, sweep.id, Number(entry.key))) {
      group.addBatch(batch);
      tally.addBatch(batch);
    }
    const { totals } = group;
    if (totals.finished === end - start) {
      await store.records.update<GroupRecord>(entry, (record) => ({ ...record, totals })).catch(ignoreStoreError);
    }
  }
  return tally;
}

/** A sweep's record with its counts as they are now. Batches can still arrive after a sweep has been stopped. */
export async function currentRecord(store: Store, sweep: StoredSweep): Promise<SweepRecord> {
  if (sweep.status === 'succeeded') return publicRecord(sweep);
  const tally = await tallyOf(store, sweep);
  return { ...publicRecord(sweep), ...tally.progress, ...(isUnderWay(sweep) ? {} : { missing: tally.missing }) };
}
