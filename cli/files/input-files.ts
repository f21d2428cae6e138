import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { parseDocument } from '../../lib/input/document.js';
import { MAX_FILE_BYTES } from '../../lib/input/limits.js';
import { withNumbers } from '../../lib/input/numbers.js';
import { overriddenKey, withOverrides } from '../../lib/input/overrides.js';
import { fileTooLarge } from '../../lib/input/refusals.js';
import { parseScenario, type Scenario } from '../../lib/queue/model/scenario.js';
import { InputError, locating } from '../../lib/vocabulary/errors.js';
import { whyUnreadable } from './unreadable.js';

/** A user's file. The limit holds for a pipe too, whose size is not known beforehand. */
export function readInputFile(path: string): Promise<Uint8Array> {
  return locating(path, () =>
    readWithinLimit(path).catch(async (error: NodeJS.ErrnoException) => {
      if (error instanceof InputError) throw error;
      throw new InputError({ key: '', message: await whyUnreadable(path, error) }, { cause: error });
    }),
  );
}

/** The value in a JSON or YAML file. */
export async function readDocumentFile(path: string): Promise<unknown> {
  const bytes = await readInputFile(path);
  return locating(path, () => parseDocument(bytes));
}

/** A checked scenario. `overrides` are the `key=value` texts of `--set`. */
export async function readScenarioFile(path: string, overrides: string[] = []): Promise<Scenario> {
  const document = await readDocumentFile(path);
  if (Object.hasOwn(Object(document), 'vary') || Object.hasOwn(Object(document), 'table')) {
    const message = `${path}: this is a sweep, not a scenario. Run it with: stockrate sweep ${path}`;
    throw new InputError({ key: '', message });
  }
  const scenario = withNumbers(withOverrides(document, overrides));
  return blaming(path, overrides, () => parseScenario(scenario));
}

/** Runs a check of a scenario, and puts each fault down to the file or to `--set`, whichever gave the key. */
export function blaming<T>(path: string, overrides: readonly string[], check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const overridden = overrides.map(overriddenKey);
    for (const problem of error.problems) {
      const isSet = overridden.some((key) => `${problem.key}.`.startsWith(`${key}.`));
      problem.message = `${path}${isSet ? ' with --set' : ''}: ${problem.message}`;
    }
    error.message = error.problems.map((problem) => problem.message).join('\n');
    throw error;
  }
}

async function readWithinLimit(path: string): Promise<Uint8Array> {
  if ((await stat(path)).size > MAX_FILE_BYTES) throw fileTooLarge();
  // The end counts, so this reads one byte past the limit.
  const bytes = Buffer.concat(await createReadStream(path, { end: MAX_FILE_BYTES, highWaterMark: 2 ** 18 }).toArray());
  if (bytes.length > MAX_FILE_BYTES) throw fileTooLarge();
  return bytes;
}
