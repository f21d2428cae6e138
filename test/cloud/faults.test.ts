// Faults that the state machine itself must answer. test/functions/faults.test.ts has those that the handlers answer.
import { expect, it } from 'vitest';
import { jsonReply } from '../../scripts/emulator/loopback.js';
import { failure } from '../../scripts/emulator/services/lambda.js';
import { scratchFolder } from '../support/commands/command.js';
import { plant } from '../support/plants/plant.js';
import { PATIENTLY, useStack } from './stack.js';

const stack = useStack({ concurrency: 2 });
const spec = { base: plant, batchSize: 5, vary: { holdingCost: { from: 1, to: 20, steps: 20 } } };

const start = async (sweep = spec) => (await stack.api.sweeps.start(sweep)).id;
const historyOf = async (id) => (await stack.executions.call('GetExecutionHistory', `${id}_1`)).events;
const loggedFor = (id, message) => stack.logged(message).filter(({ sweepId }) => sweepId === id);

/** Stands round each try at solving a batch. */
function aroundBatch(hook) {
  stack.hooks.aroundInvoke = (name, text, invoke) => {
    const event = JSON.parse(text);
    return name === 'solve' && !event.failure ? hook(event.batch, invoke) : invoke();
  };
}

/** Starts a sweep and holds it with its first two batches done. `release` lets the others go, and waits for them. */
async function heldHalfWay() {
  const held = [];
  aroundBatch((batch, invoke) => (batch < 2 ? invoke() : new Promise((resolve) => held.push({ invoke, resolve }))));
  const id = await start();
  await expect.poll(() => held, PATIENTLY).toHaveLength(2);
  return { id, release: () => Promise.all(held.map(async ({ invoke, resolve }) => resolve(await invoke()))) };
}

async function expectOneRowEach(id) {
  expect(await stack.ended(id)).toMatchObject({ status: 'succeeded', counts: { solved: 20 } });
  expect((await stack.rows(id)).map(({ index }) => index)).toEqual([...Array(20).keys()]);
  expect((await stack.contents()).filter((name) => name.startsWith(`summaries/${id}`))).toHaveLength(20);
}

async function expectResumeToSolve(id, batches) {
  const solved = [];
  aroundBatch((batch, invoke) => solved.push(batch) && invoke());
  const { status, stderr } = await stack.remote(scratchFolder(), 'resume', id);
  expect(status, stderr).toBe(0);
  expect(solved.sort()).toEqual(batches);
  await expectOneRowEach(id);
}

it('succeeds when every batch is delivered twice at once', async () => {
  aroundBatch(async (_, invoke) => (await Promise.all([invoke(), invoke()]))[0]);
  await expectOneRowEach(await start());
});

it('retries a worker that is killed between its S3 and DynamoDB writes', async () => {
  let stalled = 0;
  stack.hooks.aroundCall = ([{ action, context }], _, forward) => {
    const isBatchZero = action === 'dynamodb:BatchWriteItem' && context['dynamodb:LeadingKeys'][0].endsWith('/0');
    return isBatchZero && ++stalled === 1 ? new Promise(() => {}) : forward();
  };
  aroundBatch((batch, invoke) => invoke(batch === 0 && stalled === 0 ? 15 : undefined));
  await expectOneRowEach(await start());
  expect(stalled).toBe(2);
});

it('waits out throttling by Lambda, DynamoDB and S3', async () => {
  const refusals = {
    'lambda:InvokeFunction': jsonReply(
      429,
      { message: 'Rate Exceeded.' },
      { 'x-amzn-errortype': 'TooManyRequestsException', 'x-amzn-requestid': '1' },
    ),
    'dynamodb:BatchWriteItem': jsonReply(400, { __type: 'ProvisionedThroughputExceededException' }),
    's3:PutObject': { status: 503, body: '<Error><Code>SlowDown</Code></Error>' },
  };
  stack.hooks.aroundCall = async ([{ action }], _, forward) => {
    const refusal = refusals[action];
    delete refusals[action];
    return refusal ?? forward();
  };
  await expectOneRowEach(await start());
  expect(refusals).toEqual({});
});

