import { isHistory } from '../../demand/history/format/file.js';
import { checkInputName, INPUT_FOLDER, INPUT_NAME, readInput, versionOf } from '../../runs/inputs.js';
import type { PageQuery } from '../../runs/service.js';
import type { Page } from '../../runs/storage/records.js';
import type { Store } from '../../store/store.js';
import { ConflictError, InputError, NotFoundError, type Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { prepareStudy } from '../../workloads/prepare.js';
import { INPUT_CLAIMS, SCHEDULES } from '../layout.js';
import type { Schedule } from '../records.js';
import { withClaim } from '../runs/claim.js';
import { digestOfExport, exportRoleOf } from '../weekly/exports.js';
import type { Current } from './adding.js';
import type { InputDetails, InputService, PutOptions, PutResult, StoredInput } from './service.js';

/** No input's name starts so, or has a slash. */
const BEFORE = `${INPUT_FOLDER}_before/`;
const PAGE_SIZE = 100;
/** What Windows leaves in a folder that was opened. Those of other systems start with a dot, so they are no names. */
const SYSTEM_FILE = /^((eh)?thumbs(_vista)?\.db|desktop\.ini)$/i;

/** The code that reads logs is loaded only where it is needed. */
const logs = (): Promise<typeof import('./adding.js')> => import('./adding.js');

/** The file is all that an input needs, so another program may write `inputs/NAME` in the bucket directly. */
export class StoreInputs implements InputService {
  readonly #store: Store;
  readonly #claimWaitMs: number | undefined;

  constructor(store: Store, claimWaitMs?: number) {
    this.#store = store;
    this.#claimWaitMs = claimWaitMs;
  }

  async put(name: string, given: Uint8Array, options: PutOptions = {}): Promise<PutResult> {
    if (SYSTEM_FILE.test(name)) {
      const message = `${name} is the name of a file that Windows keeps for itself. Store the input under another name.`;
      throw new InputError({ key: 'name', message });
    }
    return this.#changing(name, async () => {
      const current = await this.#current(name);
      const {
        bytes,
        warnings: read = [],
        ...version
      } = await (await logs()).nextVersion(given, current, options, this);
      // A log has been read by now, and planning it takes long.
      const isChecked = options.check || !version.period;
      const warnings = [...read, ...(isChecked ? await this.#check(current, bytes, options) : [])];
      // A request that is repeated must not push out the version before.
      if (!current.bytes || Buffer.compare(current.bytes, bytes) !== 0) {
        if (current.bytes) await this.#store.files.put(BEFORE + name, current.bytes);
        await this.#store.files.put(INPUT_FOLDER + name, bytes);
      }
      return { name, size: bytes.length, ...version, ...(warnings.length > 0 && { warnings }) };
    });
  }

  async get(name: string): Promise<Uint8Array> {
    const bytes = await readInput(this.#store, checkInputName(name));
    if (bytes) return bytes;
    const message = `There is no stored input named ${quote(name)}. See them with: stockrate input list`;
    throw new NotFoundError({ key: 'name', message });
  }

  async details(name: string): Promise<InputDetails> {
    return (await this.#current(checkInputName(name))).details;
  }

  undo(name: string, version?: string): Promise<InputDetails> {
    return this.#changing(name, async () => {
      const [bytes, before] = [await this.get(name), await this.#store.files.get(BEFORE + name)];
      if (!before) throw new InputError({ key: 'name', message: `${name} has no earlier version to go back to.` });
      if (version !== undefined && version !== (await versionOf(bytes)))
        throw new ConflictError(`${name} has changed again meanwhile. Look at it before you undo that.`);
      await this.#store.files.put(INPUT_FOLDER + name, before);
      await this.#store.files.put(BEFORE + name, bytes);
      return this.details(name);
    });
  }

  async list({ limit = PAGE_SIZE, cursor = '' }: PageQuery = {}): Promise<Page<StoredInput>> {
    if (cursor && !INPUT_NAME.test(cursor)) {
      throw new InputError({ key: 'cursor', message: 'cursor is not from this list. Leave it out to start again.' });
    }
    const items: StoredInput[] = [];
    for await (const { key, size } of this.#store.files.list(INPUT_FOLDER)) {
      const name = key.slice(INPUT_FOLDER.length);
      if (name <= cursor || !INPUT_NAME.test(name) || SYSTEM_FILE.test(name)) continue;
      if (items.length === limit) return { items, cursor: items[limit - 1].name };
      items.push({ name, size });
    }
    return { items };
  }

  async delete(name: string): Promise<void> {
    await this.get(name);
    await this.#store.files.delete(BEFORE + name);
    await this.#store.files.delete(INPUT_FOLDER + name);
  }

  /** Two exports that are added at once must both end up in the history. */
  async #changing<T>(name: string, work: () => Promise<T>): Promise<T> {
    const address = { partition: INPUT_CLAIMS, key: checkInputName(name) };
    return withClaim(
      this.#store,
      { address, busyWith: `${name} is being changed`, waitMs: this.#claimWaitMs, isTransient: true },
      work,
    );
  }

  async #current(name: string): Promise<Current> {
    const readers: Schedule[] = [];
    for await (const { value } of this.#store.records.query<Schedule>(SCHEDULES, { onDamaged: () => {} }))
      if (value.inputs?.includes(name) && value.sweep) readers.push(value);
    const bytes = await readInput(this.#store, name);
    const details: InputDetails = {
      name,
      ...(bytes && { size: bytes.length, version: await versionOf(bytes) }),
      canUndo: bytes !== undefined && (await this.#store.files.get(BEFORE + name)) !== undefined,
      readers: readers.map((reader) => reader.name),
    };
    const plan = readers.find(({ sweep }) => sweep.log === name);
    const isLog = readers.length > 0 ? plan !== undefined : bytes && isHistory(bytes) ? true : undefined;
    if (isLog !== undefined) details.kind = isLog ? 'log' : 'file';
    if (!isLog) return { details, readers, bytes };
    if (plan) details.plan = plan.sweep;
    return (await logs()).withHistory({ details, readers, bytes }, this);
  }

  /** Whether the schedules that read an input could run with these bytes. */
  async #check({ details: { name }, readers }: Current, bytes: Uint8Array, { check }: PutOptions): Promise<Warning[]> {
    const warnings: Warning[] = [];
    const read = async (wanted: string): Promise<Uint8Array | undefined> =>
      wanted === name ? bytes : readInput(this.#store, wanted);
    for (const reader of readers) {
      const role = exportRoleOf(name, reader);
      try {
        if (role) await digestOfExport(role, bytes, reader);
        else await prepareStudy(reader.sweep, { readInput: read, maxScenarios: Number.POSITIVE_INFINITY });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        // Another of its inputs is missing, which is no fault of this one.
        if (error instanceof NotFoundError) continue;
        const message = `${reader.name} cannot run with this file: ${error.message}`;
        if (check ?? role)
          throw new InputError({ key: error.key, message: `${message} Nothing was changed.` }, { cause: error });
        warnings.push({ code: 'cannot-run', message });
      }
    }
    return warnings;
  }
}
