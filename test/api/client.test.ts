import { randomBytes } from 'node:crypto';
import { afterEach, expect, it, vi } from 'vitest';
import { createApi } from '../../lib/api/app.js';
import { MAX_ATTEMPTS } from '../../lib/api/client/transport.js';
import { apiRoot, createClient } from '../../lib/api/client.js';
import { errorFrom, problemOf } from '../../lib/api/problem.js';
import * as errors from '../../lib/vocabulary/errors.js';
import { plant } from '../support/plants/plant.js';
import { steppedServices } from '../support/sweeps/services.js';
import { smallPlant } from '../support/sweeps/stepped-sweeps.js';

const url = 'http://127.0.0.1:9';
const grid = { base: plant, vary: { holdingCost: [1, 2, 4] } };

afterEach(() => vi.restoreAllMocks());

/** Makes the client's pauses instant, and returns their lengths. */
function skipPauses() {
  const pauses = [];
  const { setTimeout } = globalThis;
  vi.spyOn(globalThis, 'setTimeout').mockImplementation((then, ms) => setTimeout(then, 0, pauses.push(ms)));
  return pauses;
}

/** A client of the real API. `network` stands between them. */
function connected(network = (_, send) => send()) {
  const setup = steppedServices();
  const app = createApi(setup.services);
  return {
    ...setup,
    client: createClient({ url, fetch: async (to, init) => network(init, () => app.request(to, init)) }),
  };
}

function answering(...responses) {
  const fetch = vi.fn(async () => (responses.length > 1 ? responses.shift() : responses[0])());
  return { fetch, client: createClient({ url, fetch }) };
}

const gateway = (status, headers) => () => Response.json({ message: 'From the gateway' }, { status, headers });

it('turns each problem document back into the error that it came from', () => {
  const problem = { key: 'arrivalRate', message: 'is wrong.' };
  const { InputError, ScenarioError, UnstableError, LimitError, NotFoundError } = errors;
  for (const error of [
    new InputError([problem, { key: '', message: 'and so is the whole.' }]),
    ...[ScenarioError, UnstableError, LimitError, NotFoundError].map((Kind) => new Kind(problem)),
    new errors.ConflictError('is running'),
    new errors.SolverError('not-certified', 'did not close'),
    new errors.StoreError('is full', { code: 'store-full' }),
  ]) {
    const back = errorFrom(JSON.parse(JSON.stringify(problemOf(error))));
    expect([back.constructor, back.message, { ...back }]).toEqual([error.constructor, error.message, { ...error }]);
  }
});

it('tries again after throttling, a failure or a lost connection, and heeds Retry-After', async () => {
  const pauses = skipPauses();
  const lost = () => Promise.reject(new TypeError('fetch failed'));
  const { client } = answering(gateway(503), lost, gateway(429, { 'retry-after': '3' }), () =>
    Response.json({ items: [] }),
  );
  expect(await client.sweeps.list()).toEqual({ items: [] });
  expect(pauses).toEqual([expect.any(Number), expect.any(Number), 3000]);
});

it.each([
  [500, MAX_ATTEMPTS, 'RemoteError', 'answered 500'],
  [429, MAX_ATTEMPTS, 'RemoteError', 'busy'],
  [403, 1, 'RemoteError', 'execute-api:Invoke'],
  [404, 1, 'RemoteError', 'URL of a stockrate API'],
  [302, 1, 'RemoteError', 'URL of a stockrate API'],
  [413, 1, 'LimitError', 'Split the table'],
])("gives up on the gateway's %i after %i tries", async (status, tries, name, words) => {
  skipPauses();
  const { client, fetch } = answering(gateway(status));
  await expect(client.sweeps.start(grid)).rejects.toMatchObject({ name, message: expect.stringContaining(words) });
  expect(fetch).toHaveBeenCalledTimes(tries);
});

it('says so when the answer is a web page', async () => {
  await expect(answering(() => new Response('<html>')).client.sweeps.list()).rejects.toThrow(
    'did not answer with JSON',
  );
});

