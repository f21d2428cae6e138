import type { History } from '../../demand/history/contents.js';
import { isHistory } from '../../demand/history/format/file.js';
import { MAX_SENT_LOG_BYTES } from '../../demand/limits.js';
import type { LogOptions } from '../../demand/options.js';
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
import type { Version } from './adding.js';
import type { InputDetails, InputService, PutOptions, PutResult, StoredInput } from './service.js';

/** No input's name starts so, or has a slash. */
const BEFORE = `${INPUT_FOLDER}_before/`;
const PAGE_SIZE = 100;
/** What Windows leaves in a folder that was opened. Those of other systems start with a dot, so they are no names. */
const SYSTEM_FILE = /^((eh)?thumbs(_vista)?\.db|desktop\.ini)$/i;
const ROOM = { mostBytes: MAX_SENT_LOG_BYTES };

/** What is stored under a name. A log that cannot be read has its `fault` in place of its `history`. */
interface Current {
  details: InputDetails;
  readers: Schedule[];
  bytes?: Uint8Array;
  history?: History;
  fault?: InputError;
}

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
      const { bytes, warnings: read = [], ...version } = await this.#versionOf(given, current, options);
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
    return withHistory({ details, readers, bytes }, this);
  }

  async #versionOf(given: Uint8Array, found: Current, options: PutOptions): Promise<Version> {
    const [{ demandIn, isPutAsLog }, { addedTo, periodOf }, { decodeHistory }] = await Promise.all([
      import('./demand.js'),
      import('./adding.js'),
      import('../../demand/history/format/decode.js'),
    ]);
    const { details } = found;
    if (isHistory(given)) isPutAsLog(details, { as: 'log' });
    const bytes = isHistory(given) ? given : await demandIn(given, details, options, this, ROOM);
    if (!bytes) return { bytes: given };
    const newer = await decodeHistory(bytes);
    const version = await versionOf(bytes);
    if (options.replace || !found.bytes || version === details.version)
      return { bytes, period: periodOf(newer), warnings: newer.warnings };
    // An export that was stored as it is, and that no schedule reads, is read as the new one was.
    const { history, fault } = details.kind ? found : await withHistory(found, this, newer.options);
    if (history) return addedTo(history, found.bytes, newer, version);
    const message = `the export cannot be added to what is stored as ${details.name}: ${fault?.message} Or start the history afresh with --replace.`;
    throw new InputError({ key: 'replace', message });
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

/** Opens a stored log, which may also be an export that was stored as it is. */
async function withHistory(current: Current, inputs: InputService, logOptions?: LogOptions): Promise<Current> {
  const { details, bytes } = current;
  if (!bytes) return current;
  const [{ demandIn }, { periodOf }, { decodeHistory }] = await Promise.all([
    import('./demand.js'),
    import('./adding.js'),
    import('../../demand/history/format/decode.js'),
  ]);
  try {
    const history = await decodeHistory(
      isHistory(bytes)
        ? bytes
        : ((await demandIn(bytes, details, { as: 'log', logOptions }, inputs, ROOM)) as Uint8Array),
    );
    // A week's export may be too short to show how its dates and numbers are written.
    const { dateOrder, decimal } = history.reading;
    const shown: LogOptions = { ...(dateOrder && { dateOrder }), ...(decimal && { decimal }) };
    const lastReading = { ...shown, ...history.options };
    return { ...current, history, details: { ...details, period: periodOf(history), lastReading } };
  } catch (fault) {
    if (fault instanceof InputError) return { ...current, fault };
    throw fault;
  }
}
