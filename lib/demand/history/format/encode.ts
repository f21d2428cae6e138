import { DAY_SECONDS, type Span } from '../../days.js';
import { addTo, type Counts, type Item } from '../../orders/ledger.js';
import { BATCH_LINES, type Entry, NEVER } from '../../orders/line-store.js';
import { ordersAsPlaced, undoAll } from '../../orders/netting.js';
import { type Header, type History, outlineOf } from '../contents.js';
import { anonymiserOf, feesByLabel, withoutFreeText, withoutSamples } from './anonymous.js';
import { ENTRY_COLUMNS, entryWriter } from './entries.js';
import { MAX_UNPACKED_HISTORY_BYTES, packParts } from './file.js';
import { NumberWriter } from './numbers.js';
import { addOrder, blockOf, type Totals, writeTotals } from './totals.js';

/** `facts` has what is known of an item as a whole. `lengths` has each item's bytes in each of the columns before it. */
export const COLUMNS = [...ENTRY_COLUMNS, 'blocks', 'amounts', 'facts', 'lengths'] as const;

/** How much of an item is kept. */
export interface Detail {
  hasTimes?: true;
  /** Orders become the totals of so many days. Those that a cancellation touches are kept as they are. */
  blockDays?: number;
  /** Without its prices and descriptions. */
  isBare?: true;
}

/** A history's file, with the days in `span`. Undefined if it would be too large to open. */
export async function encodeHistory(
  history: History,
  span: Span,
  detailOf: (item: Item) => Detail,
): Promise<Uint8Array | undefined> {
  const { ledger } = history;
  const outline = {
    ...outlineOf(history),
    reading: withoutFreeText(history),
    warnings: withoutSamples(history),
    fees: feesByLabel(history),
  };
  const isInside = (day: number): boolean => day >= span.first && day < span.end;
  for (const [day, { lines }] of outline.days) if (!isInside(day)) addTo(outline.undated, 'outside the period', lines);
  const days = new Map(outline.days.filter(([day]) => isInside(day)));
  const countsOn = (day: number): Counts => days.get(day)?.counts ?? {};
  const writers = COLUMNS.map(() => new NumberWriter());
  const columns = Object.fromEntries(COLUMNS.map((name, at) => [name, writers[at]])) as Record<
    (typeof COLUMNS)[number],
    NumberWriter
  >;
  const descriptions = new Map([[0, 0]]);
  const described = (id: number): number => descriptions.get(id) ?? descriptions.set(id, descriptions.size).size - 1;
  const kept: Item[] = [];
  let hasTimes = false;

  for (const item of ledger.items.values()) {
    const size = ledger.store.sizeOf(item.id);
    if (size === 0 && item.listedFrom === Infinity) continue;
    const held = size <= BATCH_LINES ? [...ordersAsPlaced(ledger, item, span, countsOn)] : undefined;
    const again = (): Iterable<Entry[]> => held ?? ordersAsPlaced(ledger, item, span, () => ({}));
    const detail = detailOf(item);
    const { blockDays = 0, isBare } = detail;
    const usual = anonymiserOf(again(), ledger.descriptions);
    const undone = blockDays > 0 && item.hasCancellations ? undoAll(() => standing(again())) : undefined;
    const starts = writers.map(({ length }) => length);
    const write = entryWriter(columns);
    const totals: Totals = { blocks: new Map(), sizes: new Map() };
    const seen = { entries: 0, place: 0, first: 0, last: 0 };
    for (const entries of held ?? ordersAsPlaced(ledger, item, span, countsOn)) {
      for (const entry of entries) {
        seen.entries++;
        if (blockDays > 0 && entry.voidFrom === NEVER && !undone?.has(seen.place++) && entry.quantity > 0) {
          addOrder(totals, blockOf(entry.day, blockDays), entry.quantity);
          if (outline.reading.layout === 'lines' && entry.lines > 0) addTo(countsOn(entry.day), 'used', entry.lines);
          seen.first = entry.day;
          seen.last ||= entry.day;
          continue;
        }
        usual.strip(entry);
        if (!detail.hasTimes && !usual.creditDays.has(entry.day)) entry.time = entry.day * DAY_SECONDS;
        if (isBare) entry.price = 0;
        else if (!detail.hasTimes) entry.price = usual.price;
        entry.description = isBare ? 0 : described(detail.hasTimes ? entry.description : usual.description);
        write(entry);
      }
    }
    if (seen.entries === 0 && item.listedFrom === Infinity) continue;
    hasTimes ||= detail.hasTimes === true;
    kept.push(item);

    const { facts } = columns;
    facts.whole(2 * seen.entries + Number(item.hasCancellations));
    facts.whole(item.listedFrom === Infinity ? 0 : item.listedFrom + 1);
    writeDays(item.unknown.filter(isInside), facts);
    if (totals.blocks.size > 0) {
      for (const whole of [blockDays, seen.first, seen.last, isBare ? 0 : described(usual.description)])
        facts.whole(whole);
      facts.amount((!isBare && usual.price) || 0);
      writeTotals(totals, columns.blocks, columns.amounts);
    }
    for (const [at, { length }] of writers.slice(0, -1).entries()) columns.lengths.whole(length - starts[at]);
    if (writers.reduce((sum, { length }) => sum + length, 0) > MAX_UNPACKED_HISTORY_BYTES) return undefined;
  }

  for (const tally of days.values()) {
    tally.counts = Object.fromEntries(Object.entries(tally.counts).sort());
    if (!hasTimes && tally.orders > 0) Object.assign(tally, { opens: 0, closes: 0 });
  }
  const header: Header = {
    ...outline,
    days: [...days],
    labels: kept.map(({ label }) => label),
    locations: kept.map(({ location }) => location),
    descriptions: [...descriptions.keys()].map((id) => ledger.descriptions[id] ?? ''),
  };
  const parts = [new TextEncoder().encode(JSON.stringify(header)), ...writers.map(({ bytes }) => bytes)];
  const size = parts.reduce((sum, { length }) => sum + length + 8, 0);
  return size < MAX_UNPACKED_HISTORY_BYTES ? packParts(parts) : undefined;
}

function* standing(batches: Iterable<Entry[]>): Generator<Entry[]> {
  for (const entries of batches) yield entries.filter(({ voidFrom }) => voidFrom === NEVER);
}

/** Their number, and then each as the gap from the one before. */
function writeDays(days: number[], writer: NumberWriter): void {
  const rising = [...new Set(days)].sort((a, b) => a - b);
  writer.whole(rising.length);
  for (const [at, day] of rising.entries()) writer.whole(day - (rising[at - 1] ?? 0));
}
