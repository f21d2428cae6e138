// An event runs out of retries in two ways: its sender cannot reach the function, or the function fails every time.
import { InvokeCommand, LambdaClient } from '@aws-sdk/client-lambda';
import { describe, expect, it } from 'vitest';
import { failure } from '../../scripts/emulator/services/lambda.js';
import { outputsOf } from '../../scripts/emulator/template.js';
import { plant } from '../support/plants/plant.js';
import { PATIENTLY, useStack } from './stack.js';

const stack = useStack({ concurrency: 1 });
const sweep = { base: plant, vary: { holdingCost: [2] } };

/** Does what docs/aws.md says to do with one message, once there is one. */
async function replay(kind) {
  const outputs = outputsOf(stack.template, stack.url);
  const sqs = async (operation, input) => {
    const request = { QueueUrl: outputs[`Lost${kind}Queue`], ...input };
    return JSON.parse((await stack.moto.call('sqs', `AmazonSQS.${operation}`, request)).body);
  };
  let messages = [];
  const receive = async () => ({ Messages: messages = [] } = await sqs('ReceiveMessage', { MaxNumberOfMessages: 10 }));
  await expect.poll(async () => (await receive()) && messages, PATIENTLY).toHaveLength(1);
  stack.hooks.aroundInvoke = undefined;
  stack.hooks.isUnreachable = undefined;

  const [{ Body, ReceiptHandle }] = messages;
  const call = new InvokeCommand({
    FunctionName: outputs[`Lost${kind}Function`],
    Payload: JSON.parse(Body).Payload ?? Body,
  });
  const lambda = new LambdaClient({ ...stack.moto.connection, endpoint: stack.adminUrl, requestHandler: {} });
  expect((await lambda.send(call)).FunctionError).toBeUndefined();
  await sqs('DeleteMessage', { ReceiptHandle });
}

describe.each([
  ['cannot be reached', 'unreachable'],
  ['fails every time', 'failing'],
])('where the function %s', (_, fault) => {
  function spoil(target, otherwise = (_, invoke) => invoke()) {
    stack.hooks.isUnreachable = (name) => name === target && fault === 'unreachable';
    stack.hooks.aroundInvoke = async (name, _, invoke) =>
      name === target ? failure('Error', 'Down.') : otherwise(name, invoke);
  }

  it('keeps a tick, whose replay makes the run', async () => {
    await stack.api.schedules.create({ name: fault, cron: '0 6 * * 1', sweep });
    const history = async () => (await stack.api.schedules.history(fault)).items;
    spoil('recompute');
    await stack.tick(fault, '2027-01-04T06:00:00Z');
    expect(await history()).toEqual([]);
    await replay('Ticks');
    await expect.poll(history, PATIENTLY).toMatchObject([{ status: 'succeeded' }]);
    const { sweepId } = (await history())[0];
    const status = async () => (await stack.executions.call('DescribeExecution', `${sweepId}_1`)).status;
    await expect.poll(status, PATIENTLY).toBe('SUCCEEDED');
  });

  it("keeps an execution's ending, whose replay ends the sweep", async () => {
    let isSolving = false;
    const stall = () => new Promise(() => (isSolving = true));
    spoil('finish', (name, invoke) => (name === 'solve' ? stall() : invoke()));
    const { id } = await stack.api.sweeps.start(sweep);
    await expect.poll(() => isSolving, PATIENTLY).toBe(true);
    await stack.executions.call('StopExecution', `${id}_1`);
    await replay('Endings');
    expect(await stack.api.sweeps.get(id)).toMatchObject({
      status: 'failed',
      error: expect.stringContaining('from outside'),
    });
  });
});
