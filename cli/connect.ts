import type { Services } from '../lib/api/services.js';
import type { GlobalOptions } from './options.js';

/** Runs an action on the local store, or on the API that `--remote` names, and then stops what it started. */
export async function withServices<T>(
  options: GlobalOptions & { workers?: number; maxScenarios?: number },
  action: (services: Services) => Promise<T>,
): Promise<T> {
  if (options.remote !== undefined) return action((await import('./remote.js')).remoteClient(options.remote));
  const [{ createServices }, { DirectoryStore }, { LocalRunner }] = await Promise.all([
    import('../lib/api/services.js'),
    import('../lib/store/directory.js'),
    import('./runner/local-runner.js'),
  ]);
  const runner = new LocalRunner({
    storePath: options.store,
    workers: options.workers,
    onFinished: (sweep): Promise<void> => services.schedules.sweepFinished(sweep),
  });
  const services = createServices({
    store: new DirectoryStore(options.store),
    runner,
    maxScenarios: options.maxScenarios,
  });
  try {
    return await action(services);
  } finally {
    await runner.close();
  }
}
