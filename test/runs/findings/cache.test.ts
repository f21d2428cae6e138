import { afterEach, describe, expect, test, vi } from 'vitest';
import { JOB_ACTIONS, prepareAnalyses } from '../../../lib/api/jobs.js';
import { actionOf, FRESH_MS, findingOf, lookFor } from '../../../lib/runs/findings/cache.js';
import { OVERVIEW } from '../../../lib/runs/findings/overview.js';
import { SENSITIVITY } from '../../../lib/runs/findings/sensitivity.js';
import { SILENCE_MS } from '../../../lib/runs/jobs/claims.js';
import { stepJob } from '../../../lib/runs/jobs/step.js';
import { solveBatch } from '../../../lib/runs/steps/solve-batch.js';
import { batchKey, findingKey, sweepFolder, workFolder } from '../../../lib/runs/storage/layout.js';
import { StoreError } from '../../../lib/vocabulary/errors.js';
import { NO_TIME, steppedJobs } from '../../support/sweeps/findings.js';
import { collect, smallPlant, smallSweep, steppedSweeps, tableSweep } from '../../support/sweeps/stepped-sweeps.js';

afterEach(() => vi.useRealTimers());

const slow = (finding) => ({ ...finding, isQuick: () => false });
const later = (milliseconds) => vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + milliseconds });
const reads = (spy) => spy.mock.calls.map(([key]) => key).filter((key) => key.startsWith('results/'));

function withJobs() {
  const jobs = steppedJobs();
  const setup = steppedSweeps({ jobs });
  const look = (id, finding = SENSITIVITY, retry = false) =>
    lookFor({ ...setup, jobs }, slow(finding), id, null, retry);
  return { ...setup, jobs, look };
}

const vary = { arrivalRate: { from: 1, to: 4, steps: 4 }, holdingCost: { from: -1, to: 8, steps: 4 } };
const SPECS = {
  ...Object.fromEntries(
    ['grid', 'one-at-a-time', 'latin-hypercube', 'sobol', 'morris'].map((design) => [
      design,
      { base: smallPlant, design, vary, samples: 16, regret: true, batchSize: 5 },
    ]),
  ),
  table: tableSweep('sku,arrivalRate\nA,1\nB,x\nC,3\nD,2\n', { batchSize: 1, regret: true }),
};

describe.each([SENSITIVITY, OVERVIEW])('$name, cut short after every batch,', (finding) => {
  test.each(Object.keys(SPECS))('is the same as in one go, for a %s', async (design) => {
    const { store, sweep, jobs, look } = withJobs();
    const { id, batches } = await sweep(SPECS[design]);
    const inOneGo = await findingOf({ store }, finding, id, null);
    await store.files.delete(findingKey(id, finding.name));
    const get = vi.spyOn(store.files, 'get');
    expect(await look(id, finding)).toMatchObject({ progress: { id, kind: finding.name } });
    expect(reads(get)).toEqual([]);
    expect((await jobs.carryOut(store)).length).toBeGreaterThan(batches.total);
    expect(reads(get)).toHaveLength(batches.total);
    expect(await look(id, finding)).toEqual({ answer: inOneGo });
    expect(await collect(store.files.list(workFolder(id, finding.name)))).toEqual([]);
  });
});

test('equal requests share one job, and one computation where there are no jobs', async () => {
  const { store, sweep, jobs, look } = withJobs();
  const { id } = await sweep();
  await Promise.all([1, 2, 3, 4].map(() => look(id)));
  expect(jobs.started).toHaveLength(1);
  const get = vi.spyOn(store.files, 'get');
  await Promise.all([1, 2, 3, 4].map(() => findingOf({ store }, OVERVIEW, id, null)));
  expect(reads(get)).toHaveLength(4);
});

test('every pass of a finding with parameters sees the rows that there were at its start', async () => {
  const SUMS = {
    name: 'sums',
    edition: 1,
    isQuick: () => false,
    async make({ scan }, { column }) {
      const pass = (name) => scan(name, [column], Array, (all, { columns }) => void all.push(...columns[column]));
      return [await pass('first'), await pass('second')];
    },
  };
  const { store, begin, jobs } = withJobs();
  const run = await begin(smallSweep, [0, 2]);
  const look = (column) => lookFor({ store, jobs }, SUMS, run.id, { column });
  const actions = { sums: actionOf(SUMS) };
  await look('cost');
  await look('index');
  for (let calls = 0; calls < 3; calls++) await stepJob(store, actions, jobs.started[1], NO_TIME);
  await solveBatch(store, run, 1);
  await jobs.carryOut(store, NO_TIME, actions);
  expect((await look('index')).answer).toEqual(Array(2).fill([0, 1, 2, 6, 7, 8]));
  expect(await look('cost')).toHaveProperty('progress');
  later(FRESH_MS);
  expect(await look('index')).toHaveProperty('progress');
});

