// A catalogue of bought items with weekly sales, of any size. It is made up, unless STOCKRATE_WEEKLY names a CSV file
// with a row for each series and a column for each week, which is then repeated until there are enough.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { dayOfIso, isoOf } from '../../lib/demand/days.js';
import { Random } from '../../lib/math/random.js';
import { meanOf } from '../../lib/math/sums.js';
import { csvText } from '../../lib/wording/csv.js';

const WEEKS = 157;
const FIRST_MONDAY = dayOfIso('2024-01-01') as number;

export interface Catalogue {
  /** Files in the folder. */
  log: string;
  items: string;
  stock: string;
  open: string;
  /** The Monday after the log. */
  date: string;
}

export function writeCatalogue(folder: string, count: number): Catalogue {
  const given = process.env.STOCKRATE_WEEKLY;
  const sales = given ? repeated(given, count) : madeUp(count);
  const monday = (week: number): string => isoOf(FIRST_MONDAY + 7 * week);
  const weeks = sales[0].length;
  const write = (
    name: string,
    head: string[],
    cells: (series: number[], at: number) => (string | number)[],
  ): string => {
    const rows = sales.map((series, at) => [`P${at}`, ...cells(series, at)]);
    writeFileSync(join(folder, `${name}-${count}.csv`), csvText([['SKU', ...head], ...rows]));
    return `${name}-${count}.csv`;
  };
  const terms = { leadTime: 10, reviewEvery: 5, holdingCost: 0.04, lostSaleCost: 1 };
  return {
    log: write(
      'log',
      sales[0].map((_, week) => monday(week)),
      (series) => series,
    ),
    items: write('items', ['group', ...Object.keys(terms)], (_, at) => [`G${at % 20}`, ...Object.values(terms)]),
    stock: write('stock', ['onHand'], (series, at) => [Math.round((at % 4) * meanOf(series))]),
    open: write('open', ['quantity', 'due'], (series) => [Math.ceil(meanOf(series)) || 1, monday(weeks + 1)]),
    date: monday(weeks),
  };
}

function repeated(path: string, count: number): number[][] {
  const bytes = path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path);
  const [head, ...rows] = String(bytes)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const first = head.findIndex((cell) => dayOfIso(cell) !== undefined);
  return Array.from({ length: count }, (_, at) => rows[at % rows.length].slice(first).map(Number));
}

/** Most sell a few a week, with a season for each of 20 groups, a level that wanders, and some bursts. */
function madeUp(count: number): number[][] {
  const random = new Random(1);
  return Array.from({ length: count }, (_, at) => {
    let level = Math.exp(0.3 + 1.2 * random.normal());
    return Array.from({ length: WEEKS }, (_, week) => {
      level *= Math.exp(0.04 * random.normal());
      const season = 1 + 0.4 * Math.sin(2 * Math.PI * (week / 52 + (at % 20) / 20));
      return random.poisson((level * season * random.gamma(4)) / 4);
    });
  });
}
