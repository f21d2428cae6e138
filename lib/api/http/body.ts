import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { parseJson } from '../../input/document/json.js';
import { parseDocument } from '../../input/document.js';
import { MAX_DOCUMENT_ENTRIES } from '../../input/limits.js';
import { tooManyEntries } from '../../input/refusals.js';
import { gather } from '../../input/stream/bytes.js';
import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { inMegabytes, LARGE_TABLE_FIX } from '../limits.js';
import { RequestError } from '../problem.js';

const COMMA = 0x2c;

export interface BodyLimits {
  /** As sent. */
  wire: number;
  unpacked: number;
}

/** A request's bytes, unpacked if it says `Content-Encoding: gzip`. Reading stops as soon as a limit is passed. */
export async function readBytes(request: Request, limits: BodyLimits): Promise<Uint8Array> {
  const encoding = request.headers.get('content-encoding')?.trim().toLowerCase() || 'identity';
  if (encoding !== 'identity' && encoding !== 'gzip') {
    const message = `Content-Encoding must be gzip or left out, but is ${quote(encoding)}.`;
    throw new RequestError('unsupported-encoding', { key: 'Content-Encoding', message });
  }
  const sent = await readAsSent(request, limits);
  if (encoding === 'identity') return sent;
  return promisify(gunzip)(sent, { maxOutputLength: limits.unpacked }).catch((error) => {
    if (error.code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limits.unpacked);
    const message = 'the body is not gzip data, as Content-Encoding says it is. Pack it, or leave the header out.';
    throw new InputError({ key: '', message });
  });
}

/** A request's bytes, not unpacked. */
export async function readAsSent(request: Request, { wire, unpacked }: BodyLimits): Promise<Uint8Array<ArrayBuffer>> {
  const packing = request.headers.has('content-encoding') ? '' : 'Packed with Content-Encoding: gzip, it may fit. ';
  const refusal = (): RequestError =>
    wire < unpacked ? tooLarge(wire, packing + LARGE_TABLE_FIX) : tooLarge(unpacked);
  const limit = Math.min(wire, unpacked);
  if (Number(request.headers.get('content-length')) > limit) throw refusal();
  // Cancelling the stream would close the connection before the refusal is sent.
  const sent = request.body ? await gather(request.body.values({ preventCancel: true }), limit + 1) : new Uint8Array();
  if (sent.length > limit) throw refusal();
  return sent as Uint8Array<ArrayBuffer>;
}

/** A request's JSON, or its YAML if the Content-Type says so; undefined if it has no body. */
export async function readDocument(request: Request, limits: BodyLimits): Promise<unknown> {
  const bytes = await readBytes(request, limits);
  if (bytes.length === 0) return undefined;
  if (/yaml/i.test(request.headers.get('content-type') ?? '')) return parseDocument(bytes);
  checkValueCount(bytes);
  const text = new TextDecoder().decode(bytes);
  const value = parseJson(text);
  if (value === undefined) {
    const message = `the body must be a JSON object${syntaxFault(text)}. For YAML, send Content-Type: application/yaml.`;
    throw new RequestError('invalid-json', { key: '', message });
  }
  delete (value as { $schema?: unknown }).$schema;
  return value;
}

/** A sweep's body may be large for its table's sake, and base64 has no commas. Millions of values would fill the heap. */
function checkValueCount(bytes: Uint8Array): void {
  for (let count = 0, at = bytes.indexOf(COMMA); at >= 0; at = bytes.indexOf(COMMA, at + 1)) {
    if (++count > MAX_DOCUMENT_ENTRIES) throw tooManyEntries();
  }
}

function syntaxFault(text: string): string {
  try {
    return `, but is ${quote(JSON.parse(text))}`;
  } catch (error) {
    return `, but is not valid JSON (${(error as Error).message})`;
  }
}

function tooLarge(limit: number, fix = 'Split it, or remove what is not needed.'): RequestError {
  const message = `the request's body is larger than the limit of ${inMegabytes(limit)}. ${fix}`;
  return new RequestError('request-too-large', { key: '', message });
}
