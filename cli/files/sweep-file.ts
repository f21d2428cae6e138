import { basename, dirname, extname, isAbsolute, join } from 'node:path';
import { parseDocument } from '../../lib/input/document.js';
import { isGroup, withNumbers } from '../../lib/input/numbers.js';
import { withOverrides } from '../../lib/input/overrides.js';
import { type TableOptions, tableOptionsSchema } from '../../lib/input/table/options.js';
import { checkBase, checkItemBase } from '../../lib/study/base.js';
import { axesOf } from '../../lib/study/designs/axes.js';
import { parseSweep, type SweepSpec } from '../../lib/study/spec.js';
import { InputError, locating } from '../../lib/vocabulary/errors.js';
import { missingKeys } from '../../lib/vocabulary/keys/required.js';
import { definedIn } from '../../lib/vocabulary/problems.js';
import { blaming, readDocumentFile, readInputFile } from './input-files.js';
import { type SettingFlags, settingsOf } from './settings.js';

/** What the flags add to a sweep file or a table. A flag overrides the sweep file's key of the same name. */
export interface SweepFileOptions extends Omit<TableOptions, 'column'>, SettingFlags {
  /** Each is KEY=HEADER. */
  column?: string[];
  base?: string;
  regret?: boolean;
}

/** Whether a path names a table, as opposed to a sweep file. */
export function isTableFile(path: string): boolean {
  return /\.(csv|tsv|tab|txt|xls[xmb]?|ods)$/i.test(path);
}

/** The flags that are keys of a sweep file too. */
export function sweepKeysIn(options: SweepFileOptions): object {
  return definedIn(options, [...Object.keys(tableOptionsSchema.shape), 'regret']);
}

/** Where a file lies that the one at `path` names. */
export function besideFile(path: string, file: string): string {
  return isAbsolute(file) ? file : join(dirname(path), file);
}

/** A sweep file or a table as a spec that needs no other file: the base is inlined, and the table's bytes too. */
export async function readSweepFile(path: string, options: SweepFileOptions = {}): Promise<SweepSpec> {
  const bytes = await readInputFile(path);
  const spec = await locating(path, () => {
    const written = isTableFile(path) ? { table: basename(path) } : parseDocument(bytes);

    const name = basename(path, extname(path)).slice(0, 200);
    const flagged = parseSweep(isGroup(written) ? { name, ...written, ...sweepKeysIn(options) } : written);
    // Each --column overrides one key of the file's, and leaves the others.
    if (options.column && Object(written).column) flagged.column = { ...parseSweep(written).column, ...flagged.column };
    return flagged;
  });
  const beside = (file: string): string => besideFile(path, file);
  const named = <T>(key: string, read: () => Promise<T>): Promise<T> => locating(`${path}: ${key}`, read);

  const { base: givenBase, table: givenTable } = spec;
  const basePath = options.base ?? (typeof givenBase === 'string' ? beside(givenBase) : undefined);
  let base: unknown = givenBase ?? {};
  if (options.base) base = await readDocumentFile(options.base);
  else if (basePath) base = await named('base', () => readDocumentFile(basePath));
  base = withNumbers(withOverrides(base, options.set ?? []));

  const settings = settingsOf(options);
  const override = (spec.override ?? settings.override) && { ...spec.override, ...settings.override };

  // Once inlined, the base has no file name to be blamed by, so it is checked here.
  const supplied = await locating(path, () => suppliedKeys(spec, base));
  blaming(basePath ?? `${path}: base`, options.set ?? [], () =>
    spec.log === undefined ? checkBase(isGroup(base) ? { ...base, ...override } : base, supplied) : checkItemBase(base),
  );
  Object.assign(spec, settings, { base }, override && { override });

  if (typeof givenTable === 'string') {
    const table = isTableFile(path) ? bytes : await named('table', () => readInputFile(beside(givenTable)));
    spec.table = { fileName: basename(givenTable), base64: Buffer.from(table).toString('base64') };
  }
  if (typeof spec.log === 'string') {
    const [log, { historyOfSweep }] = [beside(spec.log), await import('./log-history.js')];
    const history = await named('log', () => historyOfSweep(log, spec));
    spec.log = { fileName: basename(log), base64: Buffer.from(history).toString('base64') };
  }
  return spec;
}

/** The keys that the base need not get right. A table has not been read yet, so it may supply any that are missing. */
function suppliedKeys({ vary, table, log, design = 'grid', base: given }: SweepSpec, base: unknown): string[] {
  const missing = isGroup(base) ? missingKeys(base) : [];
  if ((table ?? log) !== undefined || design === 'table')
    return Object(base).shipFromStock === undefined ? [...missing, 'shipFromStock'] : missing;
  const keys = axesOf(vary, design, []).map((axis) => axis.key);
  if (given === undefined && Object.keys(Object(base)).length === 0 && missing.some((key) => !keys.includes(key))) {
    const message = 'base is missing. Add the scenario to start from, as in base: plant.yaml, or use --base FILE.';
    throw new InputError({ key: 'base', message });
  }
  return keys;
}
