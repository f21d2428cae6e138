import { StepFunctionsRunner } from '../../../lib/aws/step-functions-runner.js';
import { listBatches } from '../../../lib/runs/steps/list-batches.js';
import { solveBatch } from '../../../lib/runs/steps/solve-batch.js';
import { StoreSweeps } from '../../../lib/runs/store-sweeps.js';
import { plant } from '../plants/plant.js';
import { STATE_MACHINE } from './fake-aws.js';

/** One function instance's view of `fakeAws()`. The test is the state machine. */
export function sweepsOnAws({ store }, concurrency = 4) {
  const runner = new StepFunctionsRunner({ stateMachineArn: STATE_MACHINE, concurrency, store });
  const sweeps = new StoreSweeps({ store, runner });
  return {
    runner,
    sweeps,
    async start(batches) {
      const holdingCost = Array.from({ length: batches }, (_, at) => at + 1);
      return { id: (await sweeps.start({ base: plant, batchSize: 1, vary: { holdingCost } })).id, attempt: 1 };
    },
    plan: (run) => listBatches(store, run),
    solve: (run, batch) => solveBatch(store, run, batch),
  };
}
