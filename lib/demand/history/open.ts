import { flagOf } from '../../input/table/options.js';
import { InputError, locating } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { type LogOptions, parseLogOptions, type ReadOptions } from '../options.js';
import { orderLogOf, readOrderLog } from '../order-log.js';
import type { Room } from '../reading/read-log.js';
import { type OrderLog, ROLES } from '../types.js';
import type { History } from './contents.js';
import { decodeHistory } from './format/decode.js';
import { isHistory } from './format/file.js';

/**
 * Opens an export, a history, or a fitted log of the first release. A history has been read already, so only the
 * options' period and working days still apply to it. A fault is put down to `fileName`.
 */
export function openLog(
  bytes: Uint8Array,
  fileName: string,
  options: ReadOptions = {},
  room?: Room,
): Promise<OrderLog> {
  return locating(fileName, async () => {
    if (!isHistory(bytes)) return readOrderLog(bytes, options, room);
    const { since, before, workingDays, ...reading } = parseLogOptions(options);
    const history = await decodeHistory(bytes);
    checkColumns(history, reading);
    return orderLogOf(history, { ...history.options, since, before, ...(workingDays && { workingDays }) });
  });
}

/** A column that was not read cannot be had any more, and to pass over the wish would give another plan. */
function checkColumns({ reading, options }: History, wanted: LogOptions): void {
  const plain = (header: string): string => header.trim().toLowerCase();
  if (wanted.count !== undefined && String(wanted.count) !== String(options.count)) {
    const message =
      'its statuses were judged before it was stored, so --count comes too late. Store the export again, read in that way.';
    throw new InputError({ key: 'count', message });
  }
  for (const role of ROLES) {
    const key = `${role}Column` as const;
    const [asked, taken] = [wanted[key], reading.columns[role]];
    if (asked === undefined || asked === options[key] || plain(asked) === plain(taken ?? 'none')) continue;
    const was = taken ? `with the ${role} in ${quote(taken)}` : `without a ${role} column`;
    const message = `it was read ${was} before it was stored, so ${flagOf(key)} ${quote(asked)} comes too late. Store the export again, read in that way.`;
    throw new InputError({ key, message });
  }
}
