// The coarse form of an item's orders: the total of each block of days, and the number of orders of each size. Orders
// are dealt back into the blocks at random, so every total is exact, and the sizes are as nearly so as the totals allow.
import { hash, toUnit } from '../../../math/hashing.js';
import { DAY_SECONDS } from '../../days.js';
import { type Entry, NEVER } from '../../orders/line-store.js';
import { STRANGER } from './entries.js';
import { damagedHistory, type NumberReader, type NumberWriter } from './numbers.js';

export interface Totals {
  /** The items ordered in each block, newest first. */
  blocks: Map<number, number>;
  /** The number of orders of each size. */
  sizes: Map<number, number>;
}

/** A quantity below this is rounding. */
const NOTHING = 1e-7;
/** Up to so many places in a block are drawn for one by one. */
const FEW_PLACES = 16;

export function addOrder({ blocks, sizes }: Totals, block: number, quantity: number): void {
  blocks.set(block, (blocks.get(block) ?? 0) + quantity);
  // Two digits keep the list short, whatever is weighed or measured.
  const size = quantity < 100 && Number.isInteger(quantity) ? quantity : Number(quantity.toPrecision(2));
  sizes.set(size, (sizes.get(size) ?? 0) + 1);
}

export function writeTotals({ blocks, sizes }: Totals, keys: NumberWriter, amounts: NumberWriter): void {
  keys.whole(sizes.size);
  for (const [size, orders] of [...sizes].sort(([a], [b]) => a - b)) {
    amounts.amount(size);
    keys.whole(orders);
  }
  let latest: number | undefined;
  for (const [block, quantity] of blocks) {
    keys.whole(latest === undefined ? block : latest - block);
    amounts.amount(rounded(quantity));
    latest = block;
  }
}

export function readTotals(keys: NumberReader, amounts: NumberReader, mostOrders: number): Totals {
  const totals: Totals = { blocks: new Map(), sizes: new Map() };
  let orders = 0;
  for (let sizes = keys.whole(); sizes > 0; sizes--) {
    const [size, count] = [amounts.amount(), keys.whole()];
    orders += count;
    if (!(size > 0) || orders > mostOrders) throw damagedHistory();
    totals.sizes.set(size, count);
  }
  for (let block: number | undefined; !keys.isDone; ) {
    block = block === undefined ? keys.whole() : block - keys.whole();
    totals.blocks.set(block, amounts.amount());
  }
  return totals;
}

export interface Dealing {
  /** The days of a block on which the item may have been ordered. */
  daysOf(block: number): number[];
  /** Whether a day has one order at most, as in a log of totals. */
  isOneADay: boolean;
  price: number;
  description: number;
}

/** Orders with these totals, block by block. The same totals and key always give the same orders. */
export function* dealtEntries(totals: Totals, key: number, dealing: Dealing): Generator<Entry[]> {
  let counter = 0;
  const random = (): number => toUnit(hash(key, counter++));
  const blocks = [...totals.blocks.keys()];
  const { price, description } = dealing;
  for (const [position, sizes] of dealSizes(totals, random).entries()) {
    const days = dealing.daysOf(blocks[position]);
    if (days.length === 0) throw damagedHistory();
    const start = random();
    const entries = sizes.map((quantity, at): Entry => {
      const day = days[Math.floor(days.length * (dealing.isOneADay ? (start + at) / sizes.length : random()))];
      const time = day * DAY_SECONDS;
      const customer = STRANGER;
      return {
        day,
        time,
        quantity,
        order: 0,
        reference: 0,
        customer,
        price,
        description,
        voidFrom: NEVER,
        lines: 0,
        comesOff: undefined,
      };
    });
    if (entries.length > 0) yield entries.sort((a, b) => b.day - a.day);
  }
}

/** The sizes of each block's orders, in the order of the blocks. */
function dealSizes({ blocks, sizes }: Totals, random: () => number): number[][] {
  const left = Float64Array.from(blocks.values());
  const dealt = Array.from(left, (): number[] => []);
  const deal = (block: number, size: number): void => {
    dealt[block].push(size);
    left[block] -= size;
  };
  // The largest first, since they fit in the fewest places. Each size goes first to the blocks that it completes.
  for (const [size, count] of [...sizes].sort(([a], [b]) => b - a)) {
    let orders = count;
    const completing = (room: number): number => Number(Math.abs(room - size) < NOTHING);
    for (const placesIn of [completing, (room: number): number => Math.floor((room + NOTHING) / size)]) {
      // Selection sampling (Knuth's Algorithm S) of as many places as there are orders.
      let places = left.reduce((sum, room) => sum + placesIn(room), 0);
      for (let block = 0; block < left.length && orders > 0; block++) {
        const here = placesIn(left[block]);
        let taken = 0;
        if (here > FEW_PLACES) taken = Math.min(here, orders, Math.floor((here * orders) / places + random()));
        else for (let place = 0; place < here; place++) if (random() * (places - place) < orders - taken) taken++;
        for (let order = 0; order < taken; order++) deal(block, size);
        orders -= taken;
        places -= here;
      }
    }
  }
  for (const [block, orders] of dealt.entries()) {
    if (left[block] > NOTHING) orders.push(rounded((orders.pop() ?? 0) + left[block]));
    for (let at = orders.length - 1; at > 0; at--) {
      const other = Math.floor(random() * (at + 1));
      [orders[at], orders[other]] = [orders[other], orders[at]];
    }
  }
  return dealt;
}

function rounded(quantity: number): number {
  return Math.round(quantity * 1e6) / 1e6;
}

/** Blocks of whole weeks start on Mondays. */
export function blockOf(day: number, blockDays: number): number {
  return Math.floor((day + 3) / blockDays);
}
