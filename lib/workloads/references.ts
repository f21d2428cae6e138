import { parseDocument } from '../input/document.js';
import { MAX_FILE_BYTES } from '../input/limits.js';
import { withNumbers } from '../input/numbers.js';
import { fileTooLarge } from '../input/refusals.js';
import { parseScenario } from '../queue/model/scenario.js';
import type { SweepSpec } from '../study/spec.js';
import type { ReadBytes, Study } from '../study/study.js';
import { bytesOfBase64 } from '../vocabulary/bytes/base64.js';
import { InputError, LimitError, locating, NotFoundError } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import { formatNumber } from '../wording/numbers.js';

/** Whatever a deployment allows, an index must fit the 32 bits that the designs and the result files give it. */
const MOST_SCENARIOS = 2 ** 31 - 1;

export interface PrepareOptions {
  /** Reads the stored input that a string for `base` or `table` names. */
  readInput: ReadBytes;
  /** A stored sweep with its attachments, for a plan that is made from it. */
  readSweep?(id: string): Promise<{ study: Study; read: ReadBytes }>;
  maxScenarios: number;
}

export async function fileOf(
  key: string,
  file: NonNullable<SweepSpec['table']>,
  { readInput }: Pick<PrepareOptions, 'readInput'>,
): Promise<{ fileName: string; bytes: Uint8Array }> {
  if (typeof file === 'string') return { fileName: file, bytes: await storedInput(key, file, readInput) };
  return { fileName: file.fileName, bytes: await locating(file.fileName, () => fromBase64(key, file.base64)) };
}

async function storedInput(key: string, name: string, readInput: ReadBytes): Promise<Uint8Array> {
  const bytes = await readInput(name);
  if (bytes) return bytes;
  const message = `${key}: there is no stored input ${quote(name)}. Store it first (stockrate input put), or give ${key} inline.`;
  throw new NotFoundError({ key, message });
}

export async function baseOf(spec: SweepSpec, readInput: ReadBytes): Promise<Record<string, unknown>> {
  if (typeof spec.base !== 'string') return spec.base ?? {};
  const bytes = await storedInput('base', spec.base, readInput);
  return inBase(spec, () => {
    const base = withNumbers(parseDocument(bytes));
    if (typeof base !== 'object' || Array.isArray(base)) parseScenario(base);
    return base as Record<string, unknown>;
  });
}

/** Puts a fault down to the base: by its name in the message, and by its path in the key. */
export async function inBase<T>({ base }: SweepSpec, check: () => T): Promise<T> {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const problem of error.problems) problem.key = problem.key ? `base.${problem.key}` : 'base';
    throw error.locate(typeof base === 'string' ? base : 'base');
  }
}

export function checkCount(total: number, maxScenarios: number, key: string, fix: string): void {
  const limit = Math.min(maxScenarios, MOST_SCENARIOS);
  if (total <= limit) return;
  const count = Number.isFinite(total) ? formatNumber(total) : 'countless';
  throw new LimitError({
    key,
    message: `${key} gives ${count} scenarios, past the limit of ${formatNumber(limit)} for one sweep. ${fix}`,
  });
}

function fromBase64(key: string, text: string): Uint8Array {
  if (text.length > (MAX_FILE_BYTES * 4) / 3 + 4) throw fileTooLarge();
  return bytesOfBase64(key, text);
}
