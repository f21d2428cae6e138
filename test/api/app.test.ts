import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { createApi } from '../../lib/api/app.js';
import { problemSchema } from '../../lib/api/problem.js';
import { ROUTES } from '../../lib/api/routes.js';
import { PLANT_COST, plant } from '../support/plants/plant.js';
import { steppedServices } from '../support/sweeps/services.js';
import { smallPlant } from '../support/sweeps/stepped-sweeps.js';

const MEGABYTE = 2 ** 20;
const grid = { base: plant, vary: { arrivalRate: [2, 3, 6], holdingCost: [1, 2, 4] } };

function api(options) {
  const setup = steppedServices();
  const app = createApi(setup.services, options);
  const call = (line, body, headers) => {
    const [method, path] = line.split(' ');
    const sent = body?.constructor === Object ? JSON.stringify(body) : body;
    return app.request(path, { method, body: sent, headers, duplex: 'half' });
  };
  return { ...setup, call, json: async (...args) => (await call(...args)).json() };
}

async function problemIn(response) {
  expect(response.headers.get('content-type')).toBe('application/problem+json');
  const problem = problemSchema.parse(await response.json());
  expect(problem.status).toBe(response.status);
  return problem;
}

it('answers every route with the status and the shape that the OpenAPI document gives', async () => {
  const { call, work } = api();
  const unvisited = new Set(ROUTES);
  async function visit(line, values = {}, body = undefined) {
    const route = ROUTES.find(({ method, path }) => `${method} ${path}` === line.split('?')[0]);
    unvisited.delete(route);
    const response = await call(
      line.replace(/{(\w+)}/g, (_, name) => values[name] ?? 'latest'),
      body,
    );
    expect([line, response.status]).toEqual([line, route.status ?? 200]);
    if (!route.answer?.parse) return response;
    const answer = await response.json();
    // Parsing drops what the schema leaves out, so this also finds what is sent but not described.
    expect(route.answer.parse(answer)).toEqual(answer);
    return answer;
  }
  expect((await visit('POST /v1/solve', {}, plant)).cost).toBeCloseTo(PLANT_COST, 4);
  expect((await visit('POST /v1/estimates', {}, grid)).scenarios).toBe(9);
  await visit('POST /v1/sweeps', {}, grid);
  expect((await visit('POST /v1/sweeps/{id}/cancel')).status).toBe('cancelled');
  await visit('POST /v1/sweeps/{id}/resume');
  await work();
  expect((await visit('GET /v1/sweeps/{id}')).counts).toEqual({ total: 9, solved: 6, failed: 3 });
  expect((await visit('GET /v1/sweeps/{id}/results/{index}/policy', { index: 4 })).cost).toBeCloseTo(PLANT_COST, 4);
  for (const part of ['results', 'export', 'sensitivity', 'overview']) await visit(`GET /v1/sweeps/{id}/${part}`);
  expect((await visit('GET /v1/sweeps/{id}/discover?where=status=failed&peel=0.1')).marked).toBe(3);
  const [file] = (await visit('GET /v1/sweeps/{id}/files')).items;
  expect((await (await visit('GET /v1/sweeps/{id}/files/{name}', file)).bytes()).length).toBe(file.size);
  await visit('GET /v1/sweeps');
  await visit('DELETE /v1/sweeps/{id}');
  const small = await visit('POST /v1/sweeps', {}, { base: smallPlant, vary: { holdingCost: [1, 8] } });
  await work();
  expect((await visit('GET /v1/sweeps/{id}/robust?by=worst', small)).regret.worst).toBeGreaterThan(0);

  const [input, weekly] = [{ name: 'd.csv' }, { name: 'w' }];
  for (const rate of [2, 3]) {
    await visit('PUT /v1/inputs/{name}', input, `sku,arrivalRate\nA,${rate}\nB${rate},1\nC,x\n`);
    await visit('POST /v1/schedules', {}, { ...weekly, cron: '@weekly', input: 'd.csv', sweep: { base: plant } });
    await visit('POST /v1/schedules/{name}/runs', weekly);
    await work();
  }
  expect(await visit('GET /v1/sweeps/{id}/policy?label=B3')).toMatchObject({ index: 1, label: 'B3' });
  expect((await visit('GET /v1/schedules/{name}/runs/{run}/changes', weekly)).items).toHaveLength(4);
  for (const part of ['', '/{name}', '/{name}/runs', '/{name}/runs/{run}'])
    await visit(`GET /v1/schedules${part}`, weekly);
  await visit('DELETE /v1/schedules/{name}', weekly);
  for (const line of ['GET /v1/inputs/{name}/details', 'POST /v1/inputs/{name}/undo']) await visit(line, input);
  for (const line of ['GET /v1/inputs', 'GET /v1/inputs/{name}', 'DELETE /v1/inputs/{name}']) await visit(line, input);
  const sales = { fileName: 'sales.csv', base64: btoa('date,sku,qty\n2027-01-04,A,2\n2027-01-05,A,4\n') };
  expect((await visit('POST /v1/forecast', {}, { log: sales, horizon: 2 })).dates).toHaveLength(2);
  expect((await visit('POST /v1/fit', {}, 'date,sku,qty\n2027-01-04,A,2\n2027-01-05,A,4\n')).items).toHaveLength(1);
  await call('PUT /v1/inputs/orders.csv', 'date,sku,qty\n2027-01-04,A,2\n2027-01-05,A,4\n2027-01-06,A,3\n');
  const line = { maxRate: 20, holdingCost: 0.1, setupCost: 5, minFillRate: 0.9 };
  await visit('POST /v1/sweeps', {}, { log: 'orders.csv', base: line, backtest: '2027-01-06' });
  await work();
  expect((await visit('GET /v1/sweeps/{id}/plan')).backtest.days).toBe(1);
  const [{ label, min, max }] = (await visit('GET /v1/sweeps/{id}/plan/items')).items;
  expect((await visit('GET /v1/sweeps/{id}/plan/items/{index}', { index: 0 })).history.quantity).toEqual([2, 4, 3]);
  expect(await (await visit('GET /v1/sweeps/{id}/rules')).json()).toMatchObject([{ label, min, max }]);
  expect((await visit('GET /v1/sweeps/{id}/rules/check')).odoo.leftOut.count).toBe(0);
  await visit('POST /v1/sweeps', {}, { log: 'orders.csv', base: { ...line, unitCost: 1 } });
  await work();
  const stock = { fileName: 'stock.csv', base64: btoa('sku,onHand\nA,0\n') };
  expect((await visit('POST /v1/sweeps/{id}/today', {}, { stock, date: '2027-01-07' })).actions).toHaveLength(1);
  expect((await visit('GET /v1/sweeps/{id}/plan/curve')).plan.overallFillRate).toBeGreaterThanOrEqual(0.9);
  const shop = { name: 'shop' };
  await call('PUT /v1/inputs/stock.csv', 'sku,onHand\nA,0\n');
  const sweep = { log: 'orders.csv', base: line };
  await visit('POST /v1/schedules', {}, { ...shop, cron: '@weekly', sweep, stock: 'stock.csv' });
  await visit('POST /v1/schedules/{name}/runs', shop);
  await work();
  for (const part of ['rules', 'rules/check', 'scores']) await visit(`GET /v1/schedules/{name}/${part}`, shop);
  expect((await visit('GET /v1/schedules/{name}/orders', shop)).actions).toHaveLength(1);
  await visit('GET /v1/deployment');
  await visit('GET /v1/openapi.json');
  expect([...unvisited]).toEqual([]);
});

