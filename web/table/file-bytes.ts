import { base64Of } from '../../lib/vocabulary/bytes/base64.js';

export async function bytesOfFile(file: File): Promise<Uint8Array> {
  const buffer = await file.arrayBuffer().catch((cause): never => {
    throw new Error(`${file.name} could not be read. If it has changed, choose it again.`, { cause });
  });
  return new Uint8Array(buffer);
}

/** A file as a request holds it. */
export async function inlined(file: File): Promise<{ fileName: string; base64: string }> {
  return { fileName: file.name, base64: base64Of(await bytesOfFile(file)) };
}
