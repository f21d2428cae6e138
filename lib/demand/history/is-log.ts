// A file that nothing is known about must not be sent as it is if it is a log, nor be taken for one if it is a table.

import { textOf } from '../../input/rows.js';
import { fileRows } from '../../input/stream/file-rows.js';
import { SCENARIO_KEYS } from '../../queue/model/scenario.js';
import { InputError } from '../../vocabulary/errors.js';
import { MAX_LOG_BYTES } from '../limits.js';
import { fitLog } from '../order-log.js';
import { meaningsOf, plainHeader } from '../reading/header-names.js';
import { isHistory } from './format/file.js';

const HEADER_WITHIN = 30;
const KEYS = new Set(SCENARIO_KEYS.map(plainHeader));

/** Whether a file has dated orders or sales. An items table may have a date too, but has each item once. */
export async function isOrderLog(bytes: Uint8Array, fileName: string): Promise<boolean> {
  if (isHistory(bytes)) return true;
  if (/\.(json|ya?ml)$/i.test(fileName)) return false;
  try {
    const rows = await firstRows(bytes);
    const hasKeys = rows.some((cells) => cells.some((cell) => KEYS.has(plainHeader(cell))));
    // Such a file is a log even where it cannot be read as one without help.
    const hasOrders = (cells: string[]): boolean => {
      const meanings = new Set(cells.flatMap((cell) => Object.keys(meaningsOf(cell))));
      return meanings.has('date') && (meanings.has('customer') || meanings.has('order'));
    };
    if (!hasKeys && rows.some(hasOrders)) return true;
    const { reading, log, items } = await fitLog(bytes);
    return reading.layout === 'lines' ? log.used > items.length : !hasKeys;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.key === 'dateOrder';
  }
}

/** The rows among which a file's header lies, in each way to see it as rows. */
export async function firstRows(source: Parameters<typeof fileRows>[0]): Promise<string[][]> {
  const rows: string[][] = [];
  for (const stream of await fileRows(source, {}, MAX_LOG_BYTES)) {
    const end = rows.length + HEADER_WITHIN;
    await stream.read((cells) => rows.push(Array.from(cells, textOf)) >= end);
  }
  return rows;
}
