import { beforeAll, describe, expect, it, vi } from 'vitest';
import { recordBatchFailure } from '../../lib/runs/steps/batch-failure.js';
import { finishSweep } from '../../lib/runs/steps/finish.js';
import { solveBatch } from '../../lib/runs/steps/solve-batch.js';
import { StoreError } from '../../lib/vocabulary/errors.js';
import { smallSweep, steppedSweeps } from '../support/sweeps/stepped-sweeps.js';

const WHOLE = { status: 'succeeded', counts: { total: 12, solved: 12, failed: 0 }, batches: { finished: 4 } };
const isWrite = (call) => /\.(put|create|update|delete)/.test(call);
const fileOf = (id, batch) => `results/sweep=${id}/batch-0000000${batch}.parquet`;

let undisturbed: unknown[];
beforeAll(async () => {
  const { sweep, rows } = steppedSweeps();
  undisturbed = await rows((await sweep()).id);
});

/** Runs `action` just before the store's next call that matches. */
function once(store, pattern, action) {
  store.before = async (call) => {
    if (!pattern.test(call)) return;
    store.before = async () => {};
    await action();
  };
}

describe('a batch', () => {
  it('that is delivered twice, in turn or at once, counts once', async () => {
    const { begin, store, rows } = steppedSweeps();
    const run = await begin(smallSweep, [0]);
    expect(await solveBatch(store, run, 0)).toBe('repeated');
    await Promise.all([3, 1, 1, 2, 3, 1].map((batch) => solveBatch(store, run, batch)));
    expect(await finishSweep(store, run)).toMatchObject(WHOLE);
    expect(await rows(run.id)).toEqual(undisturbed);
  });

  it('whose worker dies at any one of its writes is not counted until it is tried again', async () => {
    let deaths = 0;
    for (; ; deaths++) {
      const { begin, store, sweeps, rows, complete } = steppedSweeps();
      const run = await begin();
      let writes = 0;
      store.before = async (call) => {
        if (writes > deaths || (isWrite(call) && writes++ === deaths)) throw new Error('died');
      };
      if (await solveBatch(store, run, 1).catch(() => undefined)) break;
      store.before = async () => {};
      expect((await sweeps.get(run.id)).counts.solved).toBe(0);
      expect(await rows(run.id)).toEqual([]);
      expect(await complete()).toMatchObject(WHOLE);
      expect(await rows(run.id)).toEqual(undisturbed);
      expect(store.contents().filter((entry) => entry.startsWith('summaries/'))).toHaveLength(12);
    }
    // The file, three summaries, the group and the record.
    expect(deaths).toBe(6);
  });

  it('that runs out of time keeps what it solved, so that the next try goes on from there', async () => {
    const { begin, store, rows, complete } = steppedSweeps();
    const run = await begin();
    const withTimeForOne = () => {
      const left = [900_000, 100];
      return solveBatch(store, run, 2, { millisecondsLeft: () => left.shift() });
    };
    await expect(solveBatch(store, run, 2, { millisecondsLeft: () => 0 })).rejects.toThrow('after 0 of its 3');
    await expect(withTimeForOne()).rejects.toMatchObject({ name: 'OutOfTimeError' });
    await expect(withTimeForOne()).rejects.toThrow('after 2 of its 3');
    expect(await withTimeForOne()).toBe('solved');
    expect(await complete()).toMatchObject(WHOLE);
    expect(await rows(run.id)).toEqual(undisturbed);
    expect(store.contents().join()).not.toContain('unfinished');
  });

  it('that fails for good fails the sweep, which keeps the rest and resumes only what is missing', async () => {
    const { begin, store, sweeps, runner, plan, complete, rows } = steppedSweeps();
    const run = await begin(smallSweep, [0, 2]);
    await recordBatchFailure(store, run, 1, 'out of memory');
    expect(await finishSweep(store, run)).toMatchObject({
      status: 'failed',
      error: '2 of 4 batches did not finish. Batch 1 failed: out of memory',
      counts: { solved: 6 },
      missing: [
        { start: 3, end: 6 },
        { start: 9, end: 12 },
      ],
    });
    expect(await rows(run.id)).toEqual([...undisturbed.slice(0, 3), ...undisturbed.slice(6, 9)]);
    await sweeps.resume(run.id);
    expect(await plan(runner.started[1])).toEqual([1, 3]);
    const record = await complete();
    expect(record).toMatchObject(WHOLE);
    expect([record.error, record.missing]).toEqual([undefined, undefined]);
    expect(await rows(run.id)).toEqual(undisturbed);
  });
});

