import type { Warning } from '../../model/errors.js';
import type { Store } from '../../store/store.js';
import { formatNumber, plural } from '../../wording/numbers.js';
import { FindingsBuilder } from '../findings/findings.js';
import { overviewOf } from '../findings/overview.js';
import { sensitivityOf } from '../findings/sensitivity.js';
import type { Run } from '../service.js';
import type { WarningCount } from '../storage/batch-records.js';
import { batchListKey, partitionOf } from '../storage/layout.js';
import { currentRecord, Tally } from '../storage/progress.js';
import { unlessDeleted } from '../storage/purge.js';
import type { SweepRecord } from '../storage/records.js';
import {
  changeIfCurrent,
  isCurrent,
  loadStudy,
  loadSweep,
  noSuchSweep,
  type StoredSweep,
} from '../storage/stored-sweep.js';
import { auditedBatches } from './audit.js';
import { firstFailure } from './batch-failure.js';

export interface FinishOptions {
  /** Why the run stopped short, if the runner knows. */
  error?: string;
  /** Whether to work out the analyses now, so that no request has to read the whole sweep. Default true. */
  warm?: boolean;
}

/**
 * The last step. The sweep succeeds only if every batch has its record and its file; otherwise it fails and keeps
 * what it has. A sweep that has already ended, or been resumed, is left alone. A deleted one is a `NotFoundError`.
 */
export async function finishSweep(store: Store, run: Run, options: FinishOptions = {}): Promise<SweepRecord> {
  const sweep = await loadSweep(store, run.id);
  if (!isCurrent(sweep, run)) return currentRecord(store, sweep);
  const record = await unlessDeleted(store, sweep, async () => {
    const verdict = await judge(store, sweep, options.error);
    const ended = await changeIfCurrent(store, run, () => ({ ...verdict, finishedAt: new Date().toISOString() }));
    await store.files.delete(batchListKey(run.id, run.attempt));
    if (ended?.status === 'succeeded') {
      await store.records.deleteAll(partitionOf('damage', run.id));
      // An analysis that cannot be made says why when it is asked for; the rows are good either way.
      for (const analyse of options.warm === false ? [] : [sensitivityOf, overviewOf]) {
        await analyse(store, run.id).catch(() => {});
      }
    }
    return ended && currentRecord(store, ended);
  });
  if (!record) throw noSuchSweep(run.id);
  return record;
}

async function judge(store: Store, sweep: StoredSweep, error?: string): Promise<Partial<StoredSweep>> {
  const tally = new Tally(sweep);
  const findings = new FindingsBuilder();
  const warnings = new Map<string, WarningCount>();
  const solvers = new Set<string>();
  for await (const batch of auditedBatches(store, sweep)) {
    tally.addBatch(batch);
    findings.add(batch);
    solvers.add(batch.solverVersion);
    for (const [code, warning] of Object.entries(batch.warnings)) {
      const known = warnings.get(code);
      warnings.set(code, known ? { ...known, count: known.count + warning.count } : warning);
    }
  }
  const { progress } = tally;
  const unfinished = sweep.batches.total - progress.batches.finished;
  if (unfinished > 0) {
    const reason = error ?? (await firstFailure(store, sweep));
    const shortfall = `${formatNumber(unfinished)} of ${plural(sweep.batches.total, 'batch', 'batches')} did not finish.`;
    return { ...progress, status: 'failed', error: reason ? `${shortfall} ${reason}` : shortfall };
  }
  const study = await loadStudy(store, sweep.id);
  return {
    ...progress,
    status: 'succeeded',
    warnings: [...study.warnings, ...[...warnings].map(describeWarning), ...solverWarnings(sweep, solvers)],
    findings: await findings.build(store, sweep, study),
  };
}

function describeWarning([code, { count, index, label, message }]: [string, WarningCount]): Warning {
  const name = label ? `${label} (scenario ${index})` : undefined;
  const first = `In ${plural(count, 'scenario')}, the first ${name ?? `at index ${index}`}`;
  const where = count === 1 ? `In ${name ?? `scenario ${index}`}` : first;
  return { code, message: `${where}: ${message}` };
}

function solverWarnings({ solverVersion }: StoredSweep, solvers: Set<string>): Warning[] {
  const others = [...solvers].filter((version) => version !== solverVersion);
  const message = `This sweep was started with solver ${solverVersion} and resumed with ${others.join(' and ')}.`;
  return others.length > 0 ? [{ code: 'mixed-solvers', message }] : [];
}
