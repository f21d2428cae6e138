// What becomes of a stored history when an export is added to it, and what the user should hear of that.

import { isoOf, type Span } from '../../demand/days.js';
import { timetableOf } from '../../demand/fitting/timetable.js';
import type { History } from '../../demand/history/contents.js';
import { mergeHistories } from '../../demand/history/merge.js';
import { packWithin } from '../../demand/history/pack.js';
import { notesFrom } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { plural } from '../../wording/numbers.js';
import type { Dates, PutResult } from './service.js';

const MOST_NAMED = 3;

export type Version = Omit<PutResult, 'name' | 'size'> & { bytes: Uint8Array };

/** From the first working day to the last. */
export function periodOf({ ledger, spacing }: History): Dates {
  const { from, to } = timetableOf(ledger, spacing, {});
  return { from: isoOf(from), to: isoOf(to) };
}

/** `version` is that of the newer one's file. */
export async function addedTo(
  stored: History,
  storedBytes: Uint8Array,
  newer: History,
  version: string,
): Promise<Version> {
  const { merged, cover } = mergeHistories(stored, newer);
  const strays = newer.ledger.coveredDays().filter((day) => !cover.has(day));
  const [all, named] = [stored, newer].map(
    ({ ledger }) => new Set([...ledger.items.values()].map(({ location }) => location)),
  );
  const lacking = [...all].filter((location) => !named.has(location));
  const gap = cover.gap && datesOf(cover.gap);
  const warnings = notesFrom({
    'history-gap':
      gap &&
      `no export covers ${gap.from} to ${gap.to}, so the demand of those days counts as unknown. Add an export of them.`,
    'stray-days':
      strays.length > 0 &&
      `the export has a few lines on ${plural(strays.length, 'day')} apart from the rest, such as ${isoOf(strays[0])}. The stored orders of those days were kept instead.`,
    'some-locations':
      lacking.length > 0 &&
      `the export lacks ${plural(lacking.length, 'location')} (${lacking.slice(0, MOST_NAMED).map(quote).join(', ')}), where the history stays as it was.`,
  });
  return {
    bytes: stored.lastAdded === version ? storedBytes : await packWithin({ ...merged, lastAdded: version }),
    period: periodOf(merged),
    added: cover.spans.map(datesOf),
    warnings: [...newer.warnings, ...warnings],
  };
}

function datesOf({ first, end }: Span): Dates {
  return { from: isoOf(first), to: isoOf(end - 1) };
}