describe('a run', () => {
  it('that is cancelled stays cancelled, whatever steps come late', async () => {
    const { begin, store, sweeps, plan, complete, rows } = steppedSweeps();
    const run = await begin(smallSweep, [0]);
    once(store, /files\.get .*study/, () => sweeps.cancel(run.id));
    expect(await solveBatch(store, run, 1)).toBe('stopped');
    expect(await plan(run)).toEqual([]);
    const cancelled = { status: 'cancelled', counts: { solved: 3 }, missing: [{ start: 3, end: 12 }] };
    expect(await finishSweep(store, run, { error: 'aborted' })).toMatchObject(cancelled);
    expect(await sweeps.cancel(run.id)).toMatchObject(cancelled);
    await sweeps.resume(run.id);
    expect(await complete()).toMatchObject(WHOLE);
    expect(await rows(run.id)).toEqual(undisturbed);
    await expect(sweeps.cancel(run.id)).rejects.toThrow('already succeeded');
  });

  it('counts a batch that was being written as it was cancelled', async () => {
    const { begin, store, sweeps } = steppedSweeps();
    const run = await begin();
    once(store, /files\.put results/, () => sweeps.cancel(run.id));
    await solveBatch(store, run, 3);
    expect(await sweeps.get(run.id)).toMatchObject({ counts: { solved: 3 }, missing: [{ start: 0, end: 9 }] });
  });

  it('that is stopped from outside is failed, in a list too, and its workers stop', async () => {
    const { begin, store, sweeps, runner } = steppedSweeps();
    const run = await begin(smallSweep, [0]);
    expect((await sweeps.get(run.id)).status).toBe('running');
    await runner.stop(run);
    expect((await sweeps.list()).items).toMatchObject([{ status: 'failed', missing: [{ start: 3, end: 12 }] }]);
    expect(await solveBatch(store, run, 1)).toBe('stopped');
  });

  it('that has died is failed even in a store that cannot be written', async () => {
    const { begin, store, sweeps, runner } = steppedSweeps();
    const run = await begin(smallSweep, [0, 1, 2, 3]);
    await runner.stop(run);
    store.before = async (call) => {
      if (isWrite(call)) throw new StoreError('read-only');
    };
    expect(await sweeps.get(run.id)).toMatchObject({ status: 'failed', counts: { solved: 12 } });
  });

  it('that never started is queued at first, then failed', async () => {
    const { sweeps, runner } = steppedSweeps();
    runner.start = async () => {};
    const { id, status } = await sweeps.start(smallSweep);
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);
    const later = await sweeps.get(id).finally(() => clock.mockRestore());
    expect([status, later.status]).toEqual(['queued', 'failed']);
  });

  it('cannot touch the attempt that came after it', async () => {
    const { begin, store, sweeps, runner, plan, complete } = steppedSweeps();
    const stale = await begin(smallSweep, [0]);
    await runner.stop(stale);
    await sweeps.resume(stale.id);
    expect(await plan(stale)).toEqual([]);
    expect(await solveBatch(store, stale, 1)).toBe('stopped');
    await recordBatchFailure(store, stale, 1, 'late');
    expect((await finishSweep(store, stale, { error: 'aborted' })).status).toBe('queued');
    expect(store.contents().join()).not.toContain('failures');
    const record = await complete();
    expect(await finishSweep(store, runner.started[1], { error: 'twice' })).toEqual(record);
  });

  it('is resumed once when two ask at once, and not while it is alive', async () => {
    const { begin, sweeps, runner } = steppedSweeps();
    const run = await begin();
    await expect(sweeps.resume(run.id)).rejects.toThrow('still running');
    await sweeps.cancel(run.id);
    const outcomes = await Promise.allSettled([sweeps.resume(run.id), sweeps.resume(run.id)]);
    expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect(runner.started.map(({ attempt }) => attempt)).toEqual([1, 2]);
  });
});

