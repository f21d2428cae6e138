import { basename } from 'node:path';
import type { LogOptions } from '../../../lib/demand/options.js';
import { sumOf } from '../../../lib/math/sums.js';
import { labelsIn } from '../../../lib/plan/join/items-table.js';
import { type Forecast, type ForecastItem, forecastOf } from '../../../lib/plan/outlook/forecast.js';
import type { OutlookOptions } from '../../../lib/plan/outlook/options.js';
import { forecastOptionsSchema } from '../../../lib/plan/outlook/options.js';
import { forecastFile, SCORE_NAMES } from '../../../lib/plan/outlook/table.js';
import { checkedBy } from '../../../lib/vocabulary/problems.js';
import { formatEstimate } from '../../../lib/wording/cells.js';
import { itemName } from '../../../lib/wording/labels.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { keepHeapSmall } from '../../files/heap.js';
import { withLogFile } from '../../files/log-file.js';
import { checkEnding, writeOutputFile } from '../../files/output-file.js';
import type { GlobalOptions } from '../../options.js';
import { reworded } from '../../terminal/failure.js';
import {
  itemColumns,
  NOTES_COLUMN,
  print,
  printable,
  printJson,
  printNotes,
  printWarnings,
  type TextColumn,
  tableLines,
  wrapped,
} from '../../terminal/output.js';
import { describeReading } from '../fit/describe.js';
import { itemsOf, withItemsFlags } from '../plan/items-flags.js';

const MOST_SHOWN = 20;
const STEPS = { day: 'working day', week: 'week', month: 'month' };

type Options = GlobalOptions & LogOptions & OutlookOptions & { items?: string; output?: string; all?: boolean };

/** The log is read here even with `--remote`, and nothing is stored. */
export async function runForecast(path: string, options: Options): Promise<void> {
  const { output, json } = options;
  checkedBy(forecastOptionsSchema, options);
  checkEnding(output, ['.csv', '.txt', '.xlsx'], 'give a name that ends in .csv or .xlsx, or print JSON with --json.');
  const items = await itemsOf(options);
  const knownItems = items && (await labelsIn(items));
  keepHeapSmall();
  // The forecast's own faults are the table's, so they do not name the log.
  const [made] = await withLogFile(path, { ...options, knownItems }, (log) => {
    if (!json) printNotes(`Read ${basename(path)}:`, ...describeReading(log.fit({}, []), '  '));
    return Promise.allSettled([forecastOf(log, basename(path), options, items)]);
  });
  if (made.status === 'rejected') throw reworded(made.reason, withItemsFlags);
  const result = made.value;
  if (output !== undefined)
    await writeOutputFile(output, await forecastFile(result, /\.xlsx$/i.test(output) ? 'xlsx' : 'csv'));
  printWarnings(result.warnings);
  if (json) return printJson(result);
  const next =
    output === undefined
      ? 'For each step and its quantiles, add --output forecast.csv.'
      : `Wrote ${plural(result.items.length, 'item')} to ${output}.`;
  print(...itemLines(result, options.all), '', ...scoreLines(result), '', printable(next));
}

function itemLines({ step, dates, items, failed }: Forecast, all = false): string[] {
  const sorted = items.map((item) => ({ ...item, total: sumOf(item.mean) })).sort((a, b) => b.total - a.total);
  const shown = all ? sorted : sorted.slice(0, MOST_SHOWN);
  const shares = Object.keys(shown[0]?.quantiles ?? {});
  return [
    `The demand of the ${plural(dates.length, STEPS[step])} from ${dates[0]}${shown.length < items.length ? `, for the best sellers of ${plural(items.length, 'item')}` : ''}`,
    ...tableLines(shown, [
      ...itemColumns(),
      ['In all', 'r', ({ total }) => total.toLocaleString('en', { maximumFractionDigits: 0 })],
      [`First ${STEPS[step]}`, 'r', ({ mean }) => mean[0].toFixed(1)],
      ...shares.map(
        (share): TextColumn<ForecastItem> => [
          formatEstimate(Number(share)),
          'r',
          ({ quantiles }) => formatNumber(quantiles[share][0]),
        ],
      ),
      NOTES_COLUMN,
    ]),
    ...(failed.length > 0
      ? wrapped(
          `${plural(failed.length, 'item has', 'items have')} no forecast. The first is ${itemName(failed[0])}: ${failed[0].error}`,
        )
      : []),
  ];
}

function scoreLines({ scores }: Forecast): string[] {
  if (scores.length === 0) return ['The log is too short to score the forecast on.'];
  return [
    "On the last part of the log, for each item's total over four weeks (lower is better)",
    ...tableLines(scores, [
      ['Forecast', 'l', ({ kind }) => SCORE_NAMES[kind]],
      ['Error', 'r', ({ error }) => `${(100 * error).toFixed(1)}%`],
      ['Bias', 'r', ({ bias }) => `${(100 * bias).toFixed(1)}%`],
      ['Deviance', 'r', ({ deviance }) => deviance.toFixed(3)],
      ['', 'l', ({ isUsed }) => (isUsed ? 'used' : '')],
    ]),
  ];
}
