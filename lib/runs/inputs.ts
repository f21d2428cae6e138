import type { Store } from '../store/store.js';
import { InputError, NotFoundError } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';

export const MAX_INPUT_NAME = 100;
/** No separator and no leading dot, so that a name can only ever mean a file inside `inputs/`. */
export const INPUT_NAME = new RegExp(`^[A-Za-z0-9][A-Za-z0-9._-]{0,${MAX_INPUT_NAME - 1}}$`);
export const INPUT_NAME_RULE = `must be up to ${MAX_INPUT_NAME} letters, digits, dots, hyphens and underscores, starting with a letter or digit`;

export const INPUT_FOLDER = 'inputs/';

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

export async function versionOf(bytes: Uint8Array): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes as Uint8Array<ArrayBuffer>), 0, 8);
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function checkInputName(name: string): string {
  if (INPUT_NAME.test(name)) return name;
  const fix = `Try ${inputNameFor(name)}.`;
  throw new InputError({ key: 'name', message: `An input's name ${INPUT_NAME_RULE}, but is ${quote(name)}. ${fix}` });
}

/** A stored input's bytes. Whatever is not an input's name, such as a path, finds nothing. */
export async function readInput(store: Store, name: string): Promise<Uint8Array | undefined> {
  return INPUT_NAME.test(name) ? store.files.get(INPUT_FOLDER + name) : undefined;
}

/** An input that a run cannot do without. */
export async function requireInput(store: Store, name: string): Promise<Uint8Array> {
  const bytes = await readInput(store, name);
  if (bytes) return bytes;
  const message = `There is no stored input named ${name}. Store it with: stockrate input put ${name} FILE`;
  throw new NotFoundError({ key: 'input', message });
}
