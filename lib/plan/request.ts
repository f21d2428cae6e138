// A plan as the sweep that a store or an API is asked to run. Of the log, only its demand history goes along.

import type { PlanPeriod } from '../demand/options.js';
import { base64Of } from '../vocabulary/bytes/base64.js';
import { definedIn } from '../vocabulary/problems.js';
import type { Goal } from './goal.js';
import type { ItemsFile } from './join/items-table.js';
import type { Scale } from './join/keys.js';

export interface PlanRequestOptions extends PlanPeriod, Goal {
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
    ...definedIn(keys),
    base,
    ...(items && { ...items.options, table: { fileName: items.fileName, base64: base64Of(items.bytes) } }),
  };
}
