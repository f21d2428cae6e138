import type { LogOptions, PlanPeriod } from '../demand/options.js';
import { condenseLog } from '../forecast/condense.js';
import { valueOfCell } from '../input/key-cells.js';
import type { ByteSource } from '../input/stream/bytes.js';
import type { TableOptions } from '../input/table/options.js';
import { StockrateError } from '../vocabulary/errors.js';
import { withDemand } from './item/demand.js';
import { type Joined, join, type PlanRow } from './join/join.js';
import { addItem, emptyPlanSums, summaryOf } from './totals.js';
import type { Plan, PlanItem } from './types.js';
import { failedItem, figuresOfItem, planItem } from './unit/unit.js';

export interface PlanOptions extends LogOptions, PlanPeriod {
  /** A CSV or Excel table with each item's line and costs. Only its items are planned. */
  items?: Uint8Array;
  itemsOptions?: TableOptions;
  /** The keys that the table leaves out. */
  base?: Record<string, unknown>;
}

/**
 * A min/max rule for each item of an order log, worked out in this thread. Nothing is stored, so it has no `id`.
 *
 * @example
 * const { items } = await plan(await readFile('orders.csv'), { items: await readFile('items.csv'), backtest: '2027-07-01' });
 */
export async function plan(
  log: ByteSource,
  { items: bytes, itemsOptions, base = {}, ...options }: PlanOptions = {},
): Promise<Omit<Plan, 'id'>> {
  const joined = await join(
    await condenseLog(log, 'the log', options),
    base,
    bytes && { fileName: 'the items', bytes, options: itemsOptions },
  );
  const items = joined.rows.map((row, index): PlanItem => {
    const description = row.cells[joined.descriptionAt ?? -1];
    return {
      index,
      label: row.label ?? '',
      ...(typeof description === 'string' && { description }),
      ...outcomeOf(row, joined),
    };
  });
  const sums = emptyPlanSums();
  for (const item of items) addItem(sums, item);
  const { backtestPeriod, ...source } = joined.source;
  return { ...source, ...summaryOf(sums, backtestPeriod), table: joined.reading, warnings: joined.warnings, items };
}

function outcomeOf(
  { cells, facts, error }: PlanRow,
  { base, columns, setting }: Joined,
): Omit<PlanItem, 'index' | 'label'> {
  if (error || !facts) return failedItem(error ?? '');
  const own = columns.flatMap(({ key }, at) => (key && cells[at] !== null ? [[key, valueOfCell(key, cells[at])]] : []));
  try {
    const scenario = withDemand({ ...base, ...Object.fromEntries(own) }, facts.demand, setting.sizeSpread);
    return figuresOfItem(planItem(scenario, facts, setting));
  } catch (refusal) {
    if (refusal instanceof StockrateError) return failedItem(refusal.message);
    throw refusal;
  }
}
