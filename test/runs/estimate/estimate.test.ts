import { describe, expect, it, vi } from 'vitest';
import { sweepDefinition } from '../../../infra/resources/definition.js';
import { StepFunctionsRunner } from '../../../lib/aws/step-functions-runner.js';
import { cloudTimeOf, dollarsFor } from '../../../lib/runs/estimate/prices.js';
import { StoreSweeps } from '../../../lib/runs/store-sweeps.js';
import { StoreInputs } from '../../../lib/schedule/inputs/store-inputs.js';
import { fakeAws, STATE_MACHINE } from '../../support/aws/fake-aws.js';
import { plant } from '../../support/plants/plant.js';
import { smallPlant } from '../../support/sweeps/stepped-sweeps.js';

const million = { scenarios: 1e6, batches: 500, solveSeconds: 2_000 };
const CORE_SECOND = (1769 / 1024) * 0.0000133334;

describe("a million summaries, at a new table's 4,000 writes a second", () => {
  const usage = { ...million, summaryUnits: 1 };

  it('take 250 seconds, for all of which 100 functions are billed', () => {
    expect(cloudTimeOf(usage).seconds).toBeCloseTo(250, 0);
    expect(dollarsFor(usage).lambda).toBeCloseTo(100 * 250 * CORE_SECOND, 2);
  });

  it('keep nobody waiting where 6 functions cannot solve that fast', () => {
    const { seconds, delaySeconds, billedSeconds } = cloudTimeOf({ ...usage, concurrency: 6 });
    expect(delaySeconds).toBe(0);
    expect(seconds).toBeGreaterThan(2_000 / 6);
    expect(billedSeconds).toBeLessThan(2_500);
  });
});

it("bills a batch for the Map's start of a child, and for the child's start, states and end", () => {
  const functionArns = { plan: '', solve: '', finish: '' };
  const { States } = sweepDefinition({ partition: 'aws', bucket: '', concurrency: 1, functionArns });
  const child = States['Solve batches'].ItemProcessor;
  const statesFrom = (name) => 1 + (child.States[name].End ? 0 : statesFrom(child.States[name].Next));
  const price = (batches) => dollarsFor({ ...million, batches, summaryUnits: 0 }).stepFunctions;
  expect(price(1_001) - price(1)).toBeCloseTo((1 + 2 + statesFrom(child.StartAt)) * 0.025, 9);
});

describe('a dry run on a stack', () => {
  const estimate = (spec) => {
    const runner = new StepFunctionsRunner({ stateMachineArn: STATE_MACHINE, concurrency: 100 });
    const vary = { holdingCost: { from: 1, to: 4, steps: 1_000 }, waitingCost: { from: 1, to: 9, steps: 1_000 } };
    return new StoreSweeps({ store: fakeAws().store, runner }).estimate({ base: plant, vary, ...spec });
  };

  it('is held to the write limit by summaries, and says how to avoid that', async () => {
    const { seconds, dollars, warnings } = await estimate({ summaries: 'scenario' });
    const writeUnits = dollars.dynamoDb / 0.625e-6;
    expect(writeUnits).toBeGreaterThan(1e6);
    expect(seconds).toBeGreaterThan(writeUnits / 4_000);
    expect(warnings).toMatchObject([{ code: 'slow-summaries', message: expect.stringContaining('summaries: batch') }]);
  });

  it('counts a write unit for each KB of a summary, in which text stands twice', async () => {
    const units = async (note) => {
      const { store } = fakeAws();
      const runner = new StepFunctionsRunner({ stateMachineArn: STATE_MACHINE, concurrency: 100 });
      const lines = Array.from({ length: 100 }, (_, at) => `item ${at},2,${note}`);
      await new StoreInputs(store).put(
        'items.csv',
        new TextEncoder().encode(`sku,holdingCost,note\n${lines.join('\n')}`),
      );
      const { dollars } = await new StoreSweeps({ store, runner }).estimate({
        base: smallPlant,
        table: 'items.csv',
        batchSize: 100,
      });
      return dollars.dynamoDb / 0.625e-6 / 100;
    };
    expect((await units('x'.repeat(513))) - (await units('x'))).toBeCloseTo(1, 6);
  });
});

it('prices the memory that the functions have', () => {
  vi.stubEnv('AWS_LAMBDA_FUNCTION_MEMORY_SIZE', '3538');
  const { megabytes } = new StepFunctionsRunner({ stateMachineArn: STATE_MACHINE, concurrency: 1 });
  vi.unstubAllEnvs();
  const usage = { ...million, summaryUnits: 0 };
  expect(dollarsFor({ ...usage, megabytes }).lambda / dollarsFor(usage).lambda).toBeCloseTo(2, 2);
});
