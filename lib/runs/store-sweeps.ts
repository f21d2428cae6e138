import * as z from 'zod';
import { tablesOf } from '../queue/model/policy.js';
import { INSTANT_SERVICE } from '../queue/model/scenario.js';
import type { Store } from '../store/store.js';
import { warningOf } from '../store/unreadable.js';
import type { PreparedStudy } from '../study/study.js';
import { NotFoundError, type Warning } from '../vocabulary/errors.js';
import { prepareStudy } from '../workloads/prepare.js';
import { estimateSweep } from './estimate/estimate.js';
import { DEFAULT_MAX_SCENARIOS } from './estimate/sizing.js';
import { readInput } from './inputs.js';
import type { WaitOptions } from './jobs/job.js';
import { Cursors } from './results/cursor.js';
import { pageSize, readPage } from './results/page.js';
import { narrowing } from './results/projection.js';
import { streamRows } from './results/stream.js';
import type { PageQuery, RowQuery, Runner, SweepService } from './service.js';
import { createSweep, isSummarised, type StartOptions } from './steps/create.js';
import { Lifecycle } from './steps/lifecycle.js';
import { readableBatches } from './storage/batch-records.js';
import { newestIds, resolveForDeletion, resolveSweepId } from './storage/ids.js';
import { batchKey, resultsFolder } from './storage/layout.js';
import { currentRecord } from './storage/progress.js';
import { readPolicy } from './storage/read-rows.js';
import type { Estimate, Page, ResultFile, Row, StoredPolicy, SweepRecord } from './storage/records.js';
import {
  attachmentsOf,
  damageWithin,
  findSweep,
  loadStudy,
  loadSweep,
  type StoredSweep,
} from './storage/stored-sweep.js';
import { dropDamagedRecords, prepareDeletion } from './storage/upkeep/repair.js';

/** Each sweep in a list takes reads of its own. */
const LONGEST_LIST = 200;

/** Sweeps in a store, carried out by a runner. */
export class StoreSweeps implements SweepService {
  readonly #store: Store;
  readonly #runner: Runner;
  readonly #lifecycle: Lifecycle;
  readonly #maxScenarios: number;

  constructor(options: { store: Store; runner: Runner; maxScenarios?: number }) {
    this.#store = options.store;
    this.#runner = options.runner;
    this.#lifecycle = new Lifecycle(options.store, options.runner);
    this.#maxScenarios = options.maxScenarios ?? DEFAULT_MAX_SCENARIOS;
  }

