import { DynamoDBClient, GetItemCommand } from '@aws-sdk/client-dynamodb';
import { parquetReadObjects } from 'hyparquet';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/commands/command.js';
import { PLANT_COST, plant } from '../support/plants/plant.js';
import { command, PATIENTLY, useStack } from './stack.js';

const stack = useStack({ concurrency: 3, maxScenarios: 5_000 });
const post = (path, body, headers = {}) =>
  stack.request(path, { method: 'POST', body, headers: { 'content-type': 'application/json', ...headers } });
const linesOf = ({ stdout }) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Runs a sweep file to its end here and on the stack, and gives what a command then says about each. */
async function bothWays(files, file, ...options) {
  const folder = scratchFolder(files);
  const both = async (...args) => {
    const outcomes = [await command(folder, ...args), await stack.remote(folder, ...args)];
    for (const { status, stderr } of outcomes) expect(status, stderr).toBe(0);
    return outcomes;
  };
  const [here, there] = await both('sweep', file, '--json', ...options);
  expect(there.json()).toMatchObject({ status: 'succeeded', counts: here.json().counts });
  return both;
}

describe('a sweep of 2,100 scenarios', () => {
  // An arrival rate of 5 or more is unstable, so the last 100 are refused.
  const arrivalRate = [...Array.from({ length: 40 }, (_, at) => (21 + at) / 20), 5, 6];
  const spec = { base: plant, batchSize: 150, vary: { arrivalRate, holdingCost: { from: 2, to: 6.9, steps: 50 } } };
  let sweep = null;
  let rows = null;

  beforeAll(async () => {
    const reply = await post('/v1/sweeps', JSON.stringify(spec));
    expect(reply.status).toBe(202);
    sweep = await stack.ended((await reply.json()).id);
    rows = await stack.rows(sweep.id);
  });

  it('goes through the real state machine, and records its compute time', async () => {
    expect(sweep).toMatchObject({ status: 'succeeded', counts: { total: 2100, solved: 2000, failed: 100 } });
    expect(sweep.computeSeconds).toBeGreaterThan(0);
    const status = async () => (await stack.executions.call('DescribeExecution', `${sweep.id}_1`)).status;
    await expect.poll(status, PATIENTLY).toBe('SUCCEEDED');
    expect(stack.logged('Batch done').map(({ sweepId }) => sweepId)).toEqual(Array(14).fill(sweep.id));
  });

  it("gives, page by page, a local run's rows", async () => {
    const folder = scratchFolder({ 'sweep.json': spec });
    await command(folder, 'sweep', 'sweep.json');
    expect(rows).toEqual(linesOf(await command(folder, 'results', 'latest', '--format', 'jsonl')));
    expect(rows.map(({ index }) => index)).toEqual([...Array(2100).keys()]);
    expect(rows[1950]).toMatchObject({ arrivalRate: 3, holdingCost: 2, cost: expect.closeTo(PLANT_COST, 4) });
  });

  it('filters and sorts', async () => {
    const wanted = rows.filter(({ fillRate, cost }) => fillRate >= 0.95 && cost < 60).sort((a, b) => b.cost - a.cost);
    expect(wanted.length).toBeGreaterThan(10);
    expect(await stack.rows(sweep.id, { where: ['fillRate>=0.95', 'cost<60'], sort: '-cost' })).toEqual(wanted);
  });

  it('keeps each summary in DynamoDB, where any program can read it', async () => {
    const Key = { pk: { S: `summaries/${sweep.id}/14` }, sk: { S: '00001950' } };
    const { Item } = await new DynamoDBClient(stack.moto.connection).send(
      new GetItemCommand({ TableName: stack.table, Key }),
    );
    expect(Item).toMatchObject({
      cost: { N: String(rows[1950].cost) },
      status: { S: 'solved' },
      arrivalRate: { N: '3' },
    });
  });

  it('keeps its policies in Parquet files, and links to them', async () => {
    const { items } = await stack.api.sweeps.files(sweep.id);
    expect(items).toHaveLength(14);
    const file = await (await fetch(items[13].url)).arrayBuffer();
    const { thresholds } = await stack.api.sweeps.policy(sweep.id, 1950);
    const stored = (await parquetReadObjects({ file }))[0];
    expect(stored).toMatchObject({ index: 1950, cost: rows[1950].cost, baseStock: thresholds[0] });
  });

  it('answers the other commands, and leaves nothing when deleted', async () => {
    const remote = (...args) => stack.remote(scratchFolder(), ...args);
    expect((await remote('list', '--json')).json()).toMatchObject([{ id: sweep.id }]);
    expect((await remote('status', sweep.id.slice(0, 6), '--json')).json()).toEqual(sweep);
    expect((await remote('policy', 'latest', '1950', '--json')).json().cost).toBe(rows[1950].cost);
    expect((await remote('report', 'latest', '--output', 'report.html')).status).toBe(0);
    expect((await remote('delete', sweep.id)).status).toBe(0);
    expect((await remote('status', sweep.id)).status).toBe(2);
    const left = (await stack.contents()).filter((name) => name.includes(sweep.id));
    expect(left).toEqual([]);
  });
});

