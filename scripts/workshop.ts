// Writes the order log of examples/workshop: a year at two locations, of items that are made and items that are bought.
import { writeFileSync } from 'node:fs';
import { EXAMPLE, generateLog, type LogRecipe } from './order-log.js';

type MadeUpItem = LogRecipe['items'][number];

const made = EXAMPLE.items.filter(({ sku }) => ['00101', '00102', '00201', '00301'].includes(sku));
const bought = (share: number): MadeUpItem[] => [
  { sku: '00601', name: 'Wood screws (box)', price: 6.5, rate: 1.2 * share, sizes: [1, 1, 2, 4, 10] },
  { sku: '00602', name: 'Wall plugs (box)', price: 4.2, rate: 0.7 * share, sizes: [1, 1, 2, 5] },
  { sku: '00701', name: 'Castor 50 mm', price: 7.8, rate: 0.5 * share, sizes: [4, 4, 4, 8, 16] },
];
const LOCATIONS = { Works: [...made, ...bought(1)], Shop: bought(0.6) };

const lines = Object.entries(LOCATIONS).flatMap(([location, items], at) =>
  [...generateLog({ ...EXAMPLE, seed: 11 + at, items })].map(({ order, time, sku, name, quantity }) => ({
    time,
    text: [`${location[0]}${order}`, time.slice(0, 16), location, sku, name, quantity].join(),
  })),
);
lines.sort((a, b) => (a.time < b.time ? -1 : Number(a.time > b.time)));
writeFileSync(
  new URL('../examples/workshop/orders.csv', import.meta.url),
  ['Order,Date,Location,SKU,Description,Quantity', ...lines.map(({ text }) => text), ''].join('\n'),
);
