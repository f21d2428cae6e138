import { availableParallelism } from 'node:os';
import type { Services } from '../lib/api/services.js';
import { NotFoundError } from '../lib/vocabulary/errors.js';
import { DEFAULT_STORE, type GlobalOptions } from './options.js';
import { JOB_THREADS, type WorkerData, WorkerPool } from './runner/worker-pool.js';
import { describePlace, isStore, storeAbove } from './store-place.js';
import { printWarnings } from './terminal/output.js';

/** The keys of what is looked up in the store as a whole: a sweep, or a schedule or an input. */
const LOOKED_UP = ['id', 'name'];

type PoolOptions = GlobalOptions & { workers?: number; dryRun?: boolean };

/** The threads of a local run, of which the first loads its code while the command reads its files. */
export function poolFor(options: PoolOptions, expects: WorkerData['expects']): WorkerPool | undefined {
  const { remote, dryRun, store: storePath, workers: size = availableParallelism() } = options;
  return remote === undefined && !dryRun ? new WorkerPool({ storePath, size }).warmUp(expects) : undefined;
}

/**
 * Runs an action on the local store, or on the API that `--remote` names, and then stops what it started. `localRuns`
 * waits until the runs in this process have ended.
 */
export async function withServices<T>(
  options: GlobalOptions & { workers?: number; maxScenarios?: number; pool?: WorkerPool; willAnalyse?: boolean },
  action: (services: Services, localRuns?: () => Promise<void>) => Promise<T>,
): Promise<T> {
  if (options.remote !== undefined) return action((await import('./remote.js')).remoteClient(options.remote));
  const jobPool = options.willAnalyse
    ? new WorkerPool({ storePath: options.store, size: JOB_THREADS }).warmUp()
    : undefined;
  const [{ createServices }, { DirectoryStore }, { LocalRunner }, { LONG_WAIT_MS }] = await Promise.all([
    import('../lib/api/services.js'),
    import('../lib/store/directory.js'),
    import('./runner/local-runner.js'),
    import('../lib/schedule/runs/claim.js'),
  ]);
  const isNew = !isStore(options.store);
  if (isNew) printWarnings(storeAbove(options));
  const runner = new LocalRunner({
    storePath: options.store,
    workers: options.workers,
    pool: options.pool,
    jobPool,
    onFinished: (sweep): Promise<void> => services.schedules.sweepFinished(sweep),
  });
  const services = createServices({
    store: new DirectoryStore(options.store),
    runner,
    maxScenarios: options.maxScenarios,
    claimWaitMs: LONG_WAIT_MS,
  });
  try {
    return await action(services, () => runner.idle());
  } catch (error) {
    if (!(error instanceof NotFoundError)) throw error;
    const mayBeWrongStore = options.store !== DEFAULT_STORE || storeAbove(options).length > 0;
    if (!isNew && !(LOOKED_UP.includes(error.key) && mayBeWrongStore)) throw error;
    throw new NotFoundError({ key: error.key, message: `${error.message}\nLooked in ${describePlace(options)}.` });
  } finally {
    await runner.close();
  }
}
