import { DISCOVERY, type DiscoverQuery, discoverQuery, type SweepDiscovery } from '../runs/decisions/discovery.js';
import { ROBUST, robustQuery, type SweepRobust } from '../runs/decisions/robust.js';
import { findingOf } from '../runs/findings/cache.js';
import type { Overview } from '../runs/findings/overview/types.js';
import { OVERVIEW } from '../runs/findings/overview.js';
import { SENSITIVITY } from '../runs/findings/sensitivity.js';
import type { WaitOptions } from '../runs/jobs/job.js';
import type { PlanService } from '../runs/plans/service.js';
import { storePlans } from '../runs/plans/store-plans.js';
import type { Runner, SweepService } from '../runs/service.js';
import { resultsFolder } from '../runs/storage/layout.js';
import { StoreSweeps } from '../runs/store-sweeps.js';
import type { InputService } from '../schedule/inputs/service.js';
import { StoreInputs } from '../schedule/inputs/store-inputs.js';
import type { ScheduleEvent } from '../schedule/records.js';
import type { ScheduleClock, ScheduleService } from '../schedule/service.js';
import { StoreSchedules } from '../schedule/store-schedules.js';
import type { Store } from '../store/store.js';
import type { RobustOptions } from '../study/robust/types.js';
import type { Sensitivity } from '../study/sensitivity/types.js';
import { NotFoundError } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';

/** All that stockrate does with a store. `createServices` works on one directly, and `createClient` over HTTP. */
export interface Services {
  sweeps: SweepService;
  /** An `id` may be shortened, or be `latest`. These wait until the answer is made. */
  sensitivity(id: string, options?: WaitOptions): Promise<Sensitivity>;
  overview(id: string, options?: WaitOptions): Promise<Overview>;
  discover(id: string, query: DiscoverQuery, options?: WaitOptions): Promise<SweepDiscovery>;
  robust(id: string, query?: RobustOptions, options?: WaitOptions): Promise<SweepRobust>;
  /** The bytes of one of the Parquet files that `sweeps.files` lists. */
  resultFile(id: string, name: string): Promise<Uint8Array>;
  plans: PlanService;
  inputs: InputService;
  schedules: ScheduleService;
}

export interface StoreServices extends Services {
  schedules: StoreSchedules;
}

export interface ServicesOptions {
  store: Store;
  runner: Runner;
  clock?: ScheduleClock;
  /** Told once of each schedule's run that succeeds or fails. */
  publish?: (event: ScheduleEvent) => Promise<void>;
  maxScenarios?: number;
  /** How long to wait while another caller starts a run or changes an input. Default: what a deployed API has time for. */
  claimWaitMs?: number;
}

export function createServices(options: ServicesOptions): StoreServices {
  const { store, runner, clock, publish, maxScenarios, claimWaitMs } = options;
  const sweeps = new StoreSweeps({ store, runner, maxScenarios });
  const wholeId = async (id: string): Promise<string> => (await sweeps.get(id)).id;
  const finder = { store, jobs: runner.jobs };
  return {
    sweeps,
    sensitivity: async (id, options) => findingOf(finder, SENSITIVITY, await wholeId(id), null, options),
    overview: async (id, options) => findingOf(finder, OVERVIEW, await wholeId(id), null, options),
    discover: async (id, query, options) =>
      findingOf(finder, DISCOVERY, await wholeId(id), discoverQuery(query), options),
    robust: async (id, query, options) => findingOf(finder, ROBUST, await wholeId(id), robustQuery(query), options),
    async resultFile(id, name) {
      const folder = resultsFolder(await wholeId(id));
      const bytes = /^batch-\d{1,12}\.parquet$/.test(name) && (await store.files.get(folder + name));
      if (bytes) return bytes;
      throw new NotFoundError({ key: 'name', message: `The sweep has no file ${quote(name)}. Its /files lists them.` });
    },
    plans: storePlans(finder, sweeps),
    inputs: new StoreInputs(store, claimWaitMs),
    schedules: new StoreSchedules({ ...finder, sweeps, clock, publish, claimWaitMs }),
  };
}