it('carries on with a batch that ran out of time', async () => {
  let tries = 0;
  aroundBatch((batch, invoke) => invoke(batch === 1 && ++tries === 1 ? 9 : undefined));
  const id = await start();
  await expectOneRowEach(id);
  expect(loggedFor(id, 'Out of time; the next call goes on')).toMatchObject([{ batch: 1 }]);
});

it('fails a sweep whose batch fails for good, keeps the rest, and resumes only that batch', async () => {
  aroundBatch(async (batch, invoke) => (batch === 1 ? failure('Runtime.OutOfMemory', 'No memory left.') : invoke()));
  const id = await start();
  expect(await stack.ended(id)).toMatchObject({
    status: 'failed',
    counts: { solved: 15 },
    missing: [{ start: 5, end: 10 }],
    error: expect.stringContaining('Batch 1 failed: No memory left.'),
  });
  const lastEvent = async () => (await historyOf(id)).at(-1);
  await expect.poll(lastEvent, PATIENTLY).toMatchObject({ executionFailedEventDetails: { error: 'SweepFailed' } });
  expect(loggedFor(id, 'Sweep failed')).not.toEqual([]);
  await expectResumeToSolve(id, [1]);
});

it('fails a sweep that cannot be planned', async () => {
  stack.hooks.aroundInvoke = async (name, _, invoke) => (name === 'plan' ? failure('Error', 'No plan.') : invoke());
  expect(await stack.ended(await start())).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('No plan.'),
  });
});

it('cancels in mid-run, and resumes', async () => {
  const { id, release } = await heldHalfWay();
  expect((await stack.remote(scratchFolder(), 'cancel', id)).status).toBe(0);
  await release();
  expect(await stack.api.sweeps.get(id)).toMatchObject({ status: 'cancelled', missing: [{ start: 10, end: 20 }] });
  await expectResumeToSolve(id, [2, 3]);
});

it('fails a sweep whose execution is stopped from outside, with nobody looking', async () => {
  const { id, release } = await heldHalfWay();
  await stack.executions.call('StopExecution', `${id}_1`);
  await expect.poll(() => loggedFor(id, 'Sweep failed'), PATIENTLY).toHaveLength(1);
  await release();
  expect(await stack.api.sweeps.get(id)).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('from outside'),
  });
  await expectResumeToSolve(id, [2, 3]);
});

it('leaves nothing of a sweep that is deleted while a batch is being written', async () => {
  stack.hooks.aroundCall = async ([{ caller, action }], _, forward) => {
    if (caller === 'solve' && action === 's3:PutObject') await stack.api.sweeps.delete('latest');
    return forward();
  };
  const id = await start({ ...spec, batchSize: 20 });
  await expect.poll(() => loggedFor(id, 'Batch done'), PATIENTLY).toMatchObject([{ outcome: 'stopped' }]);
  expect((await stack.contents()).filter((name) => name.includes(id))).toEqual([]);
});

it('solves again a batch whose file was damaged in the bucket', async () => {
  const { id } = await stack.ended(await start());
  await stack.store.files.put(`results/sweep=${id}/batch-00000002.parquet`, new Uint8Array(7));
  const reply = await stack.request(`/v1/sweeps/${id}/results`, { method: 'GET' });
  expect((await reply.json()).detail).toContain('resume');
  await expectResumeToSolve(id, [2]);
});

it('has a history of the same length for 2 batches and for 10, and only small payloads', async () => {
  const sizes = [];
  stack.hooks.aroundInvoke = async (name, event, invoke) => {
    const outcome = await invoke();
    if (name !== 'api') sizes.push(event.length, outcome.payload.length);
    return outcome;
  };
  const eventsWith = async (batchSize) => {
    const id = await start({ ...spec, batchSize });
    const events = async () => (await historyOf(id)).map(({ type }) => type);
    await expect.poll(events, PATIENTLY).toContain('ExecutionSucceeded');
    return events();
  };
  const history = await eventsWith(10);
  expect(await eventsWith(2)).toEqual(history);
  expect(history.length).toBeLessThan(30);
  expect(Math.max(...sizes)).toBeLessThan(500);
});