it('does each thing once although every first answer is lost', async () => {
  skipPauses();
  let writes = 0;
  const { client, sweeps, schedules } = connected(async ({ method }, send) => {
    const response = await send();
    return method !== 'GET' && writes++ % 2 === 0 ? gateway(504)() : response;
  });
  const older = await client.sweeps.start(grid);
  await client.sweeps.start(grid);
  expect((await client.sweeps.cancel('latest')).status).toBe('cancelled');
  expect((await client.sweeps.resume('latest')).status).toMatch(/queued|running/);
  await client.sweeps.delete('latest');
  expect((await sweeps.list()).items.map(({ id }) => id)).toEqual([older.id]);
  await client.schedules.create({ name: 'w', cron: '@daily', sweep: grid });
  await client.schedules.run('w', { force: true });
  expect((await schedules.history('w')).items).toHaveLength(1);
});

it('follows empty pages, and stops at the limit', async () => {
  const page = (items, cursor) => () => Response.json({ items, cursor });
  const { client, fetch } = answering(
    () => Response.json({ id: 'abc' }),
    page([], 'p'),
    page([1, 2], 'q'),
    page([3], 'r'),
  );
  const rows = [];
  for await (const some of client.sweeps.rows('latest', { limit: 3, where: ['a>1', 'b<2'] })) rows.push(...some);
  expect(rows).toEqual([1, 2, 3]);
  expect(fetch.mock.lastCall[0]).toBe(`${url}/v1/sweeps/abc/results?where=a%3E1&where=b%3C2&cursor=q&limit=1`);
});

it("gets a table larger than the gateway's limit through, and is told plainly of one that does not pack", async () => {
  const { client } = connected();
  const rows = Array.from({ length: 3000 }, (_, k) => `${k},3,${'a note '.repeat(250)}\n`);
  const base64 = Buffer.from(`sku,arrivalRate,note\n${rows.join('')}`).toString('base64');
  expect(base64.length).toBeGreaterThan(6e6);
  expect((await client.sweeps.estimate({ base: smallPlant, table: { fileName: 'big.csv', base64 } })).scenarios).toBe(
    3000,
  );
  const refusal = await client.inputs.put('big.xlsx', randomBytes(4.3e6)).catch((error) => error);
  expect(refusal).toMatchObject({ name: 'LimitError', message: expect.stringMatching(/4 MB\. Split the table/) });
});

it('keeps an odd ID from naming another route', async () => {
  const { client } = connected();
  for (const id of ['', '..', '../inputs', 'a?b#c'])
    await expect(client.sweeps.get(id)).rejects.toMatchObject({ key: 'id' });
});

it('takes a URL as people paste it', () => {
  expect(apiRoot('https://api.example/prod/v1/')).toBe('https://api.example/prod');
  expect(apiRoot(' http://127.0.0.1:4747/#/sweeps')).toBe('http://127.0.0.1:4747');
  for (const text of ['', 'localhost:4747', 'file:///tmp']) expect(() => apiRoot(text)).toThrow('--remote must be');
});

it('refuses, unsent, a query that would not fit the 10,240 bytes of an HTTP API; and so does the server', async () => {
  const { client, fetch } = answering(() => Response.json({ items: [] }));
  const where = Array.from({ length: 32 }, (_, at) => `label~${String(at).padEnd(990, 'x')}`);
  await expect(client.sweeps.results('latest', { where })).rejects.toMatchObject({
    code: 'limit-exceeded',
    key: 'where',
  });
  expect(fetch).not.toHaveBeenCalled();
  const query = new URLSearchParams(where.slice(0, 3).map((condition) => ['where', condition]));
  const response = await createApi(steppedServices().services).request(`/v1/sweeps/latest/results?${query}`);
  expect([response.status, (await response.json()).detail]).toEqual([422, expect.stringContaining('allows 2048')]);

  await client.sweeps.results('latest', { where: where.slice(0, 2), cursor: 'c'.repeat(5600), limit: 5000 });
  expect(fetch.mock.calls[0][0].length + 2500).toBeLessThan(10_240);
});
