// The demand history: the only form in which a log leaves the machine or is stored.
import { MAX_FILE_BYTES, MEGABYTE } from '../../input/limits.js';
import { LimitError, type Warning } from '../../vocabulary/errors.js';
import { formatNumber } from '../../wording/numbers.js';
import { dayOfIso } from '../days.js';
import { contentsOf } from '../order-log.js';
import type { OrderLog } from '../types.js';
import type { History } from './contents.js';
import { type Detail, encodeHistory } from './format/encode.js';

export interface PackOptions {
  fileName: string;
  /** The log's labels of the items to plan. The others go without prices and descriptions, and are coarsened first. */
  labels?: Iterable<string>;
  /** What one request may carry. The store's limit always holds. */
  maxBytes?: number;
}

export const COARSE = 'coarse-history';
const ALL_DAYS = { first: 0, end: Number.MAX_SAFE_INTEGER };

/** From the finest on, each with what it keeps. */
const DETAILS: [Detail, string][] = [
  [{ hasTimes: true }, ''],
  [{}, 'its orders without their times of day'],
  [{ blockDays: 1 }, "each day's totals and the sizes of the orders"],
  [{ blockDays: 7 }, "each week's totals and the sizes of the orders"],
  [{ blockDays: 28 }, 'the totals of four weeks and the sizes of the orders'],
  [{ blockDays: 91 }, "each quarter's totals and the sizes of the orders"],
  [{ blockDays: 100_000 }, "each item's total and the sizes of its orders"],
];
/** The items that are not planned get this coarse before those that are lose anything. */
const OTHERS_FIRST = 2;

/**
 * A log's demand alone, as a file that `openLog` reads: no customer, order number or other column is in it. One that
 * would be too large is made coarser, and says so in a warning.
 */
export function packHistory(log: OrderLog, { fileName, ...options }: PackOptions): Promise<Uint8Array> {
  return packWithin({ ...contentsOf(log), fileName }, options);
}

export async function packWithin(
  history: History,
  { labels, maxBytes = MAX_FILE_BYTES }: Omit<PackOptions, 'fileName'> = {},
): Promise<Uint8Array> {
  const wanted = labels && new Set(labels);
  const isWanted = ({ label }: { label: string }): boolean => !wanted || wanted.has(label);
  const lead = [...history.ledger.items.values()].every(isWanted) ? 0 : OTHERS_FIRST;
  const room = Math.min(maxBytes, MAX_FILE_BYTES);
  const { since = '', before = '' } = history.spacing.step === 'day' ? history.options : {};
  const period = { first: dayOfIso(since) ?? ALL_DAYS.first, end: dayOfIso(before) ?? ALL_DAYS.end };
  // Days that the log was not asked to use go before anything else does.
  for (let rung = since || before ? -1 : 0; rung < DETAILS.length + lead; rung++) {
    const [[detail, kept], [ofOthers]] = [rung - lead, rung].map(
      (at) => DETAILS[Math.max(0, Math.min(at, DETAILS.length - 1))],
    );
    const warnings = kept
      ? [...history.warnings.filter(({ code }) => code !== COARSE), coarse(kept)]
      : history.warnings;
    const bytes = await encodeHistory({ ...history, warnings }, rung < 0 ? ALL_DAYS : period, (item) =>
      isWanted(item) ? detail : { ...ofOthers, isBare: true },
    );
    if (bytes && bytes.length <= room) return bytes;
  }
  const message = `even as totals, the log's demand is past the limit of ${formatNumber(Math.max(0, room) / MEGABYTE, 2)} MB. Split the log by item or by location.`;
  throw new LimitError({ key: 'log', message });
}

function coarse(kept: string): Warning {
  return { code: COARSE, message: `the log was too large to send or store whole, so its history keeps ${kept}.` };
}
