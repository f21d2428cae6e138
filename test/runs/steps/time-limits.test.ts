// The steps that go through a whole sweep, on the AWS store, with no time for more than one step in a call.
import { expect, test } from 'vitest';
import { finishSweep } from '../../../lib/runs/steps/finish.js';
import { listBatches } from '../../../lib/runs/steps/list-batches.js';
import { batchKey, sweepAddress } from '../../../lib/runs/storage/layout.js';
import { fakeAws } from '../../support/aws/fake-aws.js';
import { NO_TIME, steppedJobs } from '../../support/sweeps/findings.js';
import { smallSweep, steppedSweeps } from '../../support/sweeps/stepped-sweeps.js';

/** Calls again for as long as the state machine would. */
async function retried(step) {
  for (let calls = 1; ; calls++) {
    try {
      return { result: await step(), calls };
    } catch (error) {
      if (error.name !== 'OutOfTimeError') throw error;
    }
  }
}

test('the first step lists the missing and the lost batches over several calls', async () => {
  const { store } = fakeAws();
  const run = await steppedSweeps({ store }).begin(smallSweep, [0, 1, 3]);
  await store.files.delete(batchKey(run.id, 1));
  const { result, calls } = await retried(() => listBatches(store, run, NO_TIME));
  expect(calls).toBeGreaterThan(3);
  expect(JSON.parse(Buffer.from(await store.files.get(result.batchListKey)))).toEqual([1, 2]);
});

test('the last step comes to the same verdict over several calls as in one', async () => {
  const aws = fakeAws();
  const { begin, sweep } = steppedSweeps({ store: aws.store });
  const { counts, findings, warnings } = await sweep();
  const run = await begin(smallSweep, [0, 1, 2, 3]);
  const { result, calls } = await retried(() => finishSweep(aws.store, run, NO_TIME));
  expect(calls).toBeGreaterThan(4);
  expect(result).toMatchObject({ status: 'succeeded', counts, findings, warnings });
  expect([...aws.objects.keys()].filter((key) => key.includes('/work/'))).toEqual([]);
});

test('a large deletion carries on after its caller has gone, and leaves nothing', async () => {
  const aws = fakeAws();
  const jobs = steppedJobs();
  const { store, sweep, sweeps } = steppedSweeps({ store: aws.store, jobs });
  const { id } = await sweep();
  const counts = { total: 50_000, solved: 50_000, failed: 0 };
  await store.records.update(sweepAddress(id), (record) => ({ ...record, counts }));
  const group = { partition: `groups/${id}`, key: '00000000' };
  await store.records.put(group, { formatVersion: 1, totals: { ...counts, finished: 4, computeSeconds: 1 } });
  const gone = AbortSignal.abort();
  for (const _ of [1, 2]) await expect(sweeps.delete(id, { signal: gone })).rejects.toThrow(/abort/);
  expect([jobs.started.length, aws.objects.has(batchKey(id, 0))]).toEqual([1, true]);
  await expect(sweeps.resume(id)).rejects.toThrow(/being deleted/);
  const waiting = sweeps.delete(id);
  expect((await jobs.carryOut(store)).length).toBeGreaterThan(4);
  await waiting;
  expect([[...aws.objects.keys()], [...aws.items.keys()]]).toEqual([[], []]);
});
