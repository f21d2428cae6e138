import { ACCESS_DENIED, type Store } from '../../store/store.js';
import { DamagedRecordError, refusing } from '../../store/unreadable.js';
import type { Attachments, ReadBytes, Study } from '../../study/study.js';
import { jsonIn } from '../../vocabulary/bytes/json.js';
import { NotFoundError, StoreError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import type { Run } from '../service.js';
import { attachmentKey, FORMAT_VERSION, studyKey, sweepAddress } from './layout.js';
import type { SweepRecord } from './records.js';

const WRITES_AT_ONCE = 8;

/** A sweep's record as it is stored. Its counts are up to date only once it has succeeded: see `tallyOf`. */
export interface StoredSweep extends SweepRecord {
  /** The only run that may write. Each resume raises it. */
  attempt: number;
  attemptedAt: string;
  /** Whether there is a summary record for each scenario. */
  summarised: boolean;
  /** The digest of the Idempotency-Key that started it. */
  request?: string;
  /** Set first when deleting, so that workers stop and an interrupted deletion can be repeated. */
  deleting?: true;
}

/** A sweep's study, as its file holds it. */
export interface StudyFile {
  formatVersion: number;
  solverVersion: string;
  sweep: string;
  study: Study;
}

export function checkFormat(id: string, { formatVersion }: { formatVersion: number }): void {
  if (formatVersion <= FORMAT_VERSION) return;
  throw new StoreError(
    `Sweep ${id} is stored in format version ${formatVersion}, and this stockrate reads up to version ${FORMAT_VERSION}. Upgrade stockrate to open it.`,
    { code: 'newer-format' },
  );
}

export function noSuchSweep(id: string): NotFoundError {
  return new NotFoundError({ key: 'id', message: `There is no sweep ${quote(id)}. "stockrate list" shows them all.` });
}

export async function findSweep(store: Store, id: string): Promise<StoredSweep | undefined> {
  const damage = {
    of: `sweep ${id}`,
    fix: `Restore it from a backup, or remove the sweep with: stockrate delete ${id}`,
  };
  const sweep = await store.records.get<StoredSweep>(sweepAddress(id)).catch(refusing(damage));
  if (!sweep) return undefined;
  if (sweep.formatVersion > FORMAT_VERSION) checkFormat(id, sweep);
  const isWhole = sweep.id === id && sweep.createdAt && sweep.counts && sweep.batches && sweep.columns;
  if (isWhole) return sweep;
  throw new DamagedRecordError(`sweeps/${id}`, damage);
}

/** For `catch`, round a read of the records that a resume can make again. */
export function damageWithin(id: string): (error: unknown) => never {
  const fix = `Mend it with "stockrate resume ${id}", or remove the sweep with "stockrate delete ${id}".`;
  return refusing({ of: `sweep ${id}`, fix });
}

export async function loadSweep(store: Store, id: string): Promise<StoredSweep> {
  const sweep = await findSweep(store, id);
  if (!sweep) throw noSuchSweep(id);
  return sweep;
}

export async function loadStudy(store: Store, id: string): Promise<Study> {
  const file = jsonIn<StudyFile>(await store.files.get(studyKey(id)));
  if (!file) {
    const fix = 'Restore it from a backup, or delete the sweep and run it again.';
    throw new StoreError(`${studyKey(id)} in the store is missing or damaged. ${fix}`, { code: 'damaged-file' });
  }
  checkFormat(id, file);
  return file.study;
}

export function attachmentsOf(store: Store, id: string): ReadBytes {
  return (name) => store.files.get(attachmentKey(id, name));
}

/** The last is written only once all the others are there. No write is still under way when this throws. */
export async function putAttachments(store: Store, id: string, attachments: Attachments): Promise<void> {
  const files = [...attachments];
  while (files.length > 0) {
    const some = files.splice(0, Math.max(1, Math.min(WRITES_AT_ONCE, files.length - 1)));
    const writes = await Promise.allSettled(
      some.map(([name, bytes]) => store.files.put(attachmentKey(id, name), bytes)),
    );
    const failure = writes.find((write) => write.status === 'rejected');
    if (failure) throw failure.reason;
  }
}

export function isUnderWay({ status }: Pick<SweepRecord, 'status'>): boolean {
  return status === 'queued' || status === 'running';
}

/** Whether a run should go on: its sweep has not ended, and has not been resumed since. */
export function isCurrent(sweep: StoredSweep | undefined, run: Run): boolean {
  return sweep !== undefined && sweep.attempt === run.attempt && isUnderWay(sweep);
}

/** Changes a sweep's record only while `run` is its current run, and returns what is stored afterwards. */
export function changeIfCurrent(
  store: Store,
  run: Run,
  change: (sweep: StoredSweep) => Partial<StoredSweep>,
): Promise<StoredSweep | undefined> {
  return store.records.update<StoredSweep>(sweepAddress(run.id), (sweep) => {
    checkFormat(run.id, sweep);
    return isCurrent(sweep, run) ? { ...sweep, ...change(sweep) } : undefined;
  });
}

/** The record without what only the steps need. */
export function publicRecord(sweep: StoredSweep): SweepRecord {
  const { attempt, attemptedAt, summarised, request, deleting, ...record } = sweep;
  return record;
}

/** For a write that only saves later work, which a reader of a read-only or full store must do without. */
export function ignoreStoreError(error: unknown): undefined {
  if (error instanceof StoreError && error.code !== ACCESS_DENIED) return undefined;
  throw error;
}
