import type { Store } from '../store/store.js';
import { InputError, NotFoundError } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import type { PageQuery } from './service.js';
import type { Page } from './storage/records.js';

export const MAX_INPUT_NAME = 100;
/** No separator and no leading dot, so that a name can only ever mean a file inside `inputs/`. */
export const INPUT_NAME = new RegExp(`^[A-Za-z0-9][A-Za-z0-9._-]{0,${MAX_INPUT_NAME - 1}}$`);
export const INPUT_NAME_RULE = `must be up to ${MAX_INPUT_NAME} letters, digits, dots, hyphens and underscores, starting with a letter or digit`;

const FOLDER = 'inputs/';
const PAGE_SIZE = 100;
/** What Windows leaves in a folder that was opened. Those of other systems start with a dot, so they are no names. */
const SYSTEM_FILE = /^((eh)?thumbs(_vista)?\.db|desktop\.ini)$/i;

export interface StoredInput {
  name: string;
  size: number;
}

/** The tables and scenarios that sweeps and schedules read by name. They are kept byte for byte. */
export interface InputService {
  /** Stores a file, or replaces it. A name has letters, digits, dots, hyphens and underscores: see `inputNameFor`. */
  put(name: string, bytes: Uint8Array): Promise<StoredInput>;
  get(name: string): Promise<Uint8Array>;
  /** By name. */
  list(query?: PageQuery): Promise<Page<StoredInput>>;
  delete(name: string): Promise<void>;
}

/** The name under which a file is stored by default: `Bedarf März (2).csv` becomes `Bedarf-Marz-2.csv`. */
export function inputNameFor(fileName: string): string {
  if (INPUT_NAME.test(fileName)) return fileName;
  const [, stem, extension = ''] = /^(.*?)(\.[A-Za-z0-9]{1,8})?$/s.exec(fileName) as RegExpExecArray;
  const plain = stem
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    // Other scripts go by code point, so that two files do not end up under one name.
    .replace(/(?![A-Za-z])\p{L}/gu, (letter) => (letter.codePointAt(0) as number).toString(16))
    .replace(/[^\w.-]+/g, '-')
    .replace(/^[._-]+|-+$/g, '');
  return (plain || 'input').slice(0, MAX_INPUT_NAME - extension.length) + extension;
}

export function checkInputName(name: string): string {
  if (INPUT_NAME.test(name)) return name;
  const fix = `Try ${inputNameFor(name)}.`;
  throw new InputError({ key: 'name', message: `An input's name ${INPUT_NAME_RULE}, but is ${quote(name)}. ${fix}` });
}

/** A stored input's bytes. Whatever is not an input's name, such as a path, finds nothing. */
export async function readInput(store: Store, name: string): Promise<Uint8Array | undefined> {
  return INPUT_NAME.test(name) ? store.files.get(FOLDER + name) : undefined;
}

/** The file is all that there is to an input, so another program may write `inputs/NAME` in the bucket directly. */
export class StoreInputs implements InputService {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  async put(name: string, bytes: Uint8Array): Promise<StoredInput> {
    if (SYSTEM_FILE.test(name)) {
      const message = `${name} is the name of a file that Windows keeps for itself. Store the input under another name.`;
      throw new InputError({ key: 'name', message });
    }
    await this.#store.files.put(FOLDER + checkInputName(name), bytes);
    return { name, size: bytes.length };
  }

  async get(name: string): Promise<Uint8Array> {
    const bytes = await readInput(this.#store, checkInputName(name));
    if (bytes) return bytes;
    const message = `There is no stored input named ${quote(name)}. See them with: stockrate input list`;
    throw new NotFoundError({ key: 'name', message });
  }

  async list({ limit = PAGE_SIZE, cursor = '' }: PageQuery = {}): Promise<Page<StoredInput>> {
    if (cursor && !INPUT_NAME.test(cursor)) {
      throw new InputError({ key: 'cursor', message: 'cursor is not from this list. Leave it out to start again.' });
    }
    const items: StoredInput[] = [];
    for await (const { key, size } of this.#store.files.list(FOLDER)) {
      const name = key.slice(FOLDER.length);
      if (name <= cursor || !INPUT_NAME.test(name) || SYSTEM_FILE.test(name)) continue;
      if (items.length === limit) return { items, cursor: items[limit - 1].name };
      items.push({ name, size });
    }
    return { items };
  }

  async delete(name: string): Promise<void> {
    await this.get(name);
    await this.#store.files.delete(FOLDER + name);
  }
}
