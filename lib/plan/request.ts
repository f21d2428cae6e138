// A plan as the sweep that a store or an API is asked to run.
import { type FittedItem, type FittedLog, packFittedLog } from '../forecast/fitted-log.js';
import { join } from './join/join.js';
import type { ItemsFile } from './join/line-and-costs.js';

export interface PlanRequestOptions {
  base?: Record<string, unknown>;
  items?: ItemsFile;
  /** What one request may carry. */
  maxBytes?: number;
}

const NO_DAYS = { gaps: [], quantity: [] };

/** Refuses what the sweep would, before anything is sent. Of an item that the table lacks, only the name goes along. */
export async function planRequest(
  log: FittedLog,
  { base = {}, items, maxBytes }: PlanRequestOptions,
): Promise<Record<string, unknown>> {
  const planned = new Set((await join(log, base, items)).rows.map(({ facts }) => facts?.demand));
  const named = ({ later, description, ...item }: FittedItem): FittedItem => ({
    ...item,
    sizes: item.sizes.slice(0, 1),
    notes: [],
    history: NO_DAYS,
  });
  const bytes = await packWithin(
    { ...log, items: log.items.map((item) => (planned.has(item) ? item : named(item))) },
    maxBytes,
  );
  return {
    name: log.fileName.replace(/(?<=.)(\.[^.]*)?\.gz$|(?<=.)\.[^.]*$/, '').slice(0, 200),
    log: { fileName: log.fileName, base64: base64Of(bytes) },
    ...log.period,
    base,
    ...(items && { ...items.options, table: { fileName: items.fileName, base64: base64Of(items.bytes) } }),
  };
}

/** Without a back-test the daily totals are only drawn, so a log that is too large goes without them. */
export async function packWithin(log: FittedLog, maxBytes = Number.POSITIVE_INFINITY): Promise<Uint8Array> {
  const bytes = await packFittedLog(log);
  if (bytes.length <= maxBytes || log.laterDates) return bytes;
  const message =
    'the daily totals were too large to send, so there are no pictures of demand. The rules are the same.';
  return packFittedLog({
    ...log,
    warnings: [...log.warnings, { code: 'no-history', message }],
    items: log.items.map((item) => ({ ...item, history: NO_DAYS })),
  });
}

function base64Of(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}
