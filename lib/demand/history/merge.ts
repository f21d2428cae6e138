// A newer export takes the place of the days that it covers, at the locations that it names. The rest stays.
import { InputError } from '../../vocabulary/errors.js';
import type { Item } from '../orders/ledger.js';
import type { Entry } from '../orders/line-store.js';
import { type History, historyOf, type ItemSource, type Outline, outlineOf } from './contents.js';
import { type Cover, coverOf } from './cover.js';
import { STRANGER } from './format/entries.js';
import { COARSE } from './pack.js';
import { tieLooseCancellations } from './ties.js';

type Tally = Outline['days'][number][1];

const STEPS = { day: 'by day', week: 'by week', month: 'by month' };

export function mergeHistories(stored: History, given: History): { merged: History; cover: Cover } {
  const newer = inStepWith(stored, given);
  const [before, after] = [outlineOf(stored), outlineOf(newer)];
  const [storedPlaces, places] = [stored, newer].map(
    ({ ledger }) => new Set([...ledger.items.values()].map(({ location }) => location)),
  );
  checkAlike(before, after, storedPlaces.has(null), places.has(null));
  const cover = coverOf(stored, newer);
  // A table that writes its zeros lists every item that it covers.
  const isCovered = ({ label, location }: Item): boolean =>
    newer.ledger.listsEveryDay ? newer.ledger.find(label, location) !== undefined : places.has(location);
  const isWhole = [...stored.ledger.items.values()].every(isCovered);

  const days = new Map(before.days.filter(([day]) => !isWhole || !cover.has(day)));
  for (const [day, tally] of after.days) days.set(day, larger(tally, days.get(day)));
  // One text has one number, so that an item's commonest description is counted over both.
  const descriptions = [...new Set([...before.descriptions, ...after.descriptions])];
  const numbers = new Map(descriptions.map((text, at) => [text, at]));
  const renumbered = ({ ledger }: History, item: Item | undefined): Entry[] => {
    const entries = item ? [...ledger.store.batches(item.id)].flat() : [];
    for (const entry of entries) entry.description = numbers.get(ledger.descriptions[entry.description]) ?? 0;
    return entries;
  };
  const sourceOf = (was: Item | undefined, now: Item | undefined): ItemSource => {
    const item = (was ?? now) as Item;
    const isReplaced = isCovered(item) ? cover.has : (): boolean => false;
    const unknown = cover.unknownFor(storedPlaces.has(item.location), isCovered(item));
    const own = [...(was?.unknown.filter((day) => !isReplaced(day)) ?? []), ...(now?.unknown.filter(cover.has) ?? [])];
    return {
      label: item.label,
      location: item.location,
      hasCancellations: Boolean(was?.hasCancellations || now?.hasCancellations),
      listedFrom: Math.min(was?.listedFrom ?? Infinity, now?.listedFrom ?? Infinity),
      unknown: own.length > 0 ? own.concat(unknown) : unknown,
      size: (was ? stored.ledger.store.sizeOf(was.id) : 0) + (now ? newer.ledger.store.sizeOf(now.id) : 0),
      *batches() {
        const entries = mergeEntries(renumbered(stored, was), renumbered(newer, now).map(setApart), isReplaced);
        if (entries.length > 0) yield entries;
      },
    };
  };
  const items = [
    ...[...stored.ledger.items.values()].map((was) => sourceOf(was, newer.ledger.find(was.label, was.location))),
    ...[...newer.ledger.items.values()].flatMap((now) =>
      stored.ledger.find(now.label, now.location) ? [] : sourceOf(undefined, now),
    ),
  ];
  const coarse = (after.warnings.some(({ code }) => code === COARSE) ? [] : before.warnings).filter(
    ({ code }) => code === COARSE,
  );
  const outline: Outline = {
    ...after,
    options: { ...(before.options.workingDays && { workingDays: before.options.workingDays }), ...after.options },
    warnings: [...after.warnings, ...coarse],
    listsEveryDay: before.listsEveryDay && after.listsEveryDay,
    days: [...days],
    undated: largerCounts(before.undated, after.undated),
    fees: [...before.fees, ...after.fees].sort(([, a], [, b]) => b - a),
    descriptions,
  };
  return { merged: historyOf(outline, items), cover };
}

/** An export of a week or two has too few dates to show that it holds totals. It does if they are dated as the stored ones. */
function inStepWith(stored: History, newer: History): History {
  const { step, startOf } = stored.spacing;
  if (step === 'day' || newer.spacing.step !== 'day' || newer.reading.columns.order) return newer;
  const placeOf = (day: number): number => (step === 'month' && startOf(day + 1) > day ? -1 : day - startOf(day));
  const usual = new Set(stored.ledger.coveredDays().map(placeOf));
  const days = newer.ledger.coveredDays();
  const isAlike = days.every((day) => usual.has(placeOf(day))) && new Set(days.map(startOf)).size === days.length;
  return isAlike ? { ...newer, spacing: stored.spacing, reading: { ...newer.reading, step } } : newer;
}

function checkAlike(before: Outline, after: Outline, wasOnePlace: boolean, isOnePlace: boolean): void {
  const fault =
    before.step !== after.step
      ? `the stored history has its demand ${STEPS[before.step]}, and this export ${STEPS[after.step]}`
      : before.weekStart !== after.weekStart
        ? "this export's weeks start on another day than those of the stored history"
        : wasOnePlace && !isOnePlace && !before.reading.columns.location
          ? 'this export names locations, and the stored history has none'
          : isOnePlace && !wasOnePlace && !after.reading.columns.location
            ? 'the stored history has locations, and this export names none'
            : undefined;
  if (!fault) return;
  const message = `${fault}, so it cannot be added. Export it as before, or start the history afresh with --replace.`;
  throw new InputError({ key: 'replace', message });
}

/** The ties of two histories are numbered alike, and mean different things. */
function setApart(entry: Entry): Entry {
  entry.order = -entry.order || 0;
  if (entry.quantity < 0) entry.reference = -entry.reference || 0;
  if (entry.customer > STRANGER) entry.customer = -entry.customer;
  return entry;
}

function mergeEntries(old: Entry[], fresh: Entry[], isReplaced: (day: number) => boolean): Entry[] {
  // A credit note may be dated after an export's last order.
  const added = fresh.filter(({ day, quantity }) => isReplaced(day) || quantity < 0);
  const credited = new Set(added.flatMap(({ day, quantity }) => (quantity < 0 ? day : [])));
  const isKept = ({ day, quantity }: Entry): boolean => !isReplaced(day) && (quantity > 0 || !credited.has(day));
  const entries = [...added, ...old.filter(isKept)].sort((a, b) => b.day - a.day);
  if (credited.size > 0) tieLooseCancellations(entries, new Set(added), old);
  return entries;
}

/** Of a day that both have in part. Sums would grow each time that the same export is added. */
function larger(a: Tally, b: Tally = a): Tally {
  return {
    lines: Math.max(a.lines, b.lines),
    counts: largerCounts(a.counts, b.counts),
    orders: Math.max(a.orders, b.orders),
    hasZero: a.hasZero || b.hasZero,
    opens: Math.min(a.opens, b.opens),
    closes: Math.max(a.closes, b.closes),
  };
}

function largerCounts(a: Tally['counts'], b: Tally['counts']): Tally['counts'] {
  return Object.fromEntries(Object.keys({ ...a, ...b }).map((key) => [key, Math.max(a[key] ?? 0, b[key] ?? 0)]));
}
