import { createHash } from 'node:crypto';
import { SOLVER_VERSION } from '../../queue/solver/version.js';
import type { Store } from '../../store/store.js';
import type { PreparedStudy, Study } from '../../study/study.js';
import { jsonBytes } from '../../vocabulary/bytes/json.js';
import { ConflictError } from '../../vocabulary/errors.js';
import { workloadOf } from '../../workloads/workloads.js';
import { batchesFor, sampleOf } from '../estimate/sizing.js';
import { newOutputs } from '../storage/columns.js';
import { addToTimeline, newSweepId } from '../storage/ids.js';
import { FORMAT_VERSION, requestAddress, studyKey, sweepAddress, sweepFolder } from '../storage/layout.js';
import type { SweepRecord } from '../storage/records.js';
import {
  findSweep,
  ignoreStoreError,
  loadSweep,
  putAttachments,
  type StoredSweep,
  type StudyFile,
} from '../storage/stored-sweep.js';

export interface StartOptions {
  idempotencyKey?: string;
  schedule?: SweepRecord['schedule'];
}

/** What an Idempotency-Key stands for. It holds the whole first record, so any repeat can finish the creation. */
interface Request {
  formatVersion: number;
  specDigest: string;
  sweep: StoredSweep;
}

export function isSummarised(store: Store, study: Study): boolean {
  return store.records.keepsSummaries && study.summaries === 'scenario';
}

/**
 * Stores a new sweep as `queued`: its files first and its record last, so that it appears whole or not at all. With a
 * key that was used before it returns that sweep instead, and does not even call `prepare`.
 */
export async function createSweep(
  store: Store,
  spec: unknown,
  prepare: () => Promise<PreparedStudy>,
  { idempotencyKey, schedule }: StartOptions,
): Promise<StoredSweep> {
  if (idempotencyKey === undefined) return publish(store, await writeFiles(store, await prepare(), { schedule }));
  const request = digest(idempotencyKey);
  const address = requestAddress(request);
  let claim = await store.records.get<Request>(address);
  while (!claim) {
    const sweep = await writeFiles(store, await prepare(), { schedule, request });
    const mine: Request = { formatVersion: FORMAT_VERSION, specDigest: digest(spec), sweep };
    claim = (await store.records.create(address, mine)) ? mine : await store.records.get<Request>(address);
    if (claim?.sweep.id !== sweep.id) await store.files.deleteAll(sweepFolder(sweep.id));
  }
  if (claim.specDigest !== digest(spec)) {
    throw new ConflictError(
      `This Idempotency-Key already started sweep ${claim.sweep.id} with another body. Use a new key for a new sweep.`,
    );
  }
  return (await findSweep(store, claim.sweep.id)) ?? publish(store, claim.sweep);
}

/** Frees the Idempotency-Key of a sweep that is being deleted, unless it has started another since. */
export async function releaseKey(store: Store, { id, request }: StoredSweep): Promise<void> {
  if (request === undefined) return;
  const claim = await store.records.get<Request>(requestAddress(request));
  if (claim?.sweep.id === id) await store.records.delete(requestAddress(request));
}

async function writeFiles(
  store: Store,
  prepared: PreparedStudy,
  origin: Pick<StoredSweep, 'schedule' | 'request'>,
): Promise<StoredSweep> {
  const { study, attachments } = prepared;
  const workload = await workloadOf(study);
  const batches = batchesFor(workload, study, await sampleOf(workload, prepared));
  const id = newSweepId();
  const stamp = { formatVersion: FORMAT_VERSION, solverVersion: SOLVER_VERSION };
  const file: StudyFile = { ...stamp, sweep: id, study };
  try {
    await putAttachments(store, id, attachments);
    await store.files.put(studyKey(id), jsonBytes(file));
  } catch (error) {
    await store.files.deleteAll(sweepFolder(id)).catch(ignoreStoreError);
    throw error;
  }
  const now = new Date().toISOString();
  return {
    ...stamp,
    id,
    name: study.name,
    design: study.design,
    status: 'queued',
    counts: { total: study.total, solved: 0, failed: 0 },
    batches: { ...batches, finished: 0 },
    columns: study.columns,
    outputs: newOutputs(study),
    regret: study.regret,
    createdAt: now,
    computeSeconds: 0,
    warnings: study.warnings,
    ...(study.reading && { reading: study.reading }),
    ...workload.describe?.(study),
    attempt: 1,
    attemptedAt: now,
    summarised: isSummarised(store, study),
    ...origin,
  };
}

async function publish(store: Store, sweep: StoredSweep): Promise<StoredSweep> {
  await addToTimeline(store, sweep);
  await store.records.create(sweepAddress(sweep.id), { ...sweep, attemptedAt: new Date().toISOString() });
  return loadSweep(store, sweep.id);
}

/** The order of keys counts, since in `vary` it fixes the order of the rows. Elsewhere it is evened out. */
function digest(value: unknown): string {
  const ordered = (key: string, part: unknown): unknown =>
    key === 'vary' || typeof part !== 'object' || part === null || Array.isArray(part)
      ? part
      : Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)));
  return createHash('sha256')
    .update(JSON.stringify(value, ordered) ?? '')
    .digest('hex');
}
