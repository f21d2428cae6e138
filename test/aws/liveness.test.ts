// DescribeExecution is eventually consistent, and its quota is small.
import { afterEach, expect, it, vi } from 'vitest';
import { awsError, fakeAws } from '../support/aws/fake-aws.js';
import { sweepsOnAws } from '../support/aws/sweeps-on-aws.js';

afterEach(() => vi.useRealTimers());

/** A sweep that is running, and a function instance that has not looked at it yet. */
async function running() {
  vi.useFakeTimers({ toFake: ['Date'] });
  const aws = fakeAws();
  const stack = sweepsOnAws(aws);
  const run = await stack.start(4);
  await stack.plan(run);
  const { sweeps } = sweepsOnAws(aws);
  aws.calls.length = 0;
  return {
    aws,
    solve: (batch) => stack.solve(run, batch),
    status: async () => (await sweeps.get(run.id)).status,
    questions: () => aws.inputsOf('DescribeExecution').length,
    answer(...answers) {
      aws.fault = (operation) => (operation === 'DescribeExecution' ? answers.shift()?.() : undefined);
    },
  };
}
const wait = (seconds) => vi.setSystemTime(Date.now() + 1000 * seconds);
const missing = () => Promise.reject(awsError('ExecutionDoesNotExist'));
const failed = () => ({ status: 'FAILED' });

it.each([
  ['that it does not exist', missing],
  ['that it has failed', failed],
])('does not fail a sweep on one stale answer %s', async (_, stale) => {
  const { status, answer, questions } = await running();
  wait(3_600);
  answer(stale);
  expect(await status()).toBe('running');
  expect(questions()).toBe(2);
});

it('disbelieves for some minutes that a running sweep has no execution, and then fails it', async () => {
  const { aws, status } = await running();
  aws.executions.clear();
  expect(await status()).toBe('running');
  wait(600);
  expect(await status()).toBe('failed');
});

it('asks twice in a minute of status requests, ten a second', async () => {
  const { status, questions } = await running();
  for (let request = 0; request < 600; request++, wait(0.1)) await status();
  expect(questions()).toBe(2);
});

it('does not ask while batches keep finishing, and notices a death once they stop', async () => {
  const { aws, status, solve, questions } = await running();
  await status();
  for (const batch of [0, 1, 2]) {
    await solve(batch);
    wait(35);
    expect(await status()).toBe('running');
  }
  expect(questions()).toBe(1);
  [...aws.executions.values()][0].status = 'ABORTED';
  wait(35);
  expect(await status()).toBe('failed');
});

it('answers from the store when the quota is used up, and does not ask again at once', async () => {
  const { status, answer, questions } = await running();
  answer(() => Promise.reject(awsError('ThrottlingException')));
  expect([await status(), await status()]).toEqual(['running', 'running']);
  expect(questions()).toBe(1);
});
