import { createHash } from 'node:crypto';
import type { Store } from '../../store/store.js';
import { jsonBytes, jsonIn } from '../../vocabulary/bytes/json.js';
import { StoreError } from '../../vocabulary/errors.js';
import { ensureJob, type JobRequest, type Outcome, waitFor } from '../jobs/claims.js';
import type { JobRunner, WaitOptions } from '../jobs/job.js';
import type { JobAction } from '../jobs/step.js';
import { Work } from '../jobs/work.js';
import { FORMAT_VERSION, findingKey, workFolder } from '../storage/layout.js';
import { currentRecord } from '../storage/progress.js';
import type { SweepRecord } from '../storage/records.js';
import {
  findSweep,
  ignoreStoreError,
  isUnderWay,
  loadSweep,
  noSuchSweep,
  type StoredSweep,
} from '../storage/stored-sweep.js';
import { unlessDeleted } from '../storage/upkeep/purge.js';
import { type Finding, isSmall, openSource } from './finding.js';

/** A running sweep gains rows faster than they can be read, so what a job made of it this recently will do. */
export const FRESH_MS = 30_000;
/** In a store that cannot take a job's record, the reader has to do the work itself. */
const UNWRITABLE_CODES = ['store-read-only', 'store-full', 'damaged-record'];

/** Where findings are kept and made. Without `jobs`, the caller makes them. */
export interface Finder {
  store: Store;
  jobs?: JobRunner;
}

interface Kept<Answer> {
  formatVersion: number;
  basis: string;
  /** The batches that had finished when the work began. */
  batches: number;
  madeAt: number;
  answer: Answer;
}

/** What callers in this process are making themselves, so that equal requests share it. */
const underWay = new WeakMap<Store, Map<string, Promise<unknown>>>();

/** A finding of the sweep with this whole ID, from the rows that it has. Waits until it is made. */
export function findingOf<Parameters, Answer>(
  finder: Finder,
  finding: Finding<Parameters, Answer>,
  id: string,
  parameters: Parameters,
  options?: WaitOptions,
): Promise<Answer> {
  return waitFor((retry) => lookFor(finder, finding, id, parameters, retry), options);
}

/** The finding, if it is kept or is quick to make. Otherwise the progress of its job, which is started if need be. */
export async function lookFor<Parameters, Answer>(
  { store, jobs }: Finder,
  finding: Finding<Parameters, Answer>,
  id: string,
  parameters: Parameters,
  retry = false,
): Promise<Outcome<Answer>> {
  const stored = await loadSweep(store, id);
  if (stored.deleting) throw noSuchSweep(id);
  const sweep = await currentRecord(store, stored);
  finding.check?.(sweep, parameters);
  const key = keyOf(finding.name, parameters);
  const request: JobRequest = { kind: finding.name, id, key, parameters, basis: basisOf(finding, stored) };
  const needsJob = jobs !== undefined && !(finding.isQuick ?? isSmall)(sweep, parameters);
  const kept = await readKept<Answer>(store, request);
  const isRecent = kept && needsJob && isUnderWay(sweep) && Date.now() - kept.madeAt < FRESH_MS;
  if (kept && (kept.batches === sweep.batches.finished || isRecent)) return { answer: kept.answer };
  if (needsJob) {
    try {
      return { progress: await ensureJob(store, jobs, request, retry) };
    } catch (error) {
      if (!(error instanceof StoreError && UNWRITABLE_CODES.includes(error.code))) throw error;
    }
  }
  const answer = await shared(store, `${id} ${key} ${request.basis} ${sweep.batches.finished}`, async () => {
    const made = await make(store, finding, sweep, request, new Work());
    if (!isUnderWay(sweep))
      await unlessDeleted(store, stored, () => keep(store, request, made)).catch(ignoreStoreError);
    return made.answer;
  });
  return { answer };
}

/** The job that makes a finding and keeps it. */
export function actionOf<Parameters, Answer>(finding: Finding<Parameters, Answer>): JobAction {
  return async (store, job, options) => {
    const stored = await findSweep(store, job.id);
    if (!stored || stored.deleting || basisOf(finding, stored) !== job.basis) return;
    await unlessDeleted(store, stored, async () => {
      const sweep = await currentRecord(store, stored);
      const place = { files: store.files, folder: workFolder(job.id, job.key), stamp: job.basis };
      const work = await Work.open(place, options);
      if ((await readKept(store, job))?.batches !== sweep.batches.finished) {
        await keep(store, job, await make(store, finding, sweep, job, work));
      }
      await work.discard();
    });
  };
}

async function make<Parameters, Answer>(
  store: Store,
  finding: Finding<Parameters, Answer>,
  sweep: SweepRecord,
  { basis, parameters }: JobRequest,
  work: Work,
): Promise<Kept<Answer>> {
  const source = await openSource(store, sweep, work);
  const answer = await finding.make(source, parameters as Parameters);
  return { formatVersion: FORMAT_VERSION, basis, batches: source.sweep.batches.finished, madeAt: Date.now(), answer };
}

function keep(store: Store, { id, key }: JobRequest, kept: Kept<unknown>): Promise<void> {
  return store.files.put(findingKey(id, key), jsonBytes(kept));
}

/** A copy that is damaged, or rests on something else, is simply made again. */
async function readKept<Answer>(store: Store, { id, key, basis }: JobRequest): Promise<Kept<Answer> | undefined> {
  const kept = jsonIn<Kept<Answer>>(await store.files.get(findingKey(id, key)));
  return kept?.formatVersion === FORMAT_VERSION && kept.basis === basis ? kept : undefined;
}

function basisOf({ edition }: { edition: number }, sweep: StoredSweep): string {
  return `edition ${edition}, attempt ${sweep.attempt}, ${isUnderWay(sweep) ? 'under way' : sweep.status}`;
}

function keyOf(name: string, parameters: unknown): string {
  if (parameters === null) return name;
  return `${name}-${createHash('sha256').update(JSON.stringify(parameters)).digest('hex').slice(0, 24)}`;
}

function shared<T>(store: Store, name: string, work: () => Promise<T>): Promise<T> {
  const promises = underWay.get(store) ?? new Map<string, Promise<unknown>>();
  underWay.set(store, promises);
  const promise = promises.get(name) ?? work().finally(() => promises.delete(name));
  promises.set(name, promise);
  return promise as Promise<T>;
}
