import * as z from 'zod';
import { InputError } from '../errors.js';

export function base64Of(bytes: Uint8Array): string {
  const partAt = (at: number): string => Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + 8192));
  return btoa(Array.from({ length: Math.ceil(bytes.length / 8192) }, (_, part) => partAt(8192 * part)).join(''));
}

/** `key` is that of the sweep which holds the text. The alphabet for URLs is read too. */
export function bytesOfBase64(key: string, text: string): Uint8Array {
  try {
    return z.util.base64ToUint8Array(text.replaceAll('-', '+').replaceAll('_', '/'));
  } catch (cause) {
    const message = `${key}.base64 is not base64. Encode the file's bytes.`;
    throw new InputError({ key: `${key}.base64`, message }, { cause });
  }
}
