import type { Page } from '../lib/sweep/storage/records.js';

/** The items of a list, from page to page. */
export async function* everyItem<T>(pageAt: (cursor?: string) => Promise<Page<T>>): AsyncIterable<T> {
  let cursor: string | undefined;
  do {
    const page = await pageAt(cursor);
    yield* page.items;
    cursor = page.cursor;
  } while (cursor);
}

export async function allItems<T>(
  pageAt: (cursor?: string) => Promise<Page<T>>,
  limit = Number.POSITIVE_INFINITY,
): Promise<T[]> {
  const items: T[] = [];
  for await (const item of everyItem(pageAt)) if (items.push(item) >= limit) break;
  return items;
}