  async estimate(spec: unknown): Promise<Estimate> {
    const prepared = await this.#prepare(spec);
    return estimateSweep(prepared, this.#runner, isSummarised(this.#store, prepared.study));
  }

  /** Refuses what `estimate` would, without forecasting or solving anything. */
  async check(spec: unknown): Promise<void> {
    await this.#prepare(spec);
  }

  async start(spec: unknown, options: StartOptions = {}): Promise<SweepRecord> {
    const sweep = await createSweep(this.#store, spec, () => this.#prepareToRun(spec), options);
    return this.#show(await this.#lifecycle.launch(sweep));
  }

  async list({ limit, cursor }: PageQuery = {}): Promise<Page<SweepRecord>> {
    const cursors = new Cursors('sweeps', z.string().regex(/^[a-z0-9-]{1,100}$/));
    const size = Math.min(pageSize(limit), LONGEST_LIST);
    const items: SweepRecord[] = [];
    const warnings: Warning[] = [];
    const page = (): Page<SweepRecord> => ({ items, ...(warnings.length > 0 && { warnings }) });
    let last = '';
    for await (const { key, id } of newestIds(this.#store, cursors.read(cursor))) {
      try {
        const sweep = await findSweep(this.#store, id);
        if (sweep && items.length === size) return { ...page(), cursor: cursors.write(last) };
        if (sweep) items.push(await this.#show(sweep));
      } catch (error) {
        warnings.push(warningOf(error));
      }
      last = key;
    }
    return page();
  }

  async get(id: string): Promise<SweepRecord> {
    return this.#show(await this.#load(id));
  }

  async cancel(id: string): Promise<SweepRecord> {
    return currentRecord(this.#store, await this.#lifecycle.cancel((await this.#load(id)).id));
  }

  async resume(given: string): Promise<SweepRecord> {
    const { id } = await this.#load(given);
    await dropDamagedRecords(this.#store, id);
    return currentRecord(this.#store, await this.#lifecycle.resume(id));
  }

  async delete(given: string, options?: WaitOptions): Promise<void> {
    const id = await resolveForDeletion(this.#store, given);
    await prepareDeletion(this.#store, id);
    await this.#lifecycle.delete(id, options);
  }

  async results(id: string, query: RowQuery = {}): Promise<Page<Row>> {
    const sweep = await this.#load(id);
    const narrow = narrowing(sweep, query);
    const page = await readPage(this.#store, sweep, query);
    return { ...page, items: narrow(page.items) };
  }

  async *rows(id: string, query: Omit<RowQuery, 'cursor'> = {}): AsyncIterable<Row[]> {
    const sweep = await this.#load(id);
    const narrow = narrowing(sweep, query);
    for await (const rows of streamRows(this.#store, sweep, query)) yield narrow(rows);
  }

  async policy(id: string, index: number): Promise<StoredPolicy> {
    const sweep = await this.#load(id);
    if (sweep.whatIf) {
      const message = `A case of sweep ${sweep.id} is a whole plan. Open it with: stockrate case ${sweep.id} ${index}`;
      throw new NotFoundError({ key: 'index', message });
    }
    const { policy, ...solved } = await readPolicy(this.#store, sweep, index);
    const { serviceRate, ...withoutService } = solved.scenario;
    const isFilledIn = withoutService.shipFromStock && serviceRate === INSTANT_SERVICE;
    return { ...solved, scenario: isFilledIn ? withoutService : solved.scenario, ...tablesOf(policy) };
  }

  async files(id: string, { limit, cursor }: PageQuery = {}): Promise<Page<ResultFile>> {
    const sweep = await this.#load(id);
    const cursors = new Cursors(['files', sweep.id], z.int().min(0).max(sweep.batches.total));
    const size = pageSize(limit);
    const items: ResultFile[] = [];
    for await (const { batch, bytes } of readableBatches(this.#store, sweep, cursors.read(cursor))) {
      if (items.length === size) return { items, cursor: cursors.write(batch) };
      const key = batchKey(sweep.id, batch);
      const url = await this.#store.files.link?.(key);
      items.push({ name: key.slice(resultsFolder(sweep.id).length), size: bytes, ...(url ? { url } : {}) });
    }
    return { items };
  }

  #prepare(spec: unknown): Promise<PreparedStudy> {
    return prepareStudy(spec, {
      readInput: (name) => readInput(this.#store, name),
      readSweep: async (given) => {
        const { id } = await this.#load(given);
        return { study: await loadStudy(this.#store, id), read: attachmentsOf(this.#store, id) };
      },
      maxScenarios: this.#maxScenarios,
    });
  }

  /** A request to the cloud has no time for what needs all the rows, so there the run's first step does it. */
  async #prepareToRun(spec: unknown): Promise<PreparedStudy> {
    const { study, attachments, precompute } = await this.#prepare(spec);
    return { study, attachments: new Map([...attachments, ...((this.#runner.overhead && precompute?.()) ?? [])]) };
  }

  async #load(id: string): Promise<StoredSweep> {
    return loadSweep(this.#store, await resolveSweepId(this.#store, id));
  }

  async #show(sweep: StoredSweep): Promise<SweepRecord> {
    return currentRecord(this.#store, await this.#lifecycle.settled(sweep).catch(damageWithin(sweep.id)));
  }
}
