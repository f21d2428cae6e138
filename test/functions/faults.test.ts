// The deployed handlers, on the AWS store and runner, with faults between them and AWS.
import { beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { sourceOf } from '../../functions/wiring/settings.js';
import { ACCESS } from '../../infra/access.js';
import { awsError, fakeAws, STATE_MACHINE } from '../support/aws/fake-aws.js';
import { plant } from '../support/plants/plant.js';

const spec = { base: plant, batchSize: 4, vary: { holdingCost: { from: 1, to: 12, steps: 12 } } };
const EVERY_INDEX = [...Array(12).keys()];
const handlers = {};
let aws = null;

beforeAll(async () => {
  const settings = {
    BUCKET: 'bucket',
    TABLE: 'table',
    STATE_MACHINE,
    CONCURRENCY: '4',
    MAX_SCENARIOS: '100',
    EVENT_BUS: 'default',
    SCHEDULE_GROUP: 'group',
    SCHEDULE_TARGET: 'target',
    SCHEDULE_ROLE: 'role',
    SCHEDULE_DEAD_LETTERS: 'queue',
  };
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(`STOCKRATE_${name}`, value);
  vi.stubEnv('POWERTOOLS_LOG_LEVEL', 'SILENT');
  vi.resetModules();
  for (const name of ['api', 'plan', 'solve', 'finish', 'recompute']) {
    handlers[name] = (await import(/* @vite-ignore */ `../../${sourceOf(name)}`)).handler;
  }
});

beforeEach(() => {
  aws = fakeAws();
});

const call = (name, event, left = () => 900_000) => handlers[name](event, { getRemainingTimeInMillis: left });
const solve = (run, batch, left) => call('solve', { run, batch }, left);

async function request(method, url, body, headers = {}) {
  const [rawPath, rawQueryString = ''] = url.split('?');
  const requestContext = { domainName: 'localhost', http: { method, path: rawPath } };
  const event = {
    version: '2.0',
    rawPath,
    rawQueryString,
    headers,
    requestContext,
    body: body && JSON.stringify(body),
  };
  const reply = await call('api', event);
  return { statusCode: reply.statusCode, ...JSON.parse(reply.body || '{}') };
}

/** Plans the latest execution, and gives the batches that its Map would be handed. */
async function planned() {
  const { run } = JSON.parse([...aws.executions.values()].at(-1).input);
  const { batchListKey } = await call('plan', { run });
  return { run, batches: JSON.parse(new TextDecoder().decode(aws.objects.get(batchListKey))) };
}

async function started(sweep = spec) {
  const { statusCode, detail } = await request('POST', '/v1/sweeps', sweep);
  expect(statusCode, detail).toBe(202);
  return (await planned()).run;
}

async function resumed() {
  expect((await request('POST', '/v1/sweeps/latest/resume')).status).toBe('queued');
  return planned();
}

async function finished(run, batches) {
  for (const batch of batches) await solve(run, batch);
  return (await call('finish', { run })).status;
}

const sweep = () => request('GET', '/v1/sweeps/latest');
const rows = async () => (await request('GET', '/v1/sweeps/latest/results')).items;
const summaries = () => [...aws.items.values()].filter(({ pk }) => pk.S.startsWith('summaries/'));

async function expectOneRowEach() {
  expect(await sweep()).toMatchObject({ status: 'succeeded', counts: { total: 12, solved: 12, failed: 0 } });
  expect((await rows()).map(({ index }) => index)).toEqual(EVERY_INDEX);
  expect(
    summaries()
      .map(({ index }) => Number(index.N))
      .sort((a, b) => a - b),
  ).toEqual(EVERY_INDEX);
}

it('counts a batch once when it is delivered twice, at once or later', async () => {
  const run = await started();
  await Promise.all([solve(run, 1), solve(run, 1)]);
  expect((await sweep()).counts.solved).toBe(4);
  await finished(run, [0, 1, 2, 2]);
  await expectOneRowEach();
});

it("spreads a batch's summaries over partitions", async () => {
  await finished(await started(), [0, 1, 2]);
  expect(new Set(summaries().map(({ pk }) => pk.S)).size).toBe(12);
});

it('does not count a batch whose worker died between S3 and DynamoDB, and completes it on a retry', async () => {
  const run = await started();
  aws.fault = (operation) => (operation === 'BatchWriteItem' ? Promise.reject(awsError('Killed')) : undefined);
  await expect(solve(run, 0)).rejects.toThrow('Killed');
  aws.fault = () => undefined;
  expect([...aws.objects.keys()].filter((key) => key.startsWith('results/'))).toHaveLength(1);
  expect((await sweep()).counts.solved).toBe(0);
  expect(await rows()).toEqual([]);
  await finished(run, [0, 1, 2]);
  await expectOneRowEach();
});

it('ends with one row each whichever call of a batch is throttled', async () => {
  const calls = async (work) => {
    const before = aws.calls.length;
    await work();
    return aws.calls.length - before;
  };
  const first = await started();
  const count = await calls(() => solve(first, 0));
  expect(count).toBeGreaterThan(5);
  for (let nth = 1; nth <= count; nth++) {
    aws.items.clear();
    const run = await started();
    const at = aws.calls.length + nth;
    aws.fault = () => (aws.calls.length === at ? Promise.reject(awsError('ThrottlingException')) : undefined);
    // The state machine retries by this name.
    await expect(solve(run, 0)).rejects.toMatchObject({ name: 'StoreError' });
    await finished(run, [0, 1, 2]);
    await expectOneRowEach();
  }
});

it('writes every summary when DynamoDB takes one item at a time', async () => {
  const run = await started();
  aws.fault = (operation, { RequestItems }) => {
    if (operation !== 'BatchWriteItem' || RequestItems.table.length === 1) return undefined;
    const [{ PutRequest }, ...table] = RequestItems.table;
    aws.items.set(JSON.stringify([PutRequest.Item.pk.S, PutRequest.Item.sk.S]), PutRequest.Item);
    return { UnprocessedItems: { table } };
  };
  await finished(run, [0, 1, 2]);
  await expectOneRowEach();
});

it('fails a sweep whose batch ran out of time for good, keeps the rest, and resumes only what is missing', async () => {
  const run = await started();
  const left = [900_000, 900_000];
  const error = await solve(run, 1, () => left.pop() ?? 1_000).catch((thrown) => thrown);
  expect(error.name).toBe('OutOfTimeError');
  await call('solve', {
    run,
    batch: 1,
    failure: { Error: error.name, Cause: JSON.stringify({ errorMessage: error.message }) },
  });
  expect(await finished(run, [0, 2])).toBe('failed');
  expect(await sweep()).toMatchObject({
    missing: [{ start: 4, end: 8 }],
    error: expect.stringContaining('ran out of time'),
  });
  expect(await rows()).toHaveLength(8);

  const again = await resumed();
  expect(again).toEqual({ run: { id: run.id, attempt: 2 }, batches: [1] });
  await finished(again.run, again.batches);
  await expectOneRowEach();
});

it("stops the execution on cancel, and ignores the Map's children that go on", async () => {
  const run = await started();
  await solve(run, 0);
  await request('POST', '/v1/sweeps/latest/cancel');
  expect(aws.executions.get(`${run.id}_1`).status).toBe('ABORTED');
  await solve(run, 1);
  await call('finish', { detail: { name: `${run.id}_1`, status: 'ABORTED' } });
  expect(await sweep()).toMatchObject({ status: 'cancelled', missing: [{ start: 4, end: 12 }] });

  const again = await resumed();
  await call('finish', { detail: { name: `${run.id}_1`, status: 'ABORTED' } });
  await finished(again.run, again.batches);
  await expectOneRowEach();
});

describe.each([
  ['ABORTED', 'stopped from outside'],
  ['TIMED_OUT', 'timed out'],
])('an execution that is %s', (status, reason) => {
  async function interrupted() {
    const run = await started();
    await solve(run, 2);
    aws.executions.get(`${run.id}_1`).status = status;
    return run;
  }

  it('fails its sweep when the event arrives', async () => {
    await call('finish', { detail: { name: `${(await interrupted()).id}_1`, status } });
    expect(await sweep()).toMatchObject({ status: 'failed', error: expect.stringContaining(reason) });
  });

  it('fails its sweep at the next look when the event is lost', async () => {
    await interrupted();
    expect(await sweep()).toMatchObject({ status: 'failed', missing: [{ start: 0, end: 8 }] });
    expect((await resumed()).batches).toEqual([0, 1]);
  });
});

it('leaves nothing of a sweep that is deleted while a batch is being written', async () => {
  const run = await started();
  aws.fault = async (operation) => {
    if (operation !== 'PutObject') return;
    aws.fault = () => undefined;
    await request('DELETE', '/v1/sweeps/latest');
  };
  expect(await finished(run, [0, 1])).toBe('deleted');
  expect([...aws.items.keys(), ...aws.objects.keys()]).toEqual([]);
});

describe('a repeated Idempotency-Key', () => {
  const post = (body) => request('POST', '/v1/sweeps', body, { 'idempotency-key': 'once' });

  it('starts one sweep for the same body, and refuses another', async () => {
    const [one, two] = await Promise.all([post(spec), post(spec)]);
    expect([one.statusCode, two.statusCode, two.id]).toEqual([202, 202, one.id]);
    expect(await post({ ...spec, batchSize: 3 })).toMatchObject({
      statusCode: 409,
      detail: expect.stringContaining('Idempotency-Key'),
    });
    expect([...aws.executions.keys()]).toEqual([`${one.id}_1`]);
  });

  it('starts the execution that the first request could not', async () => {
    aws.fault = (operation) =>
      operation === 'StartExecution' ? Promise.reject(awsError('ThrottlingException')) : undefined;
    expect((await post(spec)).statusCode).toBeGreaterThanOrEqual(500);
    aws.fault = () => undefined;
    const { id } = await post(spec);
    expect([...aws.executions.keys()]).toEqual([`${id}_1`]);
    expect((await request('GET', '/v1/sweeps')).items).toHaveLength(1);
  });
});

it('stores rows whose numbers DynamoDB cannot hold, and gives them back exactly', async () => {
  const unitCost = [1e-200, 2 ** 53 + 2];
  await finished(await started({ base: { ...plant, maxStock: 5, maxCustomers: 5 }, vary: { unitCost } }), [0]);
  expect((await sweep()).status).toBe('succeeded');
  expect((await rows()).map((row) => row.unitCost)).toEqual(unitCost);
  expect(summaries().map((item) => Number(item.unitCost.N))).toEqual([0, 2 ** 53 + 2]);
});

it.each([
  ['a misspelt key', { ...spec, bachSize: 1 }, 'bachSize'],
  ['too many scenarios', { ...spec, vary: { holdingCost: { from: 1, to: 2, steps: 101 } } }, '100'],
])('refuses a sweep with %s before anything is stored or started', async (_, body, named) => {
  const { statusCode, detail } = await request('POST', '/v1/sweeps', body);
  expect([Math.floor(statusCode / 100), detail]).toEqual([4, expect.stringContaining(named)]);
  expect(aws.calls).toEqual([]);
});

it("drops a deleted schedule's tick", async () => {
  await call('recompute', { schedule: 'gone', tick: '2027-01-04T05:00:00Z' });
  expect(aws.calls.map(({ operation }) => operation)).toEqual(['GetItem']);
});

it('passes over a throttled write that only saves later work, but never over a denied one', async () => {
  const run = await started();
  // The last batch of a group stores its totals, if the others are there.
  for (const batch of [2, 1, 0]) await solve(run, batch);
  const failing = (name) => (operation, input) =>
    operation === 'GetItem' && input.Key.pk.S.startsWith('groups/') ? Promise.reject(awsError(name)) : undefined;
  aws.fault = failing('ThrottlingException');
  expect(await sweep()).toMatchObject({ statusCode: 200, counts: { solved: 12 } });
  aws.fault = failing('AccessDeniedException');
  expect(await sweep()).toMatchObject({ statusCode: 500, code: 'access-denied' });
});

it('grants the first step every call that it makes on a resume', async () => {
  const run = await started();
  await finished(run, [0, 1, 2]);
  aws.objects.delete([...aws.objects.keys()].find((key) => key.startsWith('results/')));
  await request('POST', '/v1/sweeps/latest/resume');
  aws.calls.length = 0;
  expect((await planned()).batches).toEqual([0]);
  const granted = { ...ACCESS.plan.files, ...ACCESS.plan.records };
  const calls = aws.calls.flatMap(({ operation, input: { Key, Item } }) =>
    Key || Item ? [[operation, (Key ?? Item).pk?.S ?? Key]] : [],
  );
  const isGranted = ([operation, name]) =>
    granted[operation].some((pattern) => new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(name));
  expect(calls.length).toBeGreaterThan(3);
  expect(calls.filter((made) => !isGranted(made))).toEqual([]);
});
