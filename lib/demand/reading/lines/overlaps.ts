// Two exports that were pasted together may overlap. Where no header parts them, the overlap shows as a run of lines
// that comes twice or, once sorted, as a stretch of days on which every line stands twice.
import { mix } from '../../../math/hashing.js';
import { sumOf } from '../../../math/sums.js';
import { DAY_SECONDS } from '../../days.js';
import type { Pass, Step } from '../pass.js';
import { compareParts, type DayInParts, type IsRepeat } from './parts.js';

/** In `xor`, equal lines' hashes cancel out. `sales` is alike for like days. The file comes to the day in `visits`. */
type Tallies = DayInParts & Record<'xor' | 'sales' | 'visits', number>;
/** `orders` has the first few. `lines[n]` counts those with n twins above. */
type Day = Tallies & Record<'orders' | 'lines', number[]>;
/** Lines that repeat earlier ones in their order. `next` is the place of the line whose twin would lengthen it. */
type Run = Record<'next' | 'lines' | 'first', number> & Record<'times' | 'orders', Set<number>>;

/** What a long stretch of doubled days must hold: so many orders or, without their numbers, days that differ. */
const LEAST_DOUBLED = { numbered: 3, bare: 4 };
/** How many runs as long the log would hold by chance, below which a run is an overlap, or may be one. */
const CHANCE = { sure: 0.002, doubtful: 0.2 };
/** However usual twins are, a line comes an even number of times less often than this. */
const EVEN_BY_CHANCE = 0.75;
/** Lines are remembered in slots, and a day's close together, for the cache. A large overlap shows in its days. */
const SLOT_BITS = 17;
const DAY_BITS = 12;

