import { gzipSync } from 'node:zlib';
import { LimitError } from '../../vocabulary/errors.js';
import { inMegabytes } from '../limits.js';

/** Headers that make a browser save a file, whatever it holds. `name` has no character that needs quoting. */
export function attachment(name: string, type: string): Record<string, string> {
  return { 'content-type': type, 'content-disposition': `attachment; filename="${name}"` };
}

export type Asked = { request: Request; maxResponseBytes: number };

interface Download {
  bytes: Uint8Array;
  name: string;
  type: string;
  /** What to do if it is too large. */
  fix?: string;
  /** How many items it leaves out. */
  leftOut?: number;
}

/** A file as a response. One that is too large is packed, as it may have been on its way in. */
export function download({ request, maxResponseBytes: maxBytes }: Asked, file: Download): Response {
  const { bytes, name, type, fix = 'Download it from the bucket.', leftOut } = file;
  const headers = { ...attachment(name, type), ...(leftOut !== undefined && { 'stockrate-left-out': `${leftOut}` }) };
  if (bytes.length <= maxBytes) return new Response(bytes as Uint8Array<ArrayBuffer>, { headers });
  const packed = /\bgzip\b/.test(request.headers.get('accept-encoding') ?? '') && gzipSync(bytes);
  if (packed && packed.length <= maxBytes) {
    return new Response(packed, { headers: { ...headers, 'content-encoding': 'gzip' } });
  }
  const size = `${name} is ${inMegabytes(bytes.length)}, and one answer may hold ${inMegabytes(maxBytes)}`;
  throw new LimitError({ key: 'name', message: `${size}. ${fix}` });
}
