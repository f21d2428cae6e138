import { afterEach, expect, test, vi } from 'vitest';
import { createApi } from '../../lib/api/app.js';
import { createClient } from '../../lib/api/client.js';
import { failJob, PATIENCE_MS } from '../../lib/runs/jobs/claims.js';
import { steppedJobs } from '../support/sweeps/findings.js';
import { memoryStore } from '../support/sweeps/memory-store.js';
import { steppedServices } from '../support/sweeps/services.js';
import { smallPlant } from '../support/sweeps/stepped-sweeps.js';

afterEach(() => vi.useRealTimers());

/** An API on a sweep of this many batches. Its jobs are no sooner started than they have taken a while. */
async function apiOn(steps) {
  const jobs = steppedJobs();
  const start = async (job) => {
    await jobs.start(job);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + PATIENCE_MS });
  };
  const { services, store, work } = steppedServices({ store: memoryStore(), jobs: { start } });
  await services.sweeps.start({ base: smallPlant, batchSize: 1, vary: { holdingCost: { from: 1, to: 9, steps } } });
  const [{ id }] = await work();
  const api = createApi(services, { onError: () => {} });
  const client = createClient({ url: 'http://localhost', fetch: async (url, init) => api.request(url, init) });
  return { id, api, client, jobs, store };
}

test('a small sweep is answered at once', async () => {
  const { api, jobs } = await apiOn(5);
  for (const name of ['sensitivity', 'overview'])
    expect((await api.request(`/v1/sweeps/latest/${name}`)).status).toBe(200);
  expect(jobs.started).toEqual([]);
});

test('a large one gets 202 and a place to ask again, then its failure, then a new try', async () => {
  const { id, api, jobs, store } = await apiOn(101);
  const url = `/v1/sweeps/${id}/overview`;
  const response = await api.request('/v1/sweeps/latest/overview');
  expect([response.status, response.headers.get('location'), response.headers.get('retry-after')]).toEqual([
    202,
    url,
    '1',
  ]);
  expect(await response.json()).toMatchObject({ status: 'working', url, progress: { id, kind: 'overview' } });
  await failJob(store, jobs.started[0], { code: 'crashed', message: 'it crashed' });
  expect(await (await api.request(url)).json()).toMatchObject({ status: 500, code: 'job-failed' });
  expect(await (await api.request(`${url}?retry=true`)).json()).toMatchObject({ status: 'working', url });
  await jobs.carryOut(store, {});
  expect(await (await api.request(url)).json()).toMatchObject({ counts: { solved: 101 } });
});

test('the client waits with progress, reports a failure once, and tries again when called again', async () => {
  const { client, jobs, store } = await apiOn(101);
  const crash = () => failJob(store, jobs.started[0], { code: 'crashed', message: 'it crashed' });
  await expect(client.sensitivity('latest', { onProgress: crash })).rejects.toThrow(/it crashed\. To try again/);
  const onProgress = vi.fn().mockImplementationOnce(() => jobs.carryOut(store, {}));
  expect((await client.sensitivity('latest', { onProgress })).method).toBe('main-effects');
  expect([jobs.started.length, onProgress.mock.calls[0][0].kind]).toEqual([2, 'sensitivity']);
});
