// A plan as the sweep that a store or an API is asked to run. Of the log, only its demand history goes along.
import type { PlanPeriod } from '../demand/options.js';
import type { ItemsFile } from './join/items-table.js';
import type { Scale } from './join/keys.js';

export interface PlanRequestOptions extends PlanPeriod {
  items?: ItemsFile;
  base?: Record<string, unknown>;
  set?: string[];
  override?: Record<string, unknown>;
  scale?: Scale;
  replanEvery?: number;
}

export function planRequest(
  { fileName, history }: { fileName: string; history: Uint8Array },
  { items, base = {}, ...keys }: PlanRequestOptions,
): Record<string, unknown> {
  return {
    name: fileName.replace(/(?<=.)(\.[^.]*)?\.gz$|(?<=.)\.[^.]*$/, '').slice(0, 200),
    log: { fileName, base64: base64Of(history) },
    ...Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined)),
    base,
    ...(items && { ...items.options, table: { fileName: items.fileName, base64: base64Of(items.bytes) } }),
  };
}

export function base64Of(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}