it('describes the routes with the rules that check them', async () => {
  const document = await api().json('GET /v1/openapi.json');
  const { paths, components } = document;
  for (const { method, path } of ROUTES) expect(paths[path]).toHaveProperty(method.toLowerCase());
  const solve = paths['/v1/solve'].post.requestBody.content['application/json'].schema;
  expect(solve).toEqual({ $ref: '#/components/schemas/Scenario' });
  expect(components.schemas.Scenario).toMatchObject({
    required: ['arrivalRate', 'holdingCost'],
    additionalProperties: false,
    properties: { maxStock: { type: 'integer', minimum: 1 } },
  });
  const limit = paths['/v1/sweeps'].get.parameters.find(({ name }) => name === 'limit');
  expect(limit).toMatchObject({ in: 'query', required: false, schema: { type: 'integer', minimum: 1 } });
  const [, index] = paths['/v1/sweeps/{id}/results/{index}/policy'].get.parameters;
  expect(index).toMatchObject({ in: 'path', required: true, schema: { type: 'integer' } });
  for (const [, name] of JSON.stringify(document).matchAll(/"#\/components\/schemas\/(\w+)"/g)) {
    expect(components.schemas).toHaveProperty(name);
  }
});

it('answers each bad request with a problem document that names the field', async () => {
  const { call, work } = api();
  await call('POST /v1/sweeps', grid);
  await work();
  const cases = [
    [400, 'holdingCost', 'POST /v1/solve', { ...plant, holdingCost: -1 }],
    [400, 'arivalRate', 'POST /v1/solve', { ...plant, arivalRate: 1 }],
    [422, 'arrivalRate', 'POST /v1/solve', { ...plant, arrivalRate: 6 }],
    [400, 'method', 'POST /v1/solve?method=guess', plant],
    [400, 'body', 'POST /v1/solve', '{"arrivalRate": 3,'],
    [400, 'body', 'POST /v1/solve', 'null'],
    [400, 'body', 'POST /v1/solve', '[]'],
    [400, 'body', 'POST /v1/sweeps'],
    [422, 'body', 'POST /v1/sweeps', '['.repeat(100_000)],
    [400, 'body', 'POST /v1/sweeps', 'plain', { 'content-encoding': 'gzip' }],
    [415, 'Content-Encoding', 'POST /v1/sweeps', grid, { 'content-encoding': 'br' }],
    [400, 'Idempotency-Key', 'POST /v1/sweeps', grid, { 'idempotency-key': 'k'.repeat(256) }],
    [
      400,
      'vary.holdingCost.steps',
      'POST /v1/sweeps',
      { ...grid, vary: { holdingCost: { from: 1, to: 2, steps: 0 } } },
    ],
    [400, 'base', 'POST /v1/sweeps', { ...grid, base: 'absent.yaml' }],
    [404, 'id', 'GET /v1/sweeps/nosuchsweep'],
    [404, 'id', 'GET /v1/sweeps/%E0%A4%A'],
    [400, 'limit', 'GET /v1/sweeps?limit=0'],
    [400, 'limit', 'GET /v1/sweeps/latest/results?limit=ten'],
    [400, 'where', 'GET /v1/sweeps/latest/results?where=costs>1'],
    [400, 'wher', 'GET /v1/sweeps/latest/results?wher=cost>1'],
    [400, 'sort', 'GET /v1/sweeps/latest/results?sort=cost&sort=index'],
    [400, 'cursor', 'GET /v1/sweeps/latest/results?cursor=made-up'],
    [400, 'cursor', 'GET /v1/schedules?cursor=%20'],
    [400, 'full', 'GET /v1/sweeps/latest?full=1'],
    [400, 'index', 'GET /v1/sweeps/latest/results/1.5/policy'],
    [404, 'index', 'GET /v1/sweeps/latest/results/9/policy'],
    [400, 'format', 'GET /v1/sweeps/latest/export?format=xls'],
    [400, 'name', 'PUT /v1/inputs/a%20b', 'x'],
    [404, 'name', 'GET /v1/inputs/absent'],
    [400, 'cron', 'POST /v1/schedules', { name: 'w', cron: 'often', sweep: grid }],
    [404, 'name', 'POST /v1/schedules/absent/runs'],
    [400, 'tick', 'POST /v1/schedules/absent/runs', { tick: 'Monday' }],
    [404, 'path', 'GET /v1/nothing'],
    [405, 'method', 'PATCH /v1/sweeps'],
  ];
  for (const [status, field, ...request] of cases) {
    expect([request[0], await problemIn(await call(...request))]).toMatchObject([request[0], { status, field }]);
  }
  expect((await call('PATCH /v1/sweeps')).headers.get('allow')).toBe('POST, GET');
  expect((await (await call('GET /v1/sweeps')).json()).items).toHaveLength(1);
});

