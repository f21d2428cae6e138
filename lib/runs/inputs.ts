import type { LogOptions } from '../demand/options.js';
import type { Store } from '../store/store.js';
import { InputError, type Warning } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import type { PageQuery } from './service.js';
import type { Page } from './storage/records.js';

export const MAX_INPUT_NAME = 100;
/** No separator and no leading dot, so that a name can only ever mean a file inside `inputs/`. */
export const INPUT_NAME = new RegExp(`^[A-Za-z0-9][A-Za-z0-9._-]{0,${MAX_INPUT_NAME - 1}}$`);
export const INPUT_NAME_RULE = `must be up to ${MAX_INPUT_NAME} letters, digits, dots, hyphens and underscores, starting with a letter or digit`;

export const INPUT_FOLDER = 'inputs/';

export interface StoredInput {
  name: string;
  size: number;
}

/** A first and a last day, as in 2027-01-31. */
export interface Dates {
  from: string;
  to: string;
}

export interface PutOptions {
  /** A log takes the place of the whole stored history, and is not added to it. */
  replace?: boolean;
  /** What the file is, where nothing else says. A `file` is stored byte for byte. */
  as?: 'log' | 'file';
  /** How to read a log, beyond the options of the schedule that plans from it and of the export before. */
  logOptions?: LogOptions;
  /** Refuse a file with which a schedule could not run. Without it that is a warning, except for a stock or open orders. */
  check?: boolean;
}

export interface PutResult extends StoredInput {
  /** Of a log: the days that the stored history now runs over. */
  period?: Dates;
  /** Of a log that was added: the days that it took the place of. */
  added?: Dates[];
  warnings?: Warning[];
}

/** What is known of a name, whether or not anything is stored under it. */
export interface InputDetails {
  name: string;
  /** Both are absent where nothing is stored. The version changes with the content. */
  size?: number;
  version?: string;
  /** Whether the version before is kept. */
  canUndo: boolean;
  /** The schedules that read it. */
  readers: string[];
  /** Absent where neither a schedule nor what is stored says. */
  kind?: 'log' | 'file';
  /** Of a log: the days that it runs over, and how its last export was read. */
  period?: Dates;
  lastReading?: LogOptions;
  /** The sweep of a schedule that plans from it. */
  plan?: Record<string, unknown>;
}

/** What sweeps and schedules read by name: tables and scenarios byte for byte, and of a log its demand history. */
export interface InputService {
  /**
   * Stores a file, and keeps the version before. A log is added to the stored history, and takes the place only of the
   * days that it covers. A name has letters, digits, dots, hyphens and underscores: see `inputNameFor`.
   */
  put(name: string, bytes: Uint8Array, options?: PutOptions): Promise<PutResult>;
  get(name: string): Promise<Uint8Array>;
  details(name: string): Promise<InputDetails>;
  /** Changes places with the version before, so a second undo undoes the first. With `version`, only that one is undone. */
  undo(name: string, version?: string): Promise<InputDetails>;
  /** By name. */
  list(query?: PageQuery): Promise<Page<StoredInput>>;
  /** The version before goes too. */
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
