// Makes up order logs, for the example, the tests and the benchmark. The same seed gives the same log.
// `npx tsx scripts/order-log.ts` writes examples/orders.csv again.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { hash, streamKey, toUnit } from '../lib/math/hashing.js';

export interface MadeUpItem {
  sku: string;
  name?: string;
  price?: number;
  /** Orders per working day, or that as a function of the share of the log gone by. */
  rate: number | ((progress: number) => number);
  /** Each order's size is one of these, all equally likely. */
  sizes?: number[];
}

export interface LogRecipe {
  items: MadeUpItem[];
  seed?: number;
  from?: string;
  /** Calendar days. */
  days?: number;
  /** As `Date.getUTCDay` numbers them. Default: Saturday and Sunday. */
  closedWeekdays?: number[];
  holidays?: string[];
  /** The share of lines that a later line cancels, and of orders that are charged postage. */
  cancelled?: number;
  postage?: number;
}

export interface MadeUpLine {
  order: string;
  /** As 2026-01-05 09:30:00. */
  time: string;
  customer: string;
  sku: string;
  name: string;
  quantity: number;
  price: number;
}

/** Numbers between 0 and 1. */
export function randomStream(seed: number): () => number {
  const key = streamKey(seed, 0);
  let counter = 0;
  return () => toUnit(hash(key, counter++));
}

/** Each item's orders are Poisson over the opening hours. Lines that fall close together make one order. */
export function* generateLog(recipe: LogRecipe): Generator<MadeUpLine> {
  const { items, seed = 1, from = '2026-01-05', days = 364, closedWeekdays = [0, 6], holidays = [] } = recipe;
  const random = randomStream(seed);
  let [number, toCancel]: [number, MadeUpLine[]] = [10_000, []];
  for (let day = 0; day < days; day++) {
    const date = new Date(Date.parse(from) + day * 86_400_000);
    const iso = date.toISOString().slice(0, 10);
    if (closedWeekdays.includes(date.getUTCDay()) || holidays.includes(iso)) continue;
    for (const line of toCancel)
      yield { ...line, order: `C${++number}`, time: `${iso} 08:00:00`, quantity: -line.quantity };
    toCancel = [];
    const arrivals: { at: number; item: MadeUpItem }[] = [];
    for (const item of items) {
      const rate = typeof item.rate === 'number' ? item.rate : item.rate(day / days);
      const gap = (): number => -Math.log(random()) / rate;
      for (let at = gap(); at < 1; at += gap()) arrivals.push({ at, item });
    }
    let head = { order: '', time: '', customer: '' };
    let [skus, opened] = [new Set<string>(), -1];
    for (const { at, item } of arrivals.sort((a, b) => a.at - b.at)) {
      if (at - opened > 0.08 || skus.has(item.sku) || skus.size === 20) {
        const clock = new Date((8 + 9 * at) * 3_600_000).toISOString().slice(11, 19);
        head = {
          order: String(++number),
          time: `${iso} ${clock}`,
          customer: `K${100 + Math.floor(random() * 5 * items.length)}`,
        };
        [skus, opened] = [new Set(), at];
        if (random() < (recipe.postage ?? 0)) yield { ...head, sku: 'POST', name: 'Postage', quantity: 1, price: 6.5 };
      }
      const { sku, name = '', price = 1, sizes = [1] } = item;
      const line = { ...head, sku, name, quantity: sizes[Math.floor(random() * sizes.length)], price };
      skus.add(sku);
      if (random() < (recipe.cancelled ?? 0)) toCancel.push(line);
      yield line;
    }
  }
}

export function* asCsv(lines: Iterable<MadeUpLine>): Generator<string> {
  yield 'Order,Date,Customer,SKU,Description,Quantity,Unit price\n';
  for (const { order, time, customer, sku, name, quantity, price } of lines) {
    yield `${order},${time},${customer},${sku},${name},${quantity},${price.toFixed(2)}\n`;
  }
}

/** A workshop's year, with a trend (00302), a launch (00401), a slow seller (00502) and an item that ends (00203). */
export const EXAMPLE: LogRecipe = {
  seed: 4,
  holidays: ['2026-04-03', '2026-04-06', '2026-05-01', '2026-12-24', '2026-12-25', '2026-12-31', '2027-01-01'],
  cancelled: 0.015,
  postage: 0.04,
  items: [
    { sku: '00101', name: 'Hinge 40 mm', price: 2.4, rate: 2, sizes: [2, 2, 4, 4, 6, 10, 10, 20, 50] },
    { sku: '00102', name: 'Hinge 60 mm', price: 3.1, rate: 1.3, sizes: [2, 2, 4, 4, 6, 10, 20, 40] },
    { sku: '00103', name: 'Hinge 80 mm', price: 4.6, rate: 0.6, sizes: [2, 2, 3, 4, 6, 12] },
    { sku: '00201', name: 'Shelf bracket', price: 5.2, rate: 1.4, sizes: [2, 4, 4, 6, 8, 12, 24] },
    { sku: '00202', name: 'Corner bracket', price: 1.8, rate: 0.8, sizes: [4, 8, 8, 16, 25, 100] },
    {
      sku: '00203',
      name: 'Wall bracket',
      price: 6.9,
      rate: (progress) => (progress < 0.7 ? 0.5 : 0),
      sizes: [1, 2, 2, 4],
    },
    { sku: '00301', name: 'Steel handle', price: 8.5, rate: 1, sizes: [1, 1, 2, 2, 4, 6, 10] },
    {
      sku: '00302',
      name: 'Black handle',
      price: 9.9,
      rate: (progress) => 0.4 + 1.2 * progress,
      sizes: [1, 2, 2, 4, 6, 10],
    },
    {
      sku: '00401',
      name: 'Soft-close runner',
      price: 18,
      rate: (progress) => (progress < 0.3 ? 0 : 0.9),
      sizes: [1, 2, 2, 4, 8],
    },
    { sku: '00402', name: 'Drawer runner', price: 11, rate: 0.7, sizes: [2, 2, 4, 6, 10] },
    { sku: '00501', name: 'Gate latch', price: 14, rate: 0.4, sizes: [1, 1, 1, 2, 3] },
    { sku: '00502', name: 'Barn door rail', price: 96, rate: 0.06, sizes: [1, 1, 2] },
  ],
};

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(new URL('../examples/orders.csv', import.meta.url), [...asCsv(generateLog(EXAMPLE))].join(''));
}
