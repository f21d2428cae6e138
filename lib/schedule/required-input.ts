import { readInput } from '../runs/inputs.js';
import type { Store } from '../store/store.js';
import { NotFoundError } from '../vocabulary/errors.js';

/** An input that a run cannot do without. */
export async function requireInput(store: Store, name: string): Promise<Uint8Array> {
  const bytes = await readInput(store, name);
  if (bytes) return bytes;
  const message = `There is no stored input named ${name}. Store it with: stockrate input put ${name} FILE`;
  throw new NotFoundError({ key: 'input', message });
}
