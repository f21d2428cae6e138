import { groupBy } from '../../../math/group-by.js';
import { MAX_LOG_LINES } from '../../limits.js';
import type { Entry } from '../../orders/line-store.js';
import { type History, headerSchema, historyOf, type ItemSource } from '../contents.js';
import { COLUMNS } from './encode.js';
import { type Columns, ENTRY_COLUMNS, entriesIn } from './entries.js';
import { FITTED_LOG, hasFormat, parsedJson, unpackParts } from './file.js';
import { historyOfFittedLog } from './fitted-log.js';
import { damagedHistory, NumberReader } from './numbers.js';
import { blockOf, dealtEntries, readTotals } from './totals.js';

type Column = (typeof COLUMNS)[number];

/** A history, or a fitted log as one. Its items stay packed until they are asked for. */
export async function decodeHistory(file: Uint8Array): Promise<History> {
  if (hasFormat(file, FITTED_LOG)) return historyOfFittedLog(file);
  const [json, ...parts] = await unpackParts(file);
  if (parts.length !== COLUMNS.length) throw damagedHistory();
  const { labels, locations, ...outline } = parsedJson(json, headerSchema);
  const lengths = new NumberReader(parts[COLUMNS.indexOf('lengths')]);
  const width = COLUMNS.length - 1;
  const starts = new Float64Array((labels.length + 1) * width);
  for (let at = width; at < starts.length; at++) starts[at] = starts[at - width] + lengths.whole();
  const readerOf = (item: number, name: Column): NumberReader => {
    const at = COLUMNS.indexOf(name);
    return new NumberReader(parts[at], starts[item * width + at], starts[(item + 1) * width + at]);
  };
  const busyDays = outline.days.flatMap(([day, { orders }]) => (orders > 0 ? day : []));
  const blocksByLength = new Map<number, Map<number, number[]>>();
  const blocksOf = (blockDays: number): Map<number, number[]> => {
    const blocks = blocksByLength.get(blockDays) ?? groupBy(busyDays, (day) => blockOf(day, blockDays));
    blocksByLength.set(blockDays, blocks);
    return blocks;
  };
  const isOneADay = outline.reading.layout !== 'lines' || outline.step !== 'day';
  let entries = 0;

  const items = labels.map((label, item): ItemSource => {
    const facts = readerOf(item, 'facts');
    const [sized, listed, unknown] = [facts.whole(), facts.whole(), readDays(facts)];
    const size = Math.floor(sized / 2);
    entries += size;
    const exact = (): Iterable<Entry[]> =>
      entriesIn(Object.fromEntries(ENTRY_COLUMNS.map((name) => [name, readerOf(item, name)])) as Columns<NumberReader>);
    let batches = exact;
    if (!facts.isDone) {
      const [blockDays, first, last, description] = [facts.whole(), facts.whole(), facts.whole(), facts.whole()];
      const price = facts.amount();
      const daysOf = (block: number): number[] => {
        const days = blocksOf(blockDays).get(block) ?? [];
        if (days.length === 1) return days;
        const within = days.filter((day) => day >= first && day <= last);
        const known = within.filter((day) => !unknown.includes(day));
        return known.length > 0 ? known : within;
      };
      batches = () => {
        const totals = readTotals(readerOf(item, 'blocks'), readerOf(item, 'amounts'), size);
        return interleaved(dealtEntries(totals, item, { daysOf, isOneADay, price, description }), exact());
      };
    }
    return {
      label,
      location: locations[item] ?? null,
      hasCancellations: sized % 2 === 1,
      listedFrom: listed === 0 ? Infinity : listed - 1,
      unknown,
      size,
      batches,
    };
  });
  if (entries > MAX_LOG_LINES) throw damagedHistory();
  return historyOf(outline, items);
}

function readDays(reader: NumberReader): number[] {
  const days: number[] = [];
  for (let left = reader.whole(); left > 0; left--) days.push((days[days.length - 1] ?? 0) + reader.whole());
  return days;
}

/** The batches of `many`, with each of `few` in the batch of its day. */
function* interleaved(many: Iterable<Entry[]>, few: Iterable<Entry[]>): Generator<Entry[]> {
  const waiting = [...few].flat();
  let next = 0;
  for (const entries of many) {
    const from = next;
    while (next < waiting.length && waiting[next].day >= entries[entries.length - 1].day) next++;
    yield next === from ? entries : entries.concat(waiting.slice(from, next)).sort((a, b) => b.day - a.day);
  }
  if (next < waiting.length) yield waiting.slice(next);
}
