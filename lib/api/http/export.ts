import { gather } from '../../input/stream/bytes.js';
import { exportRows } from '../../runs/results/export.js';
import type { RowQuery, SweepService } from '../../runs/service.js';
import { LimitError } from '../../vocabulary/errors.js';
import { inMegabytes } from '../limits.js';
import { attachment } from './download.js';

const MEDIA_TYPES = { csv: 'text/csv; charset=utf-8', jsonl: 'application/jsonl' };

/** A sweep's rows as a download: streamed where an answer may be any size, and else whole or not at all. */
export async function exportResponse(
  sweeps: SweepService,
  id: string,
  { format, ...query }: RowQuery & { columns?: string[]; format: keyof typeof MEDIA_TYPES },
  maxBytes: number,
): Promise<Response> {
  const sweep = await sweeps.get(id);
  const headers = attachment(`${sweep.id}.${format}`, MEDIA_TYPES[format]);
  const pieces = exportRows(sweep, sweeps.rows(sweep.id, query), format, { columns: query.columns });
  const body = Number.isFinite(maxBytes) ? await whole(pieces, maxBytes) : await streamed(pieces);
  return new Response(body, { headers });
}

async function whole(pieces: AsyncIterable<Uint8Array>, maxBytes: number): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = await gather(pieces, maxBytes + 1);
  if (bytes.length <= maxBytes) return bytes as Uint8Array<ArrayBuffer>;
  const fix = 'Narrow it with where or limit, use /files, or run: stockrate results ID --remote URL --output FILE';
  const message = `The export is over the ${inMegabytes(maxBytes)} that one answer may hold. ${fix}`;
  throw new LimitError({ key: 'limit', message });
}

/** The first piece is awaited here, while a bad query can still be answered with a problem document. */
async function streamed(pieces: AsyncIterable<Uint8Array>): Promise<ReadableStream<Uint8Array>> {
  const iterator = pieces[Symbol.asyncIterator]();
  let first: IteratorResult<Uint8Array> | undefined = await iterator.next();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = first ?? (await iterator.next());
      first = undefined;
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: async () => void (await iterator.return?.()),
  });
}