it('takes YAML, a byte-order mark, a trailing slash and empty parameters', async () => {
  const { json, work } = api();
  const yaml = Object.entries(plant).map(([key, value]) => `${key}: ${value}\n`);
  const solved = await json('POST /v1/solve', yaml.join(''), { 'content-type': 'application/yaml' });
  expect(await json('POST /v1/solve', `\ufeff${JSON.stringify(plant)}`)).toEqual(solved);
  await json('POST /v1/sweeps/', grid);
  await work();
  expect((await json('GET /v1/sweeps/latest/results?where=&sort=&limit=&cursor=')).items).toHaveLength(9);
});

it('starts one sweep for a repeated Idempotency-Key, and refuses the key with another body', async () => {
  const { call, json } = api();
  const key = { 'idempotency-key': 'order-17' };
  const [first, second] = await Promise.all([json('POST /v1/sweeps', grid, key), json('POST /v1/sweeps', grid, key)]);
  expect(second.id).toBe(first.id);
  const problem = await problemIn(await call('POST /v1/sweeps', { ...grid, seed: 2 }, key));
  expect(problem).toMatchObject({ status: 409, field: 'Idempotency-Key' });
  expect((await json('GET /v1/sweeps')).items).toHaveLength(1);
});

it('reads no path that a request names', async () => {
  const { call, store, folder, work } = api();
  await store.files.put('private.json', new TextEncoder().encode(JSON.stringify(plant)));
  for (const path of [`${folder}/private.json`, '../private.json']) {
    for (const spec of [{ ...grid, base: path }, { table: path }]) {
      expect((await problemIn(await call('POST /v1/sweeps', spec))).detail).toContain('no stored input');
    }
    expect((await call(`GET /v1/inputs/${encodeURIComponent(path)}`)).status).toBe(400);
  }
  await call('POST /v1/sweeps', grid);
  await work();
  expect((await call('GET /v1/sweeps/latest/files/..%2F..%2Fprivate.json')).status).toBe(404);
});

