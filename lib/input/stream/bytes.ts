import { InputError, LimitError } from '../../vocabulary/errors.js';
import { formatNumber } from '../../wording/numbers.js';
import { MEGABYTE } from '../limits.js';

type Chunks = AsyncIterable<Uint8Array>;
/** Opens a file from its start. A reader may need to do so several times. */
export type OpenBytes = () => Chunks;
export type ByteSource = Uint8Array | Blob | OpenBytes;

const CHUNK_BYTES = 64 * 1024;

export function openerOf(source: ByteSource): OpenBytes {
  if (typeof source === 'function') return source;
  if (source instanceof Blob) return () => chunksOf(source.stream());
  if (ArrayBuffer.isView(source)) return () => slicesOf(source);
  const message =
    'give the file as bytes, as a Blob, or as a function that opens a stream of it, such as () => createReadStream(path).';
  throw new InputError({ key: '', message });
}

export async function* slicesOf(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

/** Not every browser can iterate over a stream. `damaged` puts a failure of the stream in words. */
export async function* chunksOf(stream: ReadableStream<Uint8Array>, damaged?: (cause: unknown) => Error): Chunks {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch (cause) {
    throw cause instanceof InputError || !damaged ? cause : damaged(cause);
  } finally {
    await reader.cancel().catch(() => {});
  }
}

/** The whole of a stream or, if it is longer, at least its first `enough` bytes. */
export async function gather(chunks: Chunks | Uint8Array[], enough = Infinity): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    size += chunk.length;
    if (size >= enough) break;
  }
  const whole = new Uint8Array(size);
  for (let at = 0, next = 0; at < size; at += parts[next++].length) whole.set(parts[next], at);
  return whole;
}

/** Works no further ahead than it is read, so that memory stays flat however well the data was packed. */
export async function* piped(input: Chunks, transform: CompressionStream, damaged?: typeof damagedGzip): Chunks {
  const chunks = input[Symbol.asyncIterator]();
  const source = new ReadableStream({
    pull: (stream) => chunks.next().then(({ done, value }) => (done ? stream.close() : stream.enqueue(value))),
    cancel: () => void chunks.return?.(),
  });
  yield* chunksOf(source.pipeThrough(transform), damaged);
}

export const inflate = (packed: Chunks, damaged = damagedGzip): Chunks =>
  piped(packed, new DecompressionStream('gzip'), damaged);

/** Goes by the content, since an extension is often wrong. */
export const isGzip = ([first, second]: Uint8Array): boolean => first === 0x1f && second === 0x8b;

export function damagedGzip(cause: unknown): InputError {
  const message = 'the gzipped file is damaged or cut short. Export or download it again.';
  return new InputError({ key: '', message }, { cause });
}

/** Stops with a refusal once more than `mostBytes` have come. */
export async function* withinLimit(chunks: Chunks, mostBytes: number, how = 'unpacked'): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > mostBytes) {
      const message = `${how}, the file is larger than the limit of ${formatNumber(mostBytes / MEGABYTE)} MB. Export fewer columns or a shorter period.`;
      throw new LimitError({ key: '', message });
    }
    yield chunk;
  }
}
