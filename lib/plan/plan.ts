// A plan in this thread. A stored plan takes the same steps: `join`, `factsOf`, `planUnit` for each unit, and the totals.
import { type PlanPeriod, parsePlanPeriod, type ReadOptions } from '../demand/options.js';
import { readOrderLog } from '../demand/order-log.js';
import type { ByteSource } from '../input/stream/bytes.js';
import type { TableOptions } from '../input/table/options.js';
import { factsOf } from './facts.js';
import { labelsIn } from './join/items-table.js';
import { join } from './join/join.js';
import { checkScale, keysOf, type Scale } from './join/keys.js';
import { addItem, emptyPlanSums, summaryOf } from './totals/totals.js';
import type { Plan, PlanItem } from './types.js';
import { entryOf, unitsOf } from './unit/entries.js';
import { figuresOfItem, planUnit } from './unit/unit.js';

export interface PlanOptions extends ReadOptions, PlanPeriod {
  /** A CSV or Excel table with each item's supply and costs. Only its items are planned. */
  items?: Uint8Array;
  itemsOptions?: TableOptions;
  /** The keys that the table leaves out. */
  base?: Record<string, unknown>;
  /** Keys that replace the table's. */
  override?: Record<string, unknown>;
  /** A factor on each of some keys, or on `demand`. */
  scale?: Scale;
  /** The working days between the plans of a back-test. The default is four weeks, and 0 plans once. */
  replanEvery?: number;
}

/**
 * A min/max rule for each item of an order log. Nothing is stored, so it has no `id`.
 *
 * @example
 * const { items } = await plan(await readFile('orders.csv'), { items: await readFile('items.csv'), backtest: '2027-07-01' });
 */
export async function plan(source: ByteSource, options: PlanOptions = {}): Promise<Omit<Plan, 'id'>> {
  const {
    items: bytes,
    itemsOptions,
    base = {},
    override,
    scale = {},
    replanEvery,
    since,
    before,
    backtest,
    ...logOptions
  } = options;
  const period = parsePlanPeriod({ since, before, backtest });
  const file = bytes && { fileName: 'the items', bytes, options: itemsOptions };
  const log = await readOrderLog(source, { knownItems: file && (await labelsIn(file)), ...logOptions });
  try {
    const joined = await join(log, { fileName: 'the log', period, items: file, base, override });
    const names = joined.columns.map(({ key }) => key);
    checkScale(scale, [...names, ...Object.keys(joined.base)], backtest !== undefined);
    const keys = joined.rows.map(({ cells }) => keysOf(joined.base, names, cells, scale));
    const wanted = joined.rows.map(({ demandKey }, at) => ({ demandKey, group: keys[at].group?.toString() }));
    const { setting, facts } = factsOf(log, wanted, { period, replanEvery, fit: joined.fit });
    const entries = joined.rows.map((row, at) => entryOf(row, keys[at], facts[at]));
    const supposing = { demand: scale.demand };
    const outcomes = unitsOf(joined.lines, { start: 0, end: entries.length }).flatMap(({ start, end }) =>
      planUnit(entries.slice(start, end), setting, supposing),
    );
    const sums = emptyPlanSums();
    const items = outcomes.map((outcome, index): PlanItem => {
      const [{ label, location }, description] = [entries[index], joined.rows[index].cells[joined.descriptionAt ?? -1]];
      const item = {
        index,
        label,
        location,
        ...(typeof description === 'string' && { description }),
        ...figuresOfItem(outcome),
      };
      addItem(sums, item, typeof outcome === 'string' ? undefined : outcome.record.costs);
      return item;
    });
    return { ...summaryOf(sums, joined.source, setting, joined.warnings), table: joined.reading, items };
  } finally {
    log.close();
  }
}