it('tells the log of an unexpected failure, and not the caller', async () => {
  const onError = vi.fn();
  const { call, sweeps } = api({ onError });
  const error = new Error('a secret');
  vi.spyOn(sweeps, 'list').mockRejectedValue(error);
  const problem = await problemIn(await call('GET /v1/sweeps'));
  expect([problem.status, problem.detail.includes('secret'), onError.mock.calls[0][0]]).toEqual([500, false, error]);
});

describe("within the gateway's limits", () => {
  it.each([
    ['time', { maxCustomers: 600, maxStock: 400 }],
    ['size', { maxCustomers: 20_000, maxStock: 30 }],
  ])('refuses a solve for its %s, and points to a sweep', async (_, caps) => {
    const problem = await problemIn(await api().call('POST /v1/solve', { ...plant, ...caps }));
    expect(problem).toMatchObject({
      status: 422,
      field: 'maxCustomers',
      detail: expect.stringContaining('/v1/sweeps'),
    });
  });

  it('stops reading an endless body at the limit', async () => {
    let sent = 0;
    const endless = new ReadableStream({
      pull(controller) {
        sent += 65_536;
        controller.enqueue(new Uint8Array(65_536));
      },
    });
    expect(await problemIn(await api().call('PUT /v1/inputs/big', endless))).toMatchObject({ status: 413 });
    expect(sent).toBeLessThan(4.5 * MEGABYTE);
  });

  it('passes a large input packed in both directions, but not one that unpacks past the limit', async () => {
    const { call, json } = api();
    const gzip = { 'content-encoding': 'gzip' };
    const table = Buffer.alloc(5 * MEGABYTE, 'A,3\n');
    expect(await json('PUT /v1/inputs/big', gzipSync(table), gzip)).toEqual({ name: 'big', size: table.length });
    const back = await call('GET /v1/inputs/big', undefined, { 'accept-encoding': 'gzip' });
    expect(gunzipSync(await back.arrayBuffer()).equals(table)).toBe(true);
    expect((await call('GET /v1/inputs/big')).status).toBe(422);
    const thousandMegabytes = Buffer.concat(Array(1000).fill(gzipSync(Buffer.alloc(MEGABYTE))));
    const problem = await problemIn(await call('PUT /v1/inputs/big', thousandMegabytes, gzip));
    expect(problem).toMatchObject({ status: 413, detail: expect.stringContaining('32 MB') });
  });

  it('shortens a page that would not fit, and refuses an export that would not', async () => {
    const { call, work } = api({ maxWireBytes: 1000 });
    await call('POST /v1/sweeps', grid);
    await work();
    const indices = [];
    for (let cursor = ''; cursor !== undefined; ) {
      const text = await (await call(`GET /v1/sweeps/latest/results?cursor=${cursor}`)).text();
      expect(text.length).toBeLessThanOrEqual(1000);
      indices.push(...JSON.parse(text).items.map(({ index }) => index));
      cursor = JSON.parse(text).cursor;
    }
    expect(indices).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
    expect((await problemIn(await call('GET /v1/sweeps/latest/export'))).detail).toContain('/files');
  });
});
