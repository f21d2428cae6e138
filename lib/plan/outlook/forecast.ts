// A catalogue's forecast as a table. It is the one that a plan of the same files uses.
import { parsePlanPeriod, type ReadOptions } from '../../demand/options.js';
import { readOrderLog } from '../../demand/order-log.js';
import { datesAfter } from '../../demand/steps.js';
import type { Calendar, LogReading, LogSummary, OrderLog, Period } from '../../demand/types.js';
import type { Score } from '../../forecast/types.js';
import type { ByteSource } from '../../input/stream/bytes.js';
import type { TableOptions } from '../../input/table/options.js';
import { LimitError, type Warning } from '../../vocabulary/errors.js';
import { checkedBy } from '../../vocabulary/problems.js';
import { formatNumber } from '../../wording/numbers.js';
import { forecastPlan } from '../forecast-plan.js';
import { type ItemsFile, labelsIn } from '../join/items-table.js';
import { join } from '../join/join.js';
import { keysOf } from '../join/keys.js';
import { soundEntries } from '../unit/unit.js';
import type { OutlookOptions } from './options.js';
import { forecastOptionsSchema, MAX_FORECAST_CELLS } from './options.js';

/** A forecast needs no supply and no costs, so these stand in for them. */
const ANY_SUPPLY = { leadTime: 0, holdingCost: 1, lostSaleCost: 1 };
const QUANTILES = [0.5, 0.9];

export interface ForecastItem {
  label: string;
  location: string | null;
  description?: string;
  /** The items expected in each step. */
  mean: number[];
  /** By probability: the demand in each step that is not passed so often. */
  quantiles: Record<string, number[]>;
  notes: Warning[];
}

export interface Forecast {
  log: LogSummary;
  reading: LogReading;
  step: Calendar['step'];
  /** The first day of each coming step. */
  dates: string[];
  items: ForecastItem[];
  /** Each kind of forecast on the last part of the log, the naive ones too. */
  scores: Score[];
  /** The rows of the items table that have no forecast. */
  failed: { label: string; location: string | null; error: string }[];
  warnings: Warning[];
}

export interface ForecastOptions extends ReadOptions, OutlookOptions {
  /** A CSV or Excel table with any of `group`, `forecast` and `discontinued`. Only its items are listed. */
  items?: Uint8Array;
  itemsOptions?: TableOptions;
}

/**
 * Each item's coming demand, from an order log.
 *
 * @example const { dates, items } = await forecast(await readFile('orders.csv'), { horizon: 20, quantiles: [0.5, 0.95] });
 */
export async function forecast(
  source: ByteSource,
  { items: bytes, itemsOptions, ...options }: ForecastOptions = {},
): Promise<Forecast> {
  const items = bytes && { fileName: 'the items', bytes, options: itemsOptions };
  const log = await readOrderLog(source, { knownItems: items && (await labelsIn(items)), ...options });
  try {
    return await forecastOf(log, 'the log', options, items);
  } finally {
    log.close();
  }
}

export async function forecastOf(
  log: OrderLog,
  fileName: string,
  options: Period & OutlookOptions,
  file?: ItemsFile,
): Promise<Forecast> {
  const period = parsePlanPeriod({ since: options.since, before: options.before });
  const asked = checkedBy(forecastOptionsSchema, options);
  const joined = await join(log, { fileName, period, items: file, base: {}, fallback: ANY_SUPPLY });
  const { fit, rows, lines, columns, descriptionAt = -1 } = joined;
  const { step, weekdays } = fit.calendar;
  const { horizon = { day: 4 * weekdays.length, week: 13, month: 6 }[step], quantiles = QUANTILES } = asked;
  const cells = rows.length * horizon * (1 + quantiles.length);
  if (cells > MAX_FORECAST_CELLS) {
    const message = `the forecast would hold ${formatNumber(cells)} figures, past the limit of ${formatNumber(MAX_FORECAST_CELLS)}. Ask for a shorter horizon, fewer quantiles or fewer items.`;
    throw new LimitError({ key: 'horizon', message });
  }
  const names = columns.map(({ key }) =>
    key === 'group' || key === 'forecast' || key === 'discontinued' ? key : undefined,
  );
  const keys = rows.map((row) => keysOf({ ...ANY_SUPPLY, shipFromStock: true }, names, row.cells));
  const { setting, entries } = forecastPlan(log, rows, keys, { period, fit, lines, supposing: {} });
  const { sound, errors } = soundEntries(entries, setting);
  const dates = datesAfter(setting, setting.lastStep, horizon);
  const items = sound.map(({ label, location, at, member, facts }): ForecastItem => {
    const [{ discontinued }, description] = [member.item, rows[at].cells[descriptionAt]];
    const steps = dates.map((_, from) => (discontinued ? undefined : member.forecast.total(from, 1)));
    return {
      ...{ label, location, ...(typeof description === 'string' && { description }) },
      mean: steps.map((demand) => Number((demand?.mean ?? 0).toPrecision(6))),
      quantiles: Object.fromEntries(
        quantiles.map((share) => [share, steps.map((demand) => demand?.quantile(share) ?? 0)]),
      ),
      notes: discontinued
        ? [{ code: 'discontinued', message: 'Discontinued, so no demand is planned for.' }]
        : facts.notes,
    };
  });
  const failed = errors.flatMap((error, at) =>
    error === undefined ? [] : { label: entries[at].label, location: entries[at].location, error },
  );
  const { scores = [], warnings } = setting.report;
  return {
    log: fit.log,
    reading: fit.reading,
    step,
    dates,
    items,
    scores,
    failed,
    warnings: [...joined.warnings, ...warnings],
  };
}