describe('deleting a sweep', () => {
  it.each([/files\.get .*study/, /files\.put results/, /put summaries/, /create groups/, /create batches/])(
    'just before a worker calls %s leaves nothing behind',
    async (moment) => {
      const { begin, store, sweeps } = steppedSweeps();
      const run = await begin();
      once(store, moment, () => sweeps.delete(run.id));
      expect(await solveBatch(store, run, 1)).toBe('stopped');
      await expect(finishSweep(store, run)).rejects.toMatchObject({ code: 'not-found' });
      expect(store.contents()).toEqual([]);
    },
  );

  it('can be repeated when it was cut short, and spares other sweeps', async () => {
    const { sweep, store, sweeps, rows } = steppedSweeps();
    const kept = await sweep();
    const before = store.contents();
    const { id } = await sweep();
    once(store, /deleteAll results/, () => Promise.reject(new Error('killed')));
    await expect(sweeps.delete(id)).rejects.toThrow('killed');
    await expect(sweeps.resume(id)).rejects.toThrow('being deleted');
    await sweeps.delete(id);
    expect(store.contents().sort()).toEqual(before.sort());
    expect(await rows(kept.id)).toEqual(undisturbed);
  });

  it('works on a full disk', async () => {
    const { sweep, store, sweeps } = steppedSweeps();
    const { id } = await sweep();
    store.before = async (call) => {
      const isFull = store.contents().includes(fileOf(id, 0));
      if (isFull && /put|update/.test(call)) throw new StoreError('full', { code: 'store-full' });
    };
    await sweeps.delete(id);
    expect(store.contents()).toEqual([]);
  });
});

describe('a record that is lost from a finished sweep', () => {
  it.each([
    ['batches/ID/0', '00000001'],
    ['batches/ID/0', '00000003'],
    ['groups/ID', '00000000'],
  ])('at %s %s is an error, never fewer rows, and resume mends it', async (partition, key) => {
    const { sweep, store, sweeps, complete, rows } = steppedSweeps();
    const { id } = await sweep();
    await store.records.delete({ partition: partition.replace('ID', id), key });
    await expect(rows(id)).rejects.toThrow(`batch ${Number(key)} of sweep ${id} is missing`);
    await sweeps.resume(id);
    expect(await complete()).toMatchObject(WHOLE);
    expect(await rows(id)).toEqual(undisturbed);
  });
});

describe('a batch file', () => {
  const faults = {
    truncated: (files, key, bytes) => files.put(key, bytes.subarray(0, 100)),
    missing: (files, key) => files.delete(key),
    damaged: (files, key, bytes) => files.put(key, bytes.with(40, bytes[40] ^ 1)),
  };

  it.each(Object.keys(faults))('that is %s is named, and resume solves it again', async (fault) => {
    const { sweep, store, sweeps, runner, plan, complete, rows } = steppedSweeps();
    const { id } = await sweep();
    await faults[fault](store.files, fileOf(id, 2), await store.files.get(fileOf(id, 2)));
    await expect(rows(id)).rejects.toThrow(`${fileOf(id, 2)} in the store is ${fault}. Run "stockrate resume ${id}"`);
    expect(await rows(id, { where: ['index<6'] })).toEqual(undisturbed.slice(0, 6));
    await sweeps.resume(id);
    expect(await plan(runner.started[1])).toEqual([2]);
    expect((await sweeps.get(id)).counts.solved).toBe(9);
    expect(await complete()).toMatchObject(WHOLE);
    expect(await rows(id)).toEqual(undisturbed);
  });

  it('that is lost before the end keeps the sweep from succeeding', async () => {
    const { begin, store } = steppedSweeps();
    const run = await begin(smallSweep, [0, 1, 2, 3]);
    await store.files.delete(fileOf(run.id, 1));
    expect(await finishSweep(store, run)).toMatchObject({ status: 'failed', missing: [{ start: 3, end: 6 }] });
  });
});