test("a cancelled sweep's analysis is kept until the sweep is resumed", async () => {
  const { store, begin, sweeps, complete, jobs, look } = withJobs();
  const { id } = await begin(smallSweep, [0, 1]);
  await sweeps.cancel(id);
  await look(id);
  await jobs.carryOut(store);
  later(10 * FRESH_MS);
  expect((await look(id)).answer.counts.missing).toBe(6);
  await sweeps.resume(id);
  await complete();
  await look(id);
  await jobs.carryOut(store);
  expect((await look(id)).answer.counts.missing).toBe(0);
});

test('a failure is shown to every reader until one asks for another try', async () => {
  const { store, sweep, jobs, look } = withJobs();
  const { id } = await sweep();
  const bytes = await store.files.get(batchKey(id, 2));
  await store.files.delete(batchKey(id, 2));
  await look(id);
  expect((await jobs.carryOut(store)).at(-1)).toBe('failed');
  await store.files.put(batchKey(id, 2), bytes);
  const failure = { code: 'job-failed', message: expect.stringMatching(/batch-00000002.* is missing.*retry=true/) };
  for (const _ of [1, 2]) await expect(look(id)).rejects.toMatchObject(failure);
  await look(id, SENSITIVITY, true);
  await jobs.carryOut(store);
  expect((await look(id)).answer.counts.solved).toBe(12);
});

test('a silent job is taken over from its checkpoint, but not for ever', async () => {
  const { store, sweep, jobs, look } = withJobs();
  const { id } = await sweep();
  await look(id);
  await stepJob(store, JOB_ACTIONS, jobs.started[0], NO_TIME);
  expect((await look(id)).progress).toMatchObject({ stage: 'reading the rows', done: 3, total: 12 });
  for (const _ of [1, 2]) await (later(SILENCE_MS) && look(id));
  expect(await stepJob(store, JOB_ACTIONS, jobs.started[0])).toBe('stopped');
  later(SILENCE_MS);
  await expect(look(id)).rejects.toThrow(/stopped 3 times/);
  await look(id, SENSITIVITY, true);
  const get = vi.spyOn(store.files, 'get');
  await jobs.carryOut(store, {});
  expect(reads(get)).toHaveLength(3);
});

test('a damaged checkpoint starts the work afresh', async () => {
  const { store, sweep, jobs, look } = withJobs();
  const { id } = await sweep();
  await look(id);
  await stepJob(store, JOB_ACTIONS, jobs.started[0], NO_TIME);
  await store.files.put(`${workFolder(id, 'sensitivity')}checkpoint`, Buffer.from('half'));
  await jobs.carryOut(store);
  expect((await look(id)).answer.counts.solved).toBe(12);
});

test('a job leaves nothing of a sweep that is deleted under it', async () => {
  const { store, sweep, sweeps, jobs, look } = withJobs();
  const { id } = await sweep();
  await look(id);
  const put = store.files.put.bind(store.files);
  vi.spyOn(store.files, 'put').mockImplementationOnce((...args) => sweeps.delete(id).then(() => put(...args)));
  await jobs.carryOut(store);
  expect(await collect(store.files.list(sweepFolder(id)))).toEqual([]);
});

test('the reader of a read-only store does the work itself', async () => {
  const { store, sweep, look } = withJobs();
  const { id } = await sweep();
  const refusal = new StoreError('read-only', { code: 'store-read-only' });
  vi.spyOn(store.records, 'create').mockRejectedValue(refusal);
  vi.spyOn(store.files, 'put').mockRejectedValue(refusal);
  expect((await look(id)).answer.counts.solved).toBe(12);
});

test('an analysis that cannot be made at the end of a sweep is reported', async () => {
  const { store, sweep, jobs } = withJobs();
  const { id } = await sweep();
  await store.files.delete(batchKey(id, 0));
  const errors = [];
  await prepareAnalyses({ store, jobs }, id, (error) => void errors.push(error.code));
  expect(errors).toEqual(['damaged-file', 'damaged-file']);
});
