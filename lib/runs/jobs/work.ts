import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import type { FileStore } from '../../store/store.js';
import { StockrateError, StoreError } from '../../vocabulary/errors.js';
import type { JobProgress } from './job.js';

/** Kept back from a call's time for the step under way and the checkpoint; a third, if the call is shorter. */
const RESERVE_MS = 90_000;
/** So that a call which is killed loses little. */
const SAVE_EVERY_MS = 30_000;
const MOST_UNSAVED_ENTRIES = 10_000;
const REPORT_EVERY_MS = 500;
/** Work on a server's own thread lets requests in this often. */
const LONGEST_TURN_MS = 25;

export type Headway = Pick<JobProgress, 'done' | 'total'>;

/** The work has saved its place, and the next call goes on from there. The state machine retries it by this name. */
export class OutOfTimeError extends StockrateError {
  override name = 'OutOfTimeError';

  constructor(message: string) {
    super('out-of-time', message);
  }
}

/** Where work keeps its checkpoint. One with another `stamp` is ignored. */
export interface Place {
  files: FileStore;
  folder: string;
  stamp: string;
}

export interface WorkOptions {
  /** The time that the function has left. Where that is too little, the work throws an `OutOfTimeError`, and must be called again. */
  millisecondsLeft?: () => number;
  /** Hears of progress about twice a second. It may throw to end the work. */
  report?: (stage: string, headway: Headway, hasSaved: boolean) => Promise<void>;
}

interface Checkpoint {
  stamp: string;
  stages: Map<string, { state: unknown; isDone: boolean }>;
  /** The files that hold each list's entries, in order. */
  parts: Map<string, string[]>;
}

/** Entries that only ever grow in number. Each is written once, however many checkpoints follow. */
export interface WorkList<Entry> {
  push(entry: Entry): void;
  read(): AsyncIterable<Entry>;
}

/**
 * Lets a function outlast the call that runs it. The function is run from its start in every call; a stage that is done
 * then gives its result at once, and one that was cut short goes on from its last checkpoint.
 *
 * @example
 * const { sum } = await work.stage('adding up', () => ({ next: 0, sum: 0 }), async function* (state) {
 *   while (state.next < total) {
 *     state.sum += await valueAt(state.next++);
 *     yield { done: state.next, total };
 *   }
 * });
 */
export class Work {
  readonly #place: Place | undefined;
  readonly #options: WorkOptions;
  readonly #unsaved = new Map<string, unknown[]>();
  readonly #reserve: number;
  readonly #last = { turn: performance.now(), report: 0, save: performance.now() };
  #checkpoint: Checkpoint;
  #isStored = false;
  #hasMoved = false;

  /** Without a place it stores nothing, so it must either run in one go or have nothing to remember. */
  constructor(place?: Place, options: WorkOptions = {}) {
    this.#place = place;
    this.#options = options;
    this.#reserve = Math.min(RESERVE_MS, (options.millisecondsLeft?.() ?? 0) / 3);
    this.#checkpoint = { stamp: place?.stamp ?? '', stages: new Map(), parts: new Map() };
  }

  /** Goes on from the checkpoint in a place, if it has one that can be read. */
  static async open(place: Place, options: WorkOptions): Promise<Work> {
    const work = new Work(place, options);
    const bytes = await place.files.get(`${place.folder}checkpoint`);
    const checkpoint = decode<Checkpoint>(bytes);
    work.#isStored = bytes !== undefined;
    if (checkpoint?.stamp === place.stamp) work.#checkpoint = checkpoint;
    return work;
  }

  /**
   * `name` is unique within the work, and says what it is doing. `steps` changes the state in place, and yields whenever
   * the state alone says how to go on. A state is anything that `structuredClone` keeps. Every call takes at least one step.
   */
  async stage<State>(
    name: string,
    initial: () => State,
    steps: (state: State) => AsyncIterable<Headway> | Iterable<Headway>,
  ): Promise<State> {
    const stage = this.#checkpoint.stages.get(name) ?? { state: initial(), isDone: false };
    this.#checkpoint.stages.set(name, stage);
    if (!stage.isDone) for await (const headway of steps(stage.state as State)) await this.#afterStep(name, headway);
    stage.isDone = true;
    return stage.state as State;
  }

  /** A list that stages add to. */
  list<Entry>(name: string): WorkList<Entry> {
    const unsaved = (this.#unsaved.get(name) ?? []) as Entry[];
    this.#unsaved.set(name, unsaved);
    return { push: (entry) => void unsaved.push(entry), read: () => this.#entries(name, unsaved) };
  }

  /** Goes before work that cannot be cut short. Where too little of this call is left, it waits for the next. */
  async before(name: string, milliseconds: number): Promise<void> {
    if (this.#hasMoved && this.#isShortOf(milliseconds)) await this.#pause(name, { done: 0, total: 1 });
    await this.#options.report?.(name, { done: 0, total: 1 }, false);
  }

  /** Removes the checkpoint, once the work's result is safe. */
  async discard(): Promise<void> {
    if (this.#isStored) await this.#place?.files.deleteAll(this.#place.folder);
  }

  async *#entries<Entry>(name: string, unsaved: Entry[]): AsyncIterable<Entry> {
    for (const key of this.#checkpoint.parts.get(name) ?? []) {
      const entries = decode<Entry[]>(await this.#place?.files.get(key));
      if (entries) yield* entries;
      else {
        await this.discard();
        throw new StoreError(`${key} in the store, a partial result, is missing or damaged.`);
      }
    }
    yield* unsaved;
  }

  async #afterStep(name: string, headway: Headway): Promise<void> {
    this.#hasMoved = true;
    if (this.#isShortOf(0)) await this.#pause(name, headway);
    const [now, last] = [performance.now(), this.#last];
    if (now - last.turn < LONGEST_TURN_MS) return;
    const isCrowded = [...this.#unsaved.values()].some(({ length }) => length > MOST_UNSAVED_ENTRIES);
    const isDue = isCrowded || now - last.save > SAVE_EVERY_MS;
    if (isDue) await this.#save();
    if (isDue || now - last.report > REPORT_EVERY_MS) {
      await this.#options.report?.(name, headway, isDue);
      last.report = now;
    }
    await setImmediate();
    last.turn = performance.now();
  }

  #isShortOf(milliseconds: number): boolean {
    const left = this.#options.millisecondsLeft?.() ?? Number.POSITIVE_INFINITY;
    return left <= this.#reserve + milliseconds;
  }

  async #pause(name: string, headway: Headway): Promise<never> {
    await this.#save();
    await this.#options.report?.(name, headway, true);
    throw new OutOfTimeError(`It ran out of time while ${name}, and has saved its place.`);
  }

  /** Parts have names of their own and the checkpoint goes last, so two calls at once cannot mix their work. */
  async #save(): Promise<void> {
    this.#last.save = performance.now();
    if (!this.#place) return;
    const { files, folder } = this.#place;
    const { parts } = this.#checkpoint;
    this.#isStored = true;
    for (const [name, entries] of this.#unsaved) {
      if (entries.length === 0) continue;
      const key = `${folder}part-${randomUUID()}`;
      await files.put(key, serialize(entries.splice(0)));
      parts.set(name, [...(parts.get(name) ?? []), key]);
    }
    await files.put(`${folder}checkpoint`, serialize(this.#checkpoint));
  }
}

/** Undefined for what is absent, damaged, or from a later Node. */
function decode<T>(bytes: Uint8Array | undefined): T | undefined {
  try {
    return bytes && deserialize(bytes);
  } catch {
    return undefined;
  }
}
