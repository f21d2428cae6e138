import { StockrateError, StoreError } from '../../vocabulary/errors.js';

/** Runs an AWS call, and turns its failure into a `StoreError` that says what could not be done. */
export async function storing<T>(what: string, call: () => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (cause) {
    if (cause instanceof StockrateError) throw cause;
    throw new StoreError(`Could not ${what}: ${String(cause)}`, { cause });
  }
}
