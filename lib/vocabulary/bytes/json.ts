import { caught } from '../errors.js';

export function jsonBytes(value: unknown): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(value));
}

/** Undefined where the bytes are missing, or are not JSON. */
export function jsonIn<Value>(bytes: Uint8Array | undefined): Value | undefined {
  const value = caught(() => JSON.parse(new TextDecoder().decode(bytes)), SyntaxError);
  return value instanceof SyntaxError ? undefined : value;
}
