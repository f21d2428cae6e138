import type { Store } from '../../store/store.js';
import type { Warning } from '../../vocabulary/errors.js';
import { formatNumber, plural } from '../../wording/numbers.js';
import { findingsOf, type Holders, noteExtremes } from '../findings/findings.js';
import type { WorkOptions } from '../jobs/work.js';
import { describeWarnings } from '../rows/batch-rows.js';
import type { Run } from '../service.js';
import type { BatchRecord, Totals, WarningCount } from '../storage/batch-records.js';
import { batchListKey, partitionOf } from '../storage/layout.js';
import { currentRecord, Tally } from '../storage/progress.js';
import type { SweepRecord } from '../storage/records.js';
import {
  changeIfCurrent,
  isCurrent,
  loadStudy,
  loadSweep,
  noSuchSweep,
  type StoredSweep,
} from '../storage/stored-sweep.js';
import { unlessDeleted } from '../storage/upkeep/purge.js';
import { audit } from './audit.js';
import { firstFailure } from './batch-failure.js';

export interface FinishOptions extends Pick<WorkOptions, 'millisecondsLeft'> {
  /** Why the run stopped short, if the runner knows. */
  error?: string;
}

/** What the batches' records add up to. */
interface Account {
  totals: Totals;
  holders: Holders;
  warnings: Map<string, WarningCount>;
  solvers: Set<string>;
}

/**
 * The last step. The sweep succeeds only if every batch has its record and its file; otherwise it fails and keeps
 * what it has. A sweep that has already ended, or been resumed, is left alone. A deleted one is a `NotFoundError`.
 */
export async function finishSweep(store: Store, run: Run, options: FinishOptions = {}): Promise<SweepRecord> {
  const sweep = await loadSweep(store, run.id);
  if (!isCurrent(sweep, run)) return currentRecord(store, sweep);
  const record = await unlessDeleted(store, sweep, async () => {
    const verdict = await judge(store, sweep, options);
    const ended = await changeIfCurrent(store, run, () => ({ ...verdict, finishedAt: new Date().toISOString() }));
    await store.files.delete(batchListKey(run.id, run.attempt));
    if (ended?.status === 'succeeded') await store.records.deleteAll(partitionOf('damage', run.id));
    return ended && currentRecord(store, ended);
  });
  if (!record) throw noSuchSweep(run.id);
  return record;
}

async function judge(
  store: Store,
  sweep: StoredSweep,
  { error, millisecondsLeft }: FinishOptions,
): Promise<Partial<StoredSweep>> {
  const options = { step: 'last', millisecondsLeft, initial: emptyAccount, add: addBatch } as const;
  const { totals, holders, warnings, solvers } = await audit(store, sweep, options);
  const tally = new Tally(sweep);
  tally.addRun(0, totals);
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
    warnings: [...study.warnings, ...describeWarnings([...warnings]), ...solverWarnings(sweep, solvers)],
    findings: await findingsOf(store, sweep, study, holders),
  };
}

function emptyAccount(): Account {
  const totals = { finished: 0, solved: 0, failed: 0, computeSeconds: 0 };
  return { totals, holders: {}, warnings: new Map(), solvers: new Set() };
}

function addBatch({ totals, holders, warnings, solvers }: Account, batch: BatchRecord): void {
  totals.finished++;
  for (const name of ['solved', 'failed', 'computeSeconds'] as const) totals[name] += batch[name];
  noteExtremes(holders, batch);
  solvers.add(batch.solverVersion);
  for (const [code, warning] of Object.entries(batch.warnings)) {
    const known = warnings.get(code);
    warnings.set(code, known ? { ...known, count: known.count + warning.count } : warning);
  }
}

function solverWarnings({ solverVersion }: StoredSweep, solvers: Set<string>): Warning[] {
  const others = [...solvers].filter((version) => version !== solverVersion);
  const message = `This sweep was started with solver ${solverVersion} and resumed with ${others.join(' and ')}.`;
  return others.length > 0 ? [{ code: 'mixed-solvers', message }] : [];
}
