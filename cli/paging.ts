import type { Page } from '../lib/runs/storage/records.js';
import type { Warning } from '../lib/vocabulary/errors.js';
import { printWarnings } from './terminal/output.js';

/** The items of a list, from page to page. `warn` hears of those that cannot be read. */
export async function* everyItem<T>(
  pageAt: (cursor?: string) => Promise<Page<T>>,
  warn: (warnings: Warning[]) => void = printWarnings,
): AsyncIterable<T> {
  let cursor: string | undefined;
  do {
    const page = await pageAt(cursor);
    if (page.warnings) warn(page.warnings);
    yield* page.items;
    cursor = page.cursor;
  } while (cursor);
}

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
