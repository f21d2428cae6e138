import { everyItem } from '../lib/runs/service.js';
import type { Page } from '../lib/runs/storage/records.js';
import type { Warning } from '../lib/vocabulary/errors.js';
import { printWarnings } from './terminal/output.js';

/** Items that cannot be read are warned of, and added to `unreadable`. */
export async function allItems<T>(
  pageAt: (cursor?: string) => Promise<Page<T>>,
  limit = Number.POSITIVE_INFINITY,
  unreadable: Warning[] = [],
): Promise<T[]> {
  const items: T[] = [];
  const warn = (warnings: Warning[]): void => {
    printWarnings(warnings);
    unreadable.push(...warnings);
  };
  for await (const item of everyItem(pageAt, warn)) if (items.push(item) >= limit) break;
  return items;
}
