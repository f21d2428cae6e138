import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, it, onTestFinished, vi } from 'vitest';
import { scratchFolder, stockrate } from '../../../support/commands/command.js';
import { fakeApi } from '../../../support/commands/fake-api.js';
import { serving } from '../../../support/commands/server.js';
import { plant } from '../../../support/plants/plant.js';

const grid = { base: plant, vary: { arrivalRate: [2, 3, 6], holdingCost: [1, 2, 4] }, batchSize: 4 };
const post = (url, body) => fetch(url, { method: 'POST', body: JSON.stringify(body) });
const get = async (url) => (await fetch(url)).json();

/** Unlike `fetch`, this sends any header and any path as it is given. */
async function raw(url, options) {
  const [response] = await once(request(url, options).end(), 'response');
  return { status: response.statusCode, ...(await json(response)) };
}

it('gives the same output and exit status with --remote as without', async () => {
  const folder = scratchFolder({ 'grid.json': grid, 'plant.json': plant, 'bad.json': { ...plant, arrivalRate: 6 } });
  const { url } = await serving(folder);
  const elsewhere = ['--store', 'unused', '--remote', url];
  const sweep = stockrate(folder, 'sweep', 'grid.json', '--json', ...elsewhere).json();
  expect(sweep).toMatchObject({ status: 'succeeded', counts: { total: 9, solved: 6, failed: 3 } });
  const outputs = [
    [0, 'solve plant.json --json'],
    [0, 'solve plant.json --json --method value-iteration'],
    [0, 'list --json'],
    [0, 'results latest --format csv --where cost>30 --where holdingCost<4 --sort -cost --limit 3'],
    [0, `policy ${sweep.id.slice(0, 4)} 4 --json`],
    [0, 'sensitivity latest --json'],
    [2, 'solve bad.json'],
    [2, 'status nosuchsweep'],
    [2, 'results latest --where costs>1'],
  ].map(([status, line]) => {
    const [local, remote] = [[], elsewhere].map((flags) => stockrate(folder, ...line.split(' '), ...flags));
    expect([line, remote.status, remote.stdout, remote.stderr]).toEqual([line, status, local.stdout, local.stderr]);
    return local.stdout;
  });

  const query = 'where=cost>30&where=holdingCost<4&sort=-cost&limit=3';
  expect(await (await fetch(`${url}/v1/sweeps/latest/export?${query}`)).text()).toBe(outputs[3].replace(/^\ufeff/, ''));
  expect((await fetch(`${url}/v1/sweeps/latest/export?where=costs>1`)).status).toBe(400);
  const { items } = await get(`${url}/v1/sweeps/latest/files`);
  expect(items).toHaveLength(3);
  const stored = readFileSync(join(folder, `.stockrate/results/sweep=${sweep.id}`, items[2].name));
  expect(stored.equals(Buffer.from(await (await fetch(items[2].url)).arrayBuffer()))).toBe(true);
});

it('serves the dashboard to this machine only, and stops cleanly', async () => {
  const folder = scratchFolder();
  const { url, stop } = await serving(folder);
  const { port, hostname } = new URL(url);
  expect(hostname).toBe('127.0.0.1');
  const page = await fetch(url);
  expect(page.headers.get('content-type')).toContain('text/html');
  expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
  expect(await raw(url, { path: '/..%2fcli.cjs' })).toMatchObject({ status: 404 });
  for (const [field, value] of [
    ['Host', `plan.example:${port}`],
    ['Host', `localhost.plan.example:${port}`],
    ['Origin', 'https://plan.example'],
    ['Origin', 'null'],
    ['Origin', 'http://127.0.0.1:1'],
    ['Sec-Fetch-Site', 'cross-site'],
  ]) {
    expect(await raw(`${url}/v1/sweeps`, { headers: { [field]: value } })).toMatchObject({ status: 403, field });
  }
  const own = { host: `localhost:${port}`, origin: `http://localhost:${port}` };
  expect(await raw(`${url}/v1/sweeps`, { headers: own })).toEqual({ status: 200, items: [] });
  const tooLarge = await fetch(`${url}/v1/solve`, { method: 'POST', body: Buffer.alloc(3e6, ' ') });
  expect(await tooLarge.json()).toMatchObject({ status: 413, field: 'body' });

  const second = stockrate(folder, 'serve', '--port', port);
  expect([second.status, second.stderr]).toEqual([1, expect.stringContaining(`Port ${port} is in use`)]);

  await post(`${url}/v1/sweeps`, { base: plant, vary: { holdingCost: { from: 1, to: 9, steps: 500_000 } } });
  expect(await stop('SIGINT')).toBe(0);
  expect(stockrate(folder, 'status', 'latest', '--json').json().status).toBe('failed');
});

