// A rule that moves because its table is read in another way is no news about the plant, so a run says when that is so.

import { readInput } from '../runs/inputs.js';
import { FORMAT_VERSION } from '../runs/storage/layout.js';
import type { SweepRecord } from '../runs/storage/records.js';
import type { Store } from '../store/store.js';
import { InputError, type Warning } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import type { KeySource, Reading } from '../vocabulary/reading.js';
import { plural } from '../wording/numbers.js';
import { prepareStudy } from '../workloads/prepare.js';
import type { Schedule } from './records.js';

/** A run's record and its event must stay small. */
export const MOST_WARNINGS = 10;

/**
 * Warnings if a schedule's table is now read, or its plan made, in another way than for a sweep of an earlier version.
 * The same bytes then need solving again.
 */
export async function rereadTable(store: Store, schedule: Schedule, before?: SweepRecord): Promise<Warning[]> {
  if (before?.design !== 'table') return [];
  if (before.formatVersion >= FORMAT_VERSION && (before.reading || before.plan)) return [];
  try {
    const options = { readInput: (name: string) => readInput(store, name), maxScenarios: Number.POSITIVE_INFINITY };
    const { reading } = (await prepareStudy(schedule.sweep, options)).study;
    const differences =
      reading &&
      (before.reading ? differencesBetween(before.reading, reading) : differencesFromColumns(before, reading));
    const message = `sweep ${before.id} was planned by an earlier version, with another forecast and other defaults. Rules may move for that reason alone.`;
    return [
      ...(differences ? warningOf(before, reading, differences) : []),
      ...(before.plan ? [{ code: 'planned-differently', message }] : []),
    ];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = `${error.message}\nThe input may be read differently now: sweep ${before.id}, which keeps its values, was solved by an earlier version that checked less.`;
    throw new InputError({ key: error.key, message }, { cause: error });
  }
}

/** What a run has to say about its table, since nobody watches its sweep start. `reread` is from `rereadTable`. */
export function tableWarnings(sweep: SweepRecord, before: SweepRecord | undefined, reread: Warning[]): Warning[] {
  const { reading } = sweep;
  if (!reading && !sweep.plan) return [];
  const changed =
    reread.length === 0 && reading && before?.reading
      ? warningOf(before, reading, differencesBetween(before.reading, reading))
      : reread;
  const own = sweep.warnings.toSorted((a, b) => Number(b.code === 'no-demand') - Number(a.code === 'no-demand'));
  return [...changed, ...own].slice(0, MOST_WARNINGS);
}

function warningOf(before: SweepRecord, { fileName }: Reading, differences: string[]): Warning[] {
  if (differences.length === 0) return [];
  const message = `${fileName} is now read differently than for sweep ${before.id}, which keeps its values: ${differences.join('; ')}. Rules may move for that reason alone.`;
  return [{ code: 'read-differently', message }];
}

function columnsOf({ keys }: Reading): KeySource[] {
  return keys.filter(({ from }) => from === 'column');
}

function differencesBetween(before: Reading, now: Reading): string[] {
  const sourceOf = (reading: Reading, wanted: string): KeySource | undefined =>
    columnsOf(reading).find(({ key }) => key === wanted);
  const describe = (reading: Reading, wanted: string): string => {
    const source = sourceOf(reading, wanted);
    return source ? `${quote(source.header)}${source.conversion ? ` as ${source.conversion}` : ''}` : 'no column';
  };
  const keys = new Set([...columnsOf(before), ...columnsOf(now)].map(({ key }) => key));
  const changed = [...keys].filter((key) => describe(before, key) !== describe(now, key));
  const named = ({ label }: Reading): string => (label === null ? 'no column' : quote(label));
  return [
    ...changed.map((key) =>
      describe(before, key) === 'no column' &&
      before.carried.some(({ header }) => header === sourceOf(now, key)?.header)
        ? `${describe(now, key)} gives ${key}, and was only carried along`
        : `${key} comes from ${describe(now, key)}, and came from ${describe(before, key)}`,
    ),
    ...(before.label === now.label ? [] : [`items are named by ${named(now)}, and were by ${named(before)}`]),
    ...(before.timeUnit && now.timeUnit && before.timeUnit !== now.timeUnit
      ? [`results are per ${now.timeUnit}, and were per ${before.timeUnit}`]
      : []),
  ];
}

/** A sweep with no reading converted only a header's `(%)`, and left out only a row of units and a last row of totals. */
function differencesFromColumns({ columns, counts, warnings }: SweepRecord, now: Reading): string[] {
  const wasCarried = (header?: string | null): boolean =>
    columns.some(({ name, varied }) => !varied && (name === header || name === `input_${header}`));
  const wasKey = (key: string): boolean => columns.some(({ name, varied }) => varied && name === key);
  const skipped = warnings.filter(({ code }) => code === 'skipped-row').length;
  const newlyLeftOut = now.leftOutCount - skipped;
  return [
    ...columnsOf(now).flatMap(({ key, header = '', conversion }) => {
      if (wasCarried(header)) return `${quote(header)} gives ${key}, and was only carried along`;
      const isAsBefore = !conversion || (conversion === 'cell%' && header.includes('(%)'));
      return isAsBefore ? [] : `${quote(header)} is converted (${conversion})`;
    }),
    ...now.carried.flatMap(({ header, reason = '' }) => {
      const key = /^not (\w+)/.exec(reason)?.[1];
      return key && wasKey(key) && !wasCarried(header) ? `${quote(header)} is carried along, and gave ${key}` : [];
    }),
    ...(wasCarried(now.label) ? [`${quote(now.label)} names the items`] : []),
    ...(newlyLeftOut > 0 && now.items !== counts.total
      ? [`${plural(newlyLeftOut, 'more line is', 'more lines are')} left out`]
      : []),
    ...now.notes
      .filter(({ code }) => code !== 'hidden-rows')
      .map(({ message }) => message[0].toLowerCase() + message.slice(1, -1)),
  ];
}
