import type { Store } from '../../store/store.js';
import type { Study } from '../../study/study.js';
import type { Warning } from '../../vocabulary/errors.js';
import { formatNumber, plural } from '../../wording/numbers.js';
import type { Work } from '../jobs/work.js';
import { finishedBatches } from '../storage/batch-records.js';
import { batchOf } from '../storage/layout.js';
import { type ColumnBlock, scanColumns } from '../storage/read-rows.js';
import type { SweepRecord } from '../storage/records.js';
import { loadStudy } from '../storage/stored-sweep.js';

/** As much as one pass reads in about a second, from a disk or from S3. */
const QUICK = { rows: 20_000, batches: 100 };

/**
 * Something that is worked out from a whole sweep and then kept. To add a kind, write one of these, list it in
 * `JOB_ACTIONS`, and ask for it with `findingOf`. Parameters and answers are JSON, and parameters are small.
 */
export interface Finding<Parameters, Answer> {
  /** Lower-case letters. */
  name: string;
  /** Raise it when answers or the states of stages change, so that those which are stored are not used. */
  edition: number;
  /** Refuses bad parameters, before any work is started. */
  check?(sweep: SweepRecord, parameters: Parameters): void;
  /** Whether it can be made within the request. The default is `isSmall`. */
  isQuick?(sweep: SweepRecord, parameters: Parameters): boolean;
  /** It is run from its start in each call, so all that takes long goes through `scan` or `work`. */
  make(source: Source, parameters: Parameters): Promise<Answer>;
}

/** A sweep as it stood when the work began. Batches that have finished since are not part of it. */
export interface Source {
  store: Store;
  sweep: SweepRecord;
  study: Study;
  /** How many rows every pass sees. */
  rows: number;
  work: Work;
  /** One pass over some columns, in index order, as a stage of the work. `add` changes the state in place. */
  scan<State>(
    name: string,
    columns: string[],
    initial: () => State,
    add: (state: State, block: ColumnBlock) => void | Promise<void>,
  ): Promise<State>;
}

export function isSmall({ counts, batches }: SweepRecord): boolean {
  return counts.solved + counts.failed <= QUICK.rows && batches.finished <= QUICK.batches;
}

export async function openSource(store: Store, current: SweepRecord, work: Work): Promise<Source> {
  const { id, batches, counts } = current;
  const isWhole = current.status === 'succeeded';
  const { sweep, rows, present } = await work.stage(
    'listing the batches',
    () => ({
      sweep: current,
      rows: isWhole ? counts.total : 0,
      present: new Uint8Array(isWhole ? 0 : batches.total),
      next: 0,
    }),
    async function* (state) {
      if (isWhole) return;
      for await (const { batch, solved, failed } of finishedBatches(store, current, state.next)) {
        state.present[batch] = 1;
        state.rows += solved + failed;
        state.next = batch + 1;
        yield { done: state.next, total: batches.total };
      }
    },
  );
  const scan: Source['scan'] = async (name, columns, initial, add) => {
    const pass = await work.stage(
      name,
      () => ({ state: initial(), next: 0, done: 0 }),
      async function* (pass) {
        if (pass.done === rows) return;
        for await (const block of scanColumns(store, id, columns, pass.next)) {
          const batch = batchOf(current, block.start);
          if (!isWhole && !present[batch]) continue;
          await add(pass.state, block);
          pass.next = batch + 1;
          pass.done += block.length;
          yield { done: pass.done, total: rows };
          if (pass.done === rows) return;
        }
      },
    );
    return pass.state;
  };
  return { store, sweep, study: await loadStudy(store, id), rows, work, scan };
}

/** Batches finish in order of index, so the `rows` that an unfinished sweep has are no fair sample of it. */
export function unfinishedWarnings({ counts: { total } }: SweepRecord, rows: number): Warning[] {
  if (rows === total) return [];
  const message = `${formatNumber(total - rows)} of ${plural(total, 'scenario')} have no result yet, and the answer may not hold for them. Let the sweep finish, or resume it.`;
  return [{ code: 'missing-scenarios', message }];
}