it('refuses what is past the limits on a request, within a small heap', async () => {
  vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=96');
  onTestFinished(() => vi.unstubAllEnvs());
  const { url } = await serving(scratchFolder(), '--max-scenarios', '8');
  const repeated = (text, megabytes) => Array(megabytes).fill(gzipSync(Buffer.alloc(2 ** 20, text)));
  for (const [status, pieces] of [
    [413, repeated(' ', 2000)],
    [422, [gzipSync('{"vary":{"unitCost":['), ...repeated('0,', 45), gzipSync('0]}}')]],
    [422, [gzipSync(JSON.stringify(grid))]],
  ]) {
    const init = { method: 'POST', headers: { 'content-encoding': 'gzip' }, body: Buffer.concat(pieces) };
    expect((await fetch(`${url}/v1/sweeps`, init)).status).toBe(status);
  }
  expect(await get(`${url}/v1/sweeps`)).toEqual({ items: [] });
});

it('goes on answering during a heavy solve', async () => {
  const { url } = await serving(scratchFolder());
  let solved = null;
  const heavy = post(`${url}/v1/solve`, { ...plant, maxCustomers: 150, maxStock: 120 }).then(async (response) => {
    solved = await response.json();
  });
  let answers = 0;
  while (!solved) answers += (await get(`${url}/v1/sweeps`)).items.length + 1;
  await heavy;
  expect(solved.grid).toEqual({ maxCustomers: 150, maxStock: 120 });
  expect(answers).toBeGreaterThan(5);
  const refused = await post(`${url}/v1/solve`, { ...plant, maxCustomers: 20_000, maxStock: 30 });
  expect(await refused.json()).toMatchObject({ status: 422, field: 'maxCustomers' });
});

it('with --remote, signs for the browser and lets no credential back to it', async () => {
  const upstream = await fakeApi(({ url, headers }) => {
    if (url === '/prod/v1/inputs') return { status: 403, body: { message: `Bad: ${headers.authorization}` } };
    if (url === '/prod/v1/schedules') return undefined;
    return {
      status: 202,
      headers: { 'content-type': 'application/json', 'x-echo': headers.authorization },
      body: '{}',
    };
  });
  const { url } = await serving(scratchFolder(), '--remote', `${upstream.url}/prod`);
  const headers = { origin: url, cookie: 'a=b', 'idempotency-key': 'k' };
  const started = await fetch(`${url}/v1/sweeps`, { method: 'POST', headers, body: '{"seed":1}' });
  const [seen] = upstream.requests;
  expect([started.status, seen.url, String(seen.body)]).toEqual([202, '/prod/v1/sweeps', '{"seed":1}']);
  expect(seen.headers).toMatchObject({ authorization: expect.stringContaining('=testing/'), 'idempotency-key': 'k' });
  expect([seen.headers.cookie, seen.headers.origin, started.headers.get('x-echo')]).toEqual([
    undefined,
    undefined,
    null,
  ]);
  const refused = await get(`${url}/v1/inputs`);
  expect([refused.code, refused.detail.includes('testing')]).toEqual(['not-authorised', false]);
  expect(await get(`${url}/v1/schedules`)).toMatchObject({ status: 502, code: 'unreachable' });
  expect(await raw(`${url}/v1/sweeps`, { headers: { origin: 'https://plan.example' } })).toMatchObject({ status: 403 });
  expect(upstream.requests).toHaveLength(3);
});

it('with --remote, puts an export together from pages', async () => {
  const origin = await serving(scratchFolder());
  const { url } = await serving(scratchFolder(), '--remote', origin.url);
  await post(`${url}/v1/sweeps`, grid);
  await vi.waitUntil(async () => (await get(`${url}/v1/sweeps/latest`)).status === 'succeeded', { timeout: 60_000 });
  const exportAt = async (root) => (await fetch(`${root}/v1/sweeps/latest/export?format=jsonl`)).text();
  const direct = await exportAt(origin.url);
  expect([direct.trim().split('\n').length, await exportAt(url)]).toEqual([9, direct]);
});
