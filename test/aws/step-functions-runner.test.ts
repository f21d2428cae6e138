import { expect, it } from 'vitest';
import { executionName, runOfExecution } from '../../lib/aws/names.js';
import { StepFunctionsRunner } from '../../lib/aws/step-functions-runner.js';
import { awsError, fakeAws, STATE_MACHINE } from '../support/aws/fake-aws.js';

const runner = new StepFunctionsRunner({ stateMachineArn: STATE_MACHINE, concurrency: 4 });
const run = { id: 'plant-7', attempt: 1 };

it('starts a run once, whether its execution is still going or not, and the next attempt anew', async () => {
  const { executions } = fakeAws();
  await runner.start(run);
  await runner.start(run);
  await runner.stop(run);
  await runner.start(run);
  await runner.start({ ...run, attempt: 2 });
  expect([...executions.values()]).toMatchObject([
    { name: 'plant-7_1', status: 'ABORTED', input: '{"run":{"id":"plant-7","attempt":1}}' },
    { name: 'plant-7_2', status: 'RUNNING', input: '{"run":{"id":"plant-7","attempt":2}}' },
  ]);
});

it.each(['SUCCEEDED', 'FAILED', 'TIMED_OUT', 'ABORTED'])(
  'calls a run dead once its execution is %s',
  async (status) => {
    const { executions } = fakeAws();
    await runner.start(run);
    expect(await runner.isAlive(run)).toBe(true);
    executions.get('plant-7_1').status = status;
    expect(await runner.isAlive(run)).toBe(false);
  },
);

it('has nothing to stop, and nothing alive, where an execution never started or has been forgotten', async () => {
  fakeAws();
  await runner.stop(run);
  expect(await runner.isAlive(run)).toBe(false);
});

it('does not call a run dead because Step Functions cannot be asked', async () => {
  fakeAws().fault = () => Promise.reject(awsError('AccessDeniedException'));
  await expect(runner.isAlive(run)).rejects.toThrow(/could not report on sweep plant-7: AccessDeniedException/);
});

it("reads a run from its execution's name, and none from the name of a Map's child", () => {
  expect(runOfExecution(executionName({ id: 'a-1', attempt: 12 }))).toEqual({ id: 'a-1', attempt: 12 });
  expect(runOfExecution('4977ded7-b097-3bee-81e1-786356602912')).toBeUndefined();
});