it('makes one call for each scenario with batchSize 1', async () => {
  const { id } = await stack.api.sweeps.start({ base: plant, batchSize: 1, vary: { holdingCost: [1, 2, 3, 4, 5] } });
  expect((await stack.ended(id)).counts.solved).toBe(5);
  await expect.poll(() => stack.logged('Batch done').filter(({ sweepId }) => sweepId === id)).toHaveLength(5);
});

it('solves a table as a local run does', async () => {
  const items = 'SKU;Arrival rate;Note\r\n00123;2,5;größe\r\n=1+1;3;\r\nbad;many;\r\n';
  const both = await bothWays({ 'items.csv': items, 'plant.json': plant }, 'items.csv', '--base', 'plant.json');
  const [here, there] = (await both('results', 'latest', '--format', 'jsonl')).map(linesOf);
  expect(there).toEqual(here);
  expect(there).toMatchObject([
    { label: '00123' },
    { label: '=1+1', cost: expect.closeTo(PLANT_COST, 4) },
    { status: 'failed' },
  ]);
});

it('finds the Sobol indices and the regret that a local run finds', async () => {
  const vary = { arrivalRate: { from: 2, to: 3.5 }, holdingCost: { from: 1, to: 3 } };
  const spec = { base: plant, design: 'sobol', samples: 64, seed: 1, regret: true, batchSize: 50, vary };
  const both = await bothWays({ 'sobol.json': spec }, 'sobol.json');
  const [here, there] = (await both('sensitivity', 'latest', '--json')).map((outcome) => outcome.json());
  expect(there.outputs).toEqual(here.outputs);
  expect(there.regret).toEqual(here.regret);
  expect(there.outputs.cost.total.arrivalRate.value).toBeGreaterThan(there.outputs.cost.total.holdingCost.value);
});

it("finds the box and the one rule that a local run finds, from a table's stored rows", async () => {
  const lines = Array.from({ length: 40 }, (_, at) => `A${at},${1 + at / 16},${1 + (at % 4)},3,6`);
  const files = {
    'plant.json': plant,
    'items.csv': ['sku,arrivalRate,holdingCost,maxCustomers,maxStock', ...lines].join('\n'),
  };
  const both = await bothWays(files, 'items.csv', '--base', 'plant.json');
  const answersTo = async (...words) =>
    (await both(...words, '--json')).map((outcome) => ({ ...outcome.json(), id: '' }));
  const boxes = await answersTo('discover', 'latest', '--where', 'throughput>2', '--where', 'cost>0', '--peel', '0.1');
  expect(boxes[1]).toEqual(boxes[0]);
  expect(Object.keys(boxes[1].box.limits)).toEqual(['arrivalRate']);
  const rules = await answersTo('robust', 'latest', '--by', 'worst');
  expect(rules[1]).toEqual(rules[0]);
  expect(stack.logged('Job stepped')).toContainEqual(expect.objectContaining({ job: 'robust', status: 'done' }));
});

it('solves one scenario in the request', async () => {
  expect((await (await post('/v1/solve', JSON.stringify(plant))).json()).cost).toBeCloseTo(PLANT_COST, 4);
});

it("prices a dry run, and refuses a sweep over the stack's cap, without writing anything", async () => {
  const grid = (steps) => ({ base: plant, vary: { holdingCost: { from: 1, to: 2, steps } } });
  const folder = scratchFolder({ 'fits.json': grid(5_000), 'typo.json': grid(5_001) });
  const before = await stack.contents();
  const estimate = (await stack.remote(folder, 'sweep', 'fits.json', '--dry-run', '--json')).json();
  expect(estimate.scenarios).toBe(5_000);
  expect(estimate.dollars.total).toBeGreaterThan(0);
  expect(await stack.remote(folder, 'sweep', 'typo.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('5,000'),
  });
  expect(await stack.contents()).toEqual(before);
});

it.each([
  ['/v1/solve', { ...plant, arrivalRate: -1 }, 'arrivalRate'],
  ['/v1/sweeps', { base: plant, vary: { holdingCots: [1] } }, 'holdingCots'],
  ['/v1/sweeps/nothing/cancel', {}, 'nothing'],
  ['/v1/sweep', {}, '/v1/sweep'],
])('answers a bad request to %s with a problem document that names the fault', async (path, body, fault) => {
  const reply = await post(path, JSON.stringify(body));
  expect(Math.floor(reply.status / 100)).toBe(4);
  expect(reply.headers.get('content-type')).toContain('application/problem+json');
  expect((await reply.json()).detail).toContain(fault);
});

it('lets no unsigned request through', async () => {
  for (const path of ['/v1/sweeps', '/v1/openapi.json', '/anything'])
    expect((await fetch(stack.url + path)).status).toBe(403);
});

it('notices a call that the template does not allow', async () => {
  const api = [...stack.callers.values()].find(({ name }) => name === 'api');
  const { statements } = api;
  api.statements = statements.filter(({ Action }) => Action !== 'dynamodb:Query');
  const { status } = await stack.request('/v1/sweeps', { method: 'GET' });
  api.statements = statements;
  expect(status).toBeGreaterThanOrEqual(500);
  expect(stack.takeDenied()).toMatchObject([{ caller: 'api', action: 'dynamodb:Query' }]);
});
