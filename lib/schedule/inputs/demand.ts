// How a file that is about to be sent or stored becomes its demand. The command, the client, the page and the store agree
// on it, and it runs in a browser too.

import { decodeHistory } from '../../demand/history/format/decode.js';
import { isOrderLog } from '../../demand/history/is-log.js';
import { packHistory, packWithin } from '../../demand/history/pack.js';
import { namingSweepKeys, parseLogOptions, periodSchema, type ReadOptions } from '../../demand/options.js';
import { readOrderLog } from '../../demand/order-log.js';
import type { Room } from '../../demand/reading/read-log.js';
import type { OrderLog } from '../../demand/types.js';
import type { ByteSource } from '../../input/stream/bytes.js';
import { tableOptionsSchema } from '../../input/table/options.js';
import { labelsIn } from '../../plan/join/items-table.js';
import { bytesOfBase64 } from '../../vocabulary/bytes/base64.js';
import { InputError, locating } from '../../vocabulary/errors.js';
import { definedIn } from '../../vocabulary/problems.js';
import type { InputDetails, InputService, PutOptions } from './service.js';

/** Whether a file that is put under a name is a log. Undefined where only its content can say. */
export function isPutAsLog(
  { name, kind, readers }: InputDetails,
  { as, logOptions = {} }: PutOptions,
): boolean | undefined {
  const said = as ?? (Object.keys(logOptions).length > 0 ? 'log' : undefined);
  if (said && kind && said !== kind && readers.length > 0) {
    const message = `${readers.join(', ')} reads ${name} as ${kind === 'log' ? 'an order log' : 'a table or a scenario'}. Store the file under another name.`;
    throw new InputError({ key: 'as', message });
  }
  return (said ?? kind) && (said ?? kind) === 'log';
}

type Tables = Pick<InputService, 'get'>;

/** How a sweep reads its log. What its table lists is an item, however much it looks like a fee. */
export async function readingOf(sweep: Record<string, unknown>, tables: Tables): Promise<ReadOptions> {
  const options = parseLogOptions(sweep.logOptions ?? {});
  const { table } = sweep;
  if (table === undefined) return options;
  const { fileName = table, base64 } = Object(table);
  // A table that is missing is for the sweep to complain of.
  const bytes =
    typeof base64 === 'string'
      ? bytesOfBase64('table', base64)
      : await tables
          .get(String(table))
          .catch((error) => (error instanceof InputError ? undefined : Promise.reject(error)));
  const file = bytes && { fileName: String(fileName), bytes, options: tableOptionsSchema.safeParse(sweep).data };
  return { ...options, knownItems: file && (await labelsIn(file)) };
}

/** How to read an export that is put under a name: as the one before was, as its schedule says, and as is asked. */
export async function readingFor(
  { lastReading, plan = {} }: InputDetails,
  { logOptions = {}, replace }: PutOptions,
  tables: Tables,
): Promise<ReadOptions> {
  const given = definedIn(parseLogOptions(logOptions));
  return { ...(!replace && lastReading), ...(await readingOf(plan, tables)), ...given };
}

/** The history of a file that is put under a name, or undefined if it is no log. */
export async function demandIn(
  bytes: Uint8Array,
  details: InputDetails,
  options: PutOptions,
  tables: Tables,
  room?: Room,
): Promise<Uint8Array | undefined> {
  const isLog = isPutAsLog(details, options) ?? (await isOrderLog(bytes, details.name));
  return isLog ? demandOf(bytes, details.name, await readingFor(details, options, tables), room) : undefined;
}

/** The history of the export in a sweep. */
export async function demandOfSweep(
  source: ByteSource,
  fileName: string,
  sweep: Record<string, unknown>,
  tables: Tables,
): Promise<Uint8Array> {
  const options = { ...(await readingOf(sweep, tables)), ...periodSchema.safeParse(sweep).data };
  return locating(fileName, () => namingSweepKeys(() => demandOf(source, fileName, options)));
}

async function demandOf(source: ByteSource, fileName: string, options: ReadOptions, room?: Room): Promise<Uint8Array> {
  return packAndClose(await readOrderLog(source, options, room), fileName);
}

export async function packAndClose(log: OrderLog, fileName: string): Promise<Uint8Array> {
  try {
    // Refuses a file without any order.
    log.replay();
    return await packHistory(log, { fileName });
  } finally {
    log.close();
  }
}

export async function shrunk(history: Uint8Array, maxBytes: number): Promise<Uint8Array> {
  return packWithin(await decodeHistory(history), { maxBytes });
}
