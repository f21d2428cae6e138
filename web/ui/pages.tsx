import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { PageQuery } from '../../lib/runs/service.js';
import type { Page } from '../../lib/runs/storage/records.js';
import type { Warning } from '../../lib/vocabulary/errors.js';
import { type Loaded, useLoad } from '../background/requests.js';
import { Button } from './controls.js';
import { Card } from './layout.js';
import { Pending, Warnings } from './states.js';

const PAGE_SIZE = 20;
const REFRESH_MS = 1000;

export interface Pages<T> extends Loaded<Page<T>> {
  /** Counts from 1. */
  number: number;
  previous?(): void;
  next?(): void;
}

/** One page at a time of a list that the server pages by cursor. It loads again while any item `isLive`. */
export function usePages<T>(
  key: string,
  load: (query: PageQuery) => Promise<Page<T>>,
  { isLive, delayMs }: { isLive?: (item: T) => boolean; delayMs?: number } = {},
): Pages<T> {
  // The entry of the browser's history holds each list's place, so that Back and a reload return to the same page.
  const [trails, setTrails] = useState<Record<string, string[]>>(history.state?.trails ?? {});
  const cursors = trails[key] ?? [];
  const moveTo = (trail: string[]): void => {
    history.replaceState({ trails: { ...history.state?.trails, [key]: trail } }, '');
    setTrails({ [key]: trail });
  };
  const page = useLoad(`${key} ${cursors.at(-1)}`, (signal) => fullPage(load, cursors.at(-1), signal), {
    delayMs,
    refreshMs: ({ items }) => (isLive && items.some(isLive) ? REFRESH_MS : undefined),
  });
  const onward = page.stale || page.error ? undefined : page.value?.cursor;
  return {
    ...page,
    number: cursors.length + 1,
    previous: cursors.length > 0 ? () => moveTo(cursors.slice(0, -1)) : undefined,
    next: onward ? () => moveTo([...cursors, onward]) : undefined,
  };
}

/** The server bounds its work for one request, so a page may come short, or empty, with more to follow. */
async function fullPage<T>(
  load: (query: PageQuery) => Promise<Page<T>>,
  start: string | undefined,
  signal: AbortSignal,
): Promise<Page<T>> {
  const items: T[] = [];
  const warnings: Warning[] = [];
  let cursor = start;
  do {
    const part = await load({ cursor, limit: PAGE_SIZE - items.length });
    items.push(...part.items);
    warnings.push(...(part.warnings ?? []));
    cursor = part.cursor;
  } while (cursor && items.length < PAGE_SIZE && !signal.aborted);
  return { items, cursor, warnings };
}

interface PagedProps<T> {
  pages: Pages<T>;
  /** The items, in the plural. */
  what: string;
  empty: JSX.Element;
  /** Whether the items on show are about to be replaced. */
  stale?: boolean;
  children(items: T[]): JSX.Element;
}

/** A page of a list, or else that it is loading, is empty or has failed. */
export function Paged<T>({ pages, what, empty, stale, children }: PagedProps<T>): JSX.Element {
  const { value, error } = pages;
  return (
    <>
      <Warnings warnings={value?.warnings ?? []} />
      {error || !value || (stale && value.items.length === 0) ? (
        <Pending of={pages} failure={`The ${what} could not be loaded`} bare>
          Loading the {what}…
        </Pending>
      ) : value.items.length === 0 ? (
        empty
      ) : (
        <div class={stale ? 'scroll stale' : 'scroll'} aria-busy={stale}>
          {children(value.items)}
        </div>
      )}
      <Pager pages={pages} />
    </>
  );
}

/** A paged list in a card. Only its first page can show that it is empty. */
export function ListCard<T>({ title, ...list }: PagedProps<T> & { title?: string }): JSX.Element {
  return (
    <Card title={title} label={title} class="tight">
      <Paged {...list} empty={list.pages.number === 1 ? list.empty : list.children([])} />
    </Card>
  );
}

/** Only a list that the page holds whole knows its `count` of pages. */
type Turnable = Pick<Pages<unknown>, 'number' | 'previous' | 'next'> & { value?: Page<unknown>; count?: number };

export function Pager({ pages: { number, previous, next, value, count } }: { pages: Turnable }): JSX.Element | null {
  if (number === 1 && !value?.cursor && !next) return null;
  // A disabled button would drop the keyboard's focus while a page loads.
  return (
    <nav class="row spread" aria-label="Pages">
      <span class="muted">Page {count ? `${number} of ${count}` : number}</span>
      <div class="row">
        <Button label="Previous" busy={!previous} onClick={previous} />
        <Button label="Next" busy={!next} onClick={next} />
      </div>
    </nav>
  );
}
