import type { Services } from '../../../lib/api/services.js';
import { AWS_SERVICES } from '../../../lib/runs/estimate/prices.js';
import type { SweepService } from '../../../lib/runs/service.js';
import type { Estimate, SweepRecord } from '../../../lib/runs/storage/records.js';
import { isUnderWay } from '../../../lib/runs/storage/stored-sweep.js';
import { ConflictError, InputError, LimitError, locating, NotFoundError } from '../../../lib/vocabulary/errors.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { readingLines } from '../../../lib/wording/reading.js';
import { formatDuration } from '../../../lib/wording/time.js';
import { commandLine } from '../../command-line.js';
import { poolFor, withServices } from '../../connect.js';
import { isTableFile, readSweepFile, type SweepFileOptions } from '../../files/sweep-file.js';
import type { GlobalOptions } from '../../options.js';
import type { WorkerPool } from '../../runner/worker-pool.js';
import { EXIT_FAILURE } from '../../terminal/failure.js';
import { followSweep } from '../../terminal/follow.js';
import { columns, print, printJson, printJsonItems, printNotes, printWarnings } from '../../terminal/output.js';
import { wholePlan } from './plan-report.js';
import { shortfallLines, summaryLines } from './summary.js';

export interface RunFlags extends SweepFileOptions {
  dryRun?: boolean;
  workers?: number;
  detach?: boolean;
  maxScenarios?: number;
}

type Options = RunFlags & GlobalOptions;

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function runSweep(file: string, options: Options): Promise<void> {
  checkDetach(options);
  const pool = poolFor(options, {});
  const spec = await readSweepFile(file, options);
  // A table's errors name its file already.
  await runSpec(spec, { ...options, pool }, isTableFile(file) ? undefined : file);
}

export function runCase(id: string, index: number, options: Options): Promise<void> {
  return runSpec({ from: { id, case: index } }, { ...options, pool: poolFor(options, { plan: true }) });
}

/** `file` is named in any fault of the sweep. */
export async function runSpec(spec: unknown, options: Options & { pool?: WorkerPool }, file?: string): Promise<void> {
  const naming = <T>(action: () => Promise<T>): Promise<T> => (file === undefined ? action() : locating(file, action));
  await withServices(options, async (services, localRuns) => {
    const { sweeps } = services;
    const estimate = (): Promise<Estimate> => naming(async () => checkCap(await sweeps.estimate(spec), options));
    if (options.dryRun) {
      const result = await estimate();
      if (result.reading && !options.json) print(...readingLines(result.reading), '');
      printWarnings(result.warnings);
      return options.json ? printJson(result) : print(...estimateLines(result, options));
    }
    // A deployed API knows only its own cap.
    if (options.remote !== undefined && options.maxScenarios !== undefined) await estimate();
    await seeThrough(services, options, () => naming(() => sweeps.start(spec)), localRuns);
  });
}

export async function runResume(id: string, options: Options): Promise<void> {
  checkDetach(options);
  await withServices(options, (services, localRuns) =>
    seeThrough(services, options, () => services.sweeps.resume(id), localRuns),
  );
}

export function checkDetach({ detach, remote }: Options): void {
  if (!detach || remote !== undefined) return;
  const message = '--detach needs --remote: a local sweep runs inside this command. Leave it out, or add --remote URL.';
  throw new InputError({ key: 'detach', message });
}

function checkCap(estimate: Estimate, { maxScenarios }: Options): Estimate {
  if (maxScenarios === undefined || estimate.scenarios <= maxScenarios) return estimate;
  const message = `the sweep has ${plural(estimate.scenarios, 'scenario')}, past --max-scenarios (${maxScenarios}). Use fewer, or raise it.`;
  throw new LimitError({ key: 'maxScenarios', message });
}

/** Starts a run, follows it to its end, and reports. Ctrl-C cancels a local run, and only stops watching a remote one. */
async function seeThrough(
  services: Services,
  options: Options,
  start: () => Promise<SweepRecord>,
  localRuns?: () => Promise<void>,
): Promise<void> {
  const { sweeps } = services;
  const started = await start();
  const { id, name, counts, batches } = started;
  const interrupt = new AbortController();
  const onSignal = (): void => interrupt.abort();
  // Each is heard once, so a second Ctrl-C ends the process at once.
  for (const signal of STOP_SIGNALS) process.once(signal, onSignal);
  const size = `${plural(counts.total, started.plan ? 'item' : started.whatIf ? 'case' : 'scenario')} in ${plural(batches.total, 'batch', 'batches')}`;
  if (started.reading) printNotes(...readingLines(started.reading));
  printNotes(isUnderWay(started) ? `Sweep ${id} (${name}): ${size}` : `Sweep ${id} has nothing left to solve.`);
  printWarnings(started.warnings);

  let record = started;
  try {
    if (isUnderWay(record) && !options.detach) record = await followSweep(sweeps, id, interrupt.signal, localRuns?.());
    if (isUnderWay(record) && options.remote === undefined) record = await cancelUnlessEnded(sweeps, id);
  } catch (error) {
    throw error instanceof NotFoundError ? new ConflictError(`Sweep ${id} was deleted while it ran.`) : error;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
  }

  printWarnings(record.warnings.filter(({ message }) => !started.warnings.some((seen) => seen.message === message)));
  const isWholePlan = record.plan && record.status === 'succeeded';
  if (options.json && isWholePlan) printJsonItems(await wholePlan(services, record));
  else if (options.json) printJson(record);
  if (record.status === 'succeeded') {
    if (!options.json) print('', ...(await summaryLines(services, record, options)));
    // Said again, so that it is the last thing on the screen.
    if (!options.json) printWarnings(record.warnings.filter(({ code }) => code === 'no-demand'));
  } else if (isUnderWay(record)) {
    printNotes(`It goes on without this command. Follow it with: ${commandLine(options, 'status', id)}`);
    if (!options.detach) process.exitCode = EXIT_FAILURE;
    else if (!options.json) print(id);
  } else {
    printNotes(...shortfallLines(record, options));
    process.exitCode = EXIT_FAILURE;
  }
}

function cancelUnlessEnded(sweeps: SweepService, id: string): Promise<SweepRecord> {
  return sweeps.cancel(id).catch((error) => (error instanceof ConflictError ? sweeps.get(id) : Promise.reject(error)));
}

function estimateLines(estimate: Estimate, { remote }: GlobalOptions): string[] {
  const { scenarios, batches, batchSize, seconds, computeSeconds, dollars } = estimate;
  const decimals = dollars.total < 1 ? 4 : 2;
  const price = (amount: number): string =>
    amount < 10 ** -decimals ? `<$${(10 ** -decimals).toFixed(decimals)}` : `$${amount.toFixed(decimals)}`;
  const prices = Object.entries({ ...AWS_SERVICES, total: 'Total' }).map(([key, label]) => [
    label,
    price(dollars[key as keyof typeof dollars]),
  ]);
  return [
    `${plural(scenarios, 'scenario')} in ${plural(batches, 'batch', 'batches')} of ${formatNumber(batchSize)}.`,
    `About ${formatDuration(seconds)} ${remote === undefined ? 'on this machine' : 'there'}, with ${formatDuration(computeSeconds)} of compute time.`,
    '',
    'On AWS it would cost about',
    ...columns(prices, 'lr'),
    '',
    'Nothing was started.',
  ];
}