/** The first pass drops nothing, and finds the days to look into. */
export function findOverlaps(pass: Pass): Step<IsRepeat> {
  const [days, runs, { taken }] = [new Map<number, Day>(), new Set<Run>(), pass.layout];
  /** For each slot: a line's hash, its place, and its twins so far. */
  const slots = new Int32Array(3 << SLOT_BITS);
  /** The lines of orders that do not stand. Where one is in two exports, the other is out of date. */
  const voided = new Set<string>();
  let [lines, twins, own, run]: [number, number, Day?, Run?] = [0, 0];
  const take: IsRepeat = (day, item, { order, customer, time, quantity }, rowOf) => {
    if (!rowOf && order !== 0 && voided.size < 100_000) voided.add(`${[day, order, item, quantity]}`);
    if (own?.day !== day) {
      own = days.get(day) ?? { day, part: pass.part, last: 0, xor: 0, sales: 0, visits: 0, orders: [], lines: [] };
      if (own.visits++ === 0) days.set(day, own);
    }
    const hash = mix(mix(mix(mix(item + 1) ^ order ^ customer) ^ time) ^ (quantity * 1000)) || 1;
    own.xor ^= hash;
    own.sales += quantity * (item + 1);
    own.last = pass.part;
    if (own.orders.length < LEAST_DOUBLED.numbered && !own.orders.includes(order)) own.orders.push(order);
    const slot = 3 * (((day << DAY_BITS) | (hash >>> (32 - DAY_BITS))) & ((1 << SLOT_BITS) - 1));
    const above = slots[slot] === hash ? Math.min(slots[slot + 2] + 1, own.lines.length) : 0;
    own.lines[above] = (own.lines[above] ?? 0) + 1;
    slots[slot] = hash;
    slots[slot + 2] = above;
    lines++;
    if (above > 0) {
      const next = slots[slot + 1];
      if (run?.next !== next) run = { next, lines: 0, first: lines, times: new Set(), orders: new Set() };
      run.next++;
      run.times.add(time);
      run.orders.add(order);
      if (++run.lines >= Math.min(2, ++twins) && runs.size < 10_000) runs.add(run);
    } else {
      slots[slot + 1] = lines;
      run = undefined;
    }
    return false;
  };
  const next: Step<IsRepeat>['next'] = () => {
    const sorted = [...days.values()].sort((a, b) => a.day - b.day);
    if (sorted.some(({ part, last }) => part < last)) return (later) => compareParts(later, sorted, twins);
    const [sure, doubtful] = [new Set<number>(), new Set<number>()];
    const byChance = (chance: number): Set<number> | undefined => {
      const mayBe = chance < CHANCE.doubtful || (twins === 1 && (taken.order || lines > 20));
      return chance < CHANCE.sure || (mayBe && taken.order && taken.line) ? sure : mayBe ? doubtful : undefined;
    };
    /** How often a line has a twin, beside so many `repeats`. A till that rings up each piece has many. */
    const habit = (repeats: number): number => (Math.max(0, twins - repeats) + 1) / (lines - repeats);
    // Within one order, an item that is entered twice brings others with it. There twins tell only if they are rare.
    const mayTell = (repeats: number): boolean => !taken.order || twins - repeats <= 2;
    const returnsTo = (some: Day[]): number => sumOf(some.map(({ visits }) => visits - 1));
    for (let first = 0, end = 0, returns = returnsTo(sorted); first < sorted.length; first = end) {
      const copies = copiesOf(sorted[first]);
      while (end < sorted.length && copiesOf(sorted[end]) === copies) end++;
      const stretch = sorted.slice(first, end);
      const repeats = sumOf(stretch.flatMap((day) => day.lines)) * (1 - 1 / copies);
      const shown = new Set(stretch.flatMap((day) => (taken.order ? day.orders : day.sales)));
      const isLong = shown.size >= LEAST_DOUBLED[taken.order ? 'numbered' : 'bare'];
      if (repeats < 2 || (!isLong && (stretch.length >= LEAST_DOUBLED.bare || !mayTell(repeats)))) continue;
      const chance = days.size * Math.min(habit(repeats), EVEN_BY_CHANCE) ** sumOf(stretch.map((day) => day.lines[0]));
      // A log in order of date comes back to a day only where another export begins.
      const isRevisited = returnsTo(stretch) >= Math.max(2, returns - Math.min(2, days.size / 10));
      const kind = isRevisited || (isLong && taken.order && mayTell(repeats)) ? sure : byChance(chance);
      // An export may begin or end in the middle of a day.
      const isPart = ({ lines: [single, twice = 0] }: Day): boolean => twice + 1 > 4 * habit(repeats + twice) * single;
      const around = taken.order ? sorted.slice(Math.max(0, first - 1), end + 1) : stretch;
      for (const day of around) if (isRevisited ? day.visits > 1 : copiesOf(day) > 1 || isPart(day)) kind?.add(day.day);
    }
    // Without numbers, lines of one time may be a basket that was ordered twice. An overlap comes straight after its
    // twins, or ends the file. One run that does neither casts doubt on all such.
    const kindOf = ({ orders, lines: length }: Run): Set<number> | undefined => {
      if (mayTell(length) && orders.size > 1) return sure;
      return byChance(mayTell(length) || orders.size > 1 ? lines * habit(length) ** length : 1);
    };
    const daysOf = (own: Run): number[] => Array.from(own.times, (time) => Math.floor(time / DAY_SECONDS));
    const alike = [...runs].filter((own) => own.times.size === 1 && kindOf(own) && !sure.has(daysOf(own)[0]));
    const isApart = (own: Run): boolean => !taken.order && own.next !== own.first && own.first + own.lines <= lines;
    const baskets = new Set(alike.some(isApart) ? alike : []);
    for (const own of runs) for (const day of daysOf(own)) (baskets.has(own) ? doubtful : kindOf(own))?.add(day);
    /** They surely stand twice, though a cell such as the date of shipping may have changed since. */
    const orders = new Set([...runs].flatMap((own) => (own.orders.size > 1 && kindOf(own) ? [...own.orders] : [])));
    const dropTwins = (seen = new Map<string, number>()): Step<IsRepeat> => ({
      needsRows: true,
      take(day, item, { order, quantity }, rowOf) {
        if (!rowOf || !(sure.has(day) || doubtful.has(day))) return false;
        if (sure.has(day) && voided.has(`${[day, order, item, quantity]}`)) return true;
        const row = `${day} ${order} ${orders.has(order) ? [item, quantity] : rowOf()}`;
        const copy = (seen.get(row) ?? 0) % Math.max(2, copiesOf(days.get(day) as Day));
        seen.set(row, copy + 1);
        return copy > 0 && (sure.has(day) || 'maybe');
      },
    });
    return taken.quantity && sure.size + doubtful.size > 0 ? () => dropTwins() : undefined;
  };
  return { take, next };
}

/** In how many exports a day may stand: each of its lines comes a multiple of so many times. Few lines show at most 3. */
function copiesOf({ lines, xor }: Day): number {
  const least = lines.lastIndexOf(lines[0]) + 1;
  const fits = lines.length % least === 0 && lines.every((count, at) => count === lines[at - (at % least)]);
  return fits && least > 1 && (least <= 3 || lines[0] > 3) ? least : xor === 0 ? 2 : 1;
}
