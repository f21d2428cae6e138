import { StockrateError, StoreError } from '../../vocabulary/errors.js';
import { ACCESS_DENIED } from '../store.js';

/** Runs an AWS call, and turns its failure into a `StoreError` that says what could not be done. */
export async function storing<T>(what: string, call: () => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (cause) {
    if (cause instanceof StockrateError) throw cause;
    // S3 says AccessDenied, and DynamoDB AccessDeniedException.
    const isDenied = cause instanceof Error && cause.name.startsWith('AccessDenied');
    throw new StoreError(`Could not ${what}: ${String(cause)}`, { cause, code: isDenied ? ACCESS_DENIED : undefined });
  }
}
