// What becomes of a stored history when an export is added to it, and what the user should hear of that.

import { isoOf, type Span } from '../../demand/days.js';
import { timetableOf } from '../../demand/fitting/timetable.js';
import type { History } from '../../demand/history/contents.js';
import { decodeHistory } from '../../demand/history/format/decode.js';
import { isHistory } from '../../demand/history/format/file.js';
import { mergeHistories } from '../../demand/history/merge.js';
import { packWithin } from '../../demand/history/pack.js';
import { MAX_SENT_LOG_BYTES } from '../../demand/limits.js';
import type { LogOptions } from '../../demand/options.js';
import { versionOf } from '../../runs/inputs.js';
import { InputError, notesFrom } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { plural } from '../../wording/numbers.js';
import type { Schedule } from '../records.js';
import { demandIn, isPutAsLog } from './demand.js';
import type { Dates, InputDetails, InputService, PutOptions, PutResult } from './service.js';

const MOST_NAMED = 3;

const ROOM = { mostBytes: MAX_SENT_LOG_BYTES };

/** What is stored under a name. A log that cannot be read has its `fault` in place of its `history`. */
export interface Current {
  details: InputDetails;
  readers: Schedule[];
  bytes?: Uint8Array;
  history?: History;
  fault?: InputError;
}

type Version = Omit<PutResult, 'name' | 'size'> & { bytes: Uint8Array };

/** From the first working day to the last. */
function periodOf({ ledger, spacing }: History): Dates {
  const { from, to } = timetableOf(ledger, spacing, {});
  return { from: isoOf(from), to: isoOf(to) };
}

/** `version` is that of the newer one's file. */
async function addedTo(stored: History, storedBytes: Uint8Array, newer: History, version: string): Promise<Version> {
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

/** What a file that is put under a name leaves stored there. */
export async function nextVersion(
  given: Uint8Array,
  found: Current,
  options: PutOptions,
  inputs: InputService,
): Promise<Version> {
  const { details } = found;
  if (isHistory(given)) isPutAsLog(details, { as: 'log' });
  const bytes = isHistory(given) ? given : await demandIn(given, details, options, inputs, ROOM);
  if (!bytes) return { bytes: given };
  const newer = await decodeHistory(bytes);
  const version = await versionOf(bytes);
  if (options.replace || !found.bytes || version === details.version)
    return { bytes, period: periodOf(newer), warnings: newer.warnings };
  // An export that was stored as it is, and that no schedule reads, is read as the new one was.
  const { history, fault } = details.kind ? found : await withHistory(found, inputs, newer.options);
  if (history) return addedTo(history, found.bytes, newer, version);
  const message = `the export cannot be added to what is stored as ${details.name}: ${fault?.message} Or start the history afresh with --replace.`;
  throw new InputError({ key: 'replace', message });
}

/** Opens a stored log, which may also be an export that was stored as it is. */
export async function withHistory(current: Current, inputs: InputService, logOptions?: LogOptions): Promise<Current> {
  const { details, bytes } = current;
  if (!bytes) return current;
  try {
    const history = await decodeHistory(
      isHistory(bytes)
        ? bytes
        : ((await demandIn(bytes, details, { as: 'log', logOptions }, inputs, ROOM)) as Uint8Array),
    );
    // A week's export may be too short to show how its dates and numbers are written.
    const { dateOrder, decimal } = history.reading;
    const shown: LogOptions = { ...(dateOrder && { dateOrder }), ...(decimal && { decimal }) };
    const lastReading = { ...shown, ...history.options };
    return { ...current, history, details: { ...details, period: periodOf(history), lastReading } };
  } catch (fault) {
    if (fault instanceof InputError) return { ...current, fault };
    throw fault;
  }
}
