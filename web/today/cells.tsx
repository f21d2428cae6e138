// What the day's lists share: an item's name, a day, and a page of rows.
import type { ComponentChildren, ComponentProps } from 'preact';
import type { Named } from '../../lib/plan/today/types.js';
import { formatDay } from '../pictures/plan/working-days.js';
import { linkTo } from '../route.js';
import { Button } from '../ui/controls.js';
import type { Pager } from '../ui/pages.js';
import { type Column, withHint } from '../ui/table.js';

export function nameColumn(planId: string): Column<Named> {
  const cellOf = ({ index, label, location, description }: Named): ComponentChildren => {
    const link = <Button kind="link" label={label} href={linkTo(['sweeps', planId, 'items', String(index)])} />;
    return withHint([link, location && <span class="muted"> at {location}</span>], description);
  };
  return ['Item', cellOf, 'name'];
}

export function dayOrDash(date: string | null): string {
  return date === null ? '–' : formatDay(date);
}

/** `page` counts from 0. */
export function pageOf<Row>(
  rows: Row[],
  size: number,
  page: number,
  turnTo: (page: number) => void,
): { shown: Row[]; pages: ComponentProps<typeof Pager>['pages'] } {
  const count = Math.ceil(rows.length / size);
  const at = Math.max(0, Math.min(page, count - 1));
  return {
    shown: rows.slice(at * size, (at + 1) * size),
    pages: {
      number: at + 1,
      count,
      previous: at > 0 ? () => turnTo(at - 1) : undefined,
      next: at + 1 < count ? () => turnTo(at + 1) : undefined,
    },
  };
}
