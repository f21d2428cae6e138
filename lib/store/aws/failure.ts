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

/** Whether AWS answered with this error. Names are compared because a bundle may hold two copies of an error's class. */
export function isAwsError(error: unknown, name: string): boolean {
  return error instanceof Error && error.name === name;
}
