// A plan in this thread. A stored plan takes the same steps: `join`, `forecastPlan`, `planUnit` for each unit, and the totals.

import { type PlanPeriod, parsePlanPeriod, type ReadOptions } from '../demand/options.js';
import { readOrderLog } from '../demand/order-log.js';
import type { ByteSource } from '../input/stream/bytes.js';
import type { TableOptions } from '../input/table/options.js';
import { InputError } from '../vocabulary/errors.js';
import { ruleIdIn } from './erp/odoo-names.js';
import { forecastPlan } from './forecast-plan.js';
import { type Goal, parseGoal } from './goal.js';
import { labelsIn } from './join/items-table.js';
import { join } from './join/join.js';
import { checkScale, keysOf, type Scale } from './join/keys.js';
import type { TodayRequest } from './today/options.js';
import { type FinishedPlan, todayOf } from './today/today.js';
import type { Today } from './today/types.js';
import { addItem, emptyPlanSums, summaryOf } from './totals/totals.js';
import type { Plan, PlanItem } from './types.js';
import { unitsOf } from './unit/entries.js';
import { figuresOfItem, planUnit } from './unit/unit.js';

export interface PlanOptions extends ReadOptions, PlanPeriod, Goal {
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

/** What `today` needs of a plan beside its rules, by the plan's list of items. */
const FINISHED = new WeakMap<object, FinishedPlan>();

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
  const goal = parseGoal(options);
  const file = bytes && { fileName: 'the items', bytes, options: itemsOptions };
  const log = await readOrderLog(source, { knownItems: file && (await labelsIn(file)), ...logOptions });
  try {
    const joined = await join(log, { fileName: 'the log', period, items: file, base, override, goal });
    const names = joined.columns.map(({ key }) => key);
    checkScale(scale, [...names, ...Object.keys(joined.base)], backtest !== undefined);
    const keys = joined.rows.map(({ cells }) => keysOf(joined.base, names, cells, scale));
    const [{ rows, lines, fit }, supposing] = [joined, { demand: scale.demand }];
    const { setting, entries } = forecastPlan(log, rows, keys, { period, replanEvery, fit, goal, lines, supposing });
    const units = unitsOf(joined.lines, { start: 0, end: entries.length });
    const outcomes = units.flatMap(({ start, end }) => planUnit(entries.slice(start, end), setting, supposing));
    const records = outcomes.map((outcome) => (typeof outcome === 'string' ? undefined : outcome.record));
    const sums = emptyPlanSums();
    const items = outcomes.map((outcome, index): PlanItem => {
      const [{ label, location }, description] = [entries[index], joined.rows[index].cells[joined.descriptionAt ?? -1]];
      const item = {
        index,
        label,
        location,
        ...(typeof description === 'string' && { description }),
        ...ruleIdIn(joined.rows[index].cells),
        ...figuresOfItem(outcome),
      };
      addItem(sums, item, records[index]);
      return item;
    });
    const ruled = units.map(({ start, end }) => ({
      entries: entries.slice(start, end),
      items: items.slice(start, end),
      records: records.slice(start, end),
    }));
    FINISHED.set(items, { setting, supposing, names: items, units: [ruled] });
    return { ...summaryOf(sums, joined.source, setting, joined.warnings), table: joined.reading, items };
  } finally {
    log.close();
  }
}

/**
 * What to buy or make on a day, from the result of `plan`, the stock on hand and the open orders.
 *
 * @example
 * const { actions } = await today(await plan(log, { items }), { stock: await readFile('stock.csv'), date: '2027-01-04' });
 */
export async function today(
  { items }: Pick<Plan, 'items'>,
  { stock, open, ...options }: TodayRequest<Uint8Array>,
): Promise<Today> {
  const finished = FINISHED.get(items);
  if (!finished) {
    throw new InputError({
      key: 'plan',
      message: 'today needs the forecast, which only the very result of plan() has, and no copy of it.',
    });
  }
  if (!ArrayBuffer.isView(stock))
    throw new InputError({ key: 'stock', message: 'stock must be the bytes of a CSV or Excel file.' });
  return todayOf(finished, {
    ...options,
    stock: { fileName: 'the stock', bytes: stock },
    open: open && { fileName: 'the open orders', bytes: open },
  });
}
