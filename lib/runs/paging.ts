import type { Warning } from '../vocabulary/errors.js';
import type { RowQuery, SweepService } from './service.js';
import type { Page, Row } from './storage/records.js';

/** The items of a list, from page to page. `warn` hears of those that cannot be read. */
export async function* everyItem<T>(
  pageAt: (cursor?: string) => Promise<Page<T>>,
  warn?: (warnings: Warning[]) => void,
): AsyncIterable<T> {
  let cursor: string | undefined;
  do {
    const page = await pageAt(cursor);
    if (page.warnings) warn?.(page.warnings);
    yield* page.items;
    cursor = page.cursor;
  } while (cursor);
}

export async function allRows(sweeps: Pick<SweepService, 'rows'>, id: string, query?: RowQuery): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const some of sweeps.rows(id, query)) for (const row of some) rows.push(row);
  return rows;
}
