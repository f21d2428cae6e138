import validate from 'asl-validator';
import { describe, expect, it } from 'vitest';
import { StepFunctionsRunner } from '../../lib/aws/step-functions-runner.js';
import { listBatches } from '../../lib/runs/steps/list-batches.js';
import { StoreSweeps } from '../../lib/runs/store-sweeps.js';
import { resourcesOf } from '../../scripts/emulator/template.js';
import { fakeAws, STATE_MACHINE } from '../support/aws/fake-aws.js';
import { synthesizedTemplate } from '../support/aws/stack.js';
import { plant } from '../support/plants/plant.js';

// Step Functions' limits.
const PAYLOAD_BYTES = 256 * 1024;
const HISTORY_EVENTS = 25_000;
const ITEM_FILE_BYTES = 10 * 1024 ** 3;
const LONGEST_FAILURE = { Error: 'e'.repeat(256), Cause: 'c'.repeat(32_768) };

const [{ properties }] = resourcesOf(synthesizedTemplate(), 'AWS::StepFunctions::StateMachine');
const definition = JSON.parse(properties.DefinitionString);
const map = definition.States['Solve batches'];
const child = map.ItemProcessor;
const tasks = [definition, child].flatMap(({ States }) => Object.values(States)).filter(({ Type }) => Type === 'Task');

const nextOf = (state) =>
  [state, ...(state.Catch ?? []), ...(state.Choices ?? [])].flatMap((way) => way.Next ?? way.Default ?? []);

it('passes asl-validator', () => {
  expect(validate(definition).errors).toEqual([]);
});

it('fans out over a list in S3, with bounded concurrency, to children that may take a whole function call', () => {
  expect(map).toMatchObject({
    MaxConcurrency: 100,
    ItemReader: { Resource: 'arn:aws:states:::s3:getObject' },
    ItemProcessor: { ProcessorConfig: { Mode: 'DISTRIBUTED', ExecutionType: 'STANDARD' } },
  });
});

it('retries throttling, timeouts and store faults by name, with backoff and jitter', () => {
  expect(tasks).toHaveLength(6);
  for (const { Retry } of tasks) {
    for (const name of [
      'Lambda.TooManyRequestsException',
      'Lambda.Unknown',
      'Sandbox.Timedout',
      'Runtime.OutOfMemory',
      'StoreError',
    ]) {
      expect(Retry.find(({ ErrorEquals }) => ErrorEquals.includes(name))).toMatchObject({
        BackoffRate: 2,
        JitterStrategy: 'FULL',
      });
    }
  }
});

it('reaches Finish whatever fails before it, and lets no batch stop the others', () => {
  for (const { Catch } of [definition.States['List batches'], map])
    expect(Catch).toMatchObject([{ ErrorEquals: ['States.ALL'], Next: 'Finish' }]);
  for (const { Type, Catch } of Object.values(child.States)) {
    expect(Type === 'Succeed' || Catch[0].ErrorEquals[0] === 'States.ALL').toBe(true);
  }
});

describe('a sweep of 10 million scenarios', () => {
  const grid = (steps, batchSize) => ({
    base: plant,
    batchSize,
    vary: { holdingCost: { from: 1, to: 4, steps }, waitingCost: { from: 1, to: 9, steps: 1_000 } },
  });
  const sweepsOn = ({ store }) =>
    new StoreSweeps({
      store,
      runner: new StepFunctionsRunner({ stateMachineArn: STATE_MACHINE, concurrency: 100 }),
      maxScenarios: 1e7,
    });

  it.each([
    ['in batches of the automatic size', grid(10_000), 5_000],
    ['in the smallest batches allowed', grid(10_000, 10), 1_000_000],
    ['or of the most allowed with batchSize 1', grid(1_000, 1), 1_000_000],
  ])('passes only a few bytes between states, %s', async (_, spec, batches) => {
    const aws = fakeAws();
    await sweepsOn(aws).start(spec);
    const { run } = JSON.parse(aws.inputsOf('StartExecution')[0].input);
    const list = await listBatches(aws.store, run);
    expect(list.batches).toBe(batches);
    expect(aws.objects.get(list.batchListKey).length).toBeLessThan(ITEM_FILE_BYTES / 1_000);
    for (const state of [
      { run, list },
      { run, batch: batches - 1 },
    ]) {
      expect(JSON.stringify(state).length).toBeLessThan(200);
      expect(JSON.stringify({ ...state, failure: LONGEST_FAILURE }).length).toBeLessThan(PAYLOAD_BYTES / 7);
    }
  });

  it('is refused with batchSize 1, and told the least that will do', async () => {
    await expect(sweepsOn(fakeAws()).start(grid(10_000, 1))).rejects.toThrow(/batchSize \(1\).*Raise it to 10 or more/);
  });

  it("adds nothing to those payloads from the Map's children", () => {
    expect(map).toMatchObject({ ResultPath: null, ResultWriter: { Resource: 'arn:aws:states:::s3:putObject' } });
    expect(map.ItemSelector).toEqual({ 'run.$': '$.run', 'batch.$': '$$.Map.Item.Value' });
    expect(map.ItemBatcher).toBeUndefined();
  });

  // A state logs at most 6 events of its own, and 3 for each try. A loop would overflow the stack here.
  const mostEvents = (States, name) => {
    const tries = (States[name].Retry ?? []).reduce((sum, { MaxAttempts }) => sum + MaxAttempts, 1);
    return 6 + 3 * tries + Math.max(0, ...nextOf(States[name]).map((next) => mostEvents(States, next)));
  };
  it.each([
    [42, 'parent', { ...definition, StartAt: 'List batches' }],
    [2, 'child', child],
  ])(
    "fills at most %d%% of a %s's history, with every retry and every wait for a turn used",
    (percent, _, { States, StartAt }) => {
      expect(mostEvents(States, StartAt)).toBeLessThan((HISTORY_EVENTS * percent) / 100);
    },
  );
});
