import { basename } from 'node:path';
import { readLogFile } from '../../../lib/demand/log-on-disk.js';
import type { LogOptions } from '../../../lib/demand/options.js';
import { sumOf } from '../../../lib/math/sums.js';
import { labelsIn } from '../../../lib/plan/join/items-table.js';
import { type Forecast, forecastOf } from '../../../lib/plan/outlook/forecast.js';
import { parseReach, type Reach } from '../../../lib/plan/outlook/options.js';
import { forecastFile, SCORE_NAMES } from '../../../lib/plan/outlook/table.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { formatEstimate } from '../../../lib/wording/cells.js';
import { itemName } from '../../../lib/wording/labels.js';
import { NOTE_NAMES } from '../../../lib/wording/notes.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { onLogFile } from '../../files/log-file.js';
import { writeOutputFile } from '../../files/output-file.js';
import type { GlobalOptions } from '../../options.js';
import {
  print,
  printable,
  printJson,
  printNotes,
  printWarnings,
  shortName,
  tableLines,
  wrapped,
} from '../../terminal/output.js';
import { describeReading } from '../fit/describe.js';
import { itemsOf, withItemsFlags } from '../plan/items-flags.js';

const MOST_SHOWN = 20;
const STEPS = { day: 'working day', week: 'week', month: 'month' };

type Options = GlobalOptions & LogOptions & Reach & { items?: string; output?: string; all?: boolean };

/** The log is read here even with `--remote`, and nothing is stored. */
export async function runForecast(path: string, options: Options): Promise<void> {
  const { output, json } = options;
  parseReach(options);
  if (output !== undefined && !/\.(csv|txt|xlsx)$|^[^.]*$/i.test(basename(output))) {
    throw new InputError({
      key: 'output',
      message: `--output ${output}: give a name that ends in .csv or .xlsx, or print JSON with --json.`,
    });
  }
  const items = await itemsOf(options);
  const knownItems = items && (await labelsIn(items));
  const log = await onLogFile(path, () => readLogFile(path, { ...options, knownItems }));
  let result: Forecast;
  try {
    if (!json)
      printNotes(
        `Read ${basename(path)}:`,
        ...describeReading(await onLogFile(path, async () => log.fit({}, [])), '  '),
      );
    result = await forecastOf(log, basename(path), options, items);
  } catch (error) {
    if (error instanceof InputError) error.message = withItemsFlags(error.message);
    throw error;
  } finally {
    log.close();
  }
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
    ...tableLines([
      ['Item', 'l', shown.map(({ label }) => label)],
      ['Location', 'l', shown.map(({ location }) => location ?? '')],
      ['Description', 'l', shown.map(({ description }) => shortName(description))],
      ['In all', 'r', shown.map(({ total }) => total.toLocaleString('en', { maximumFractionDigits: 0 }))],
      [`First ${STEPS[step]}`, 'r', shown.map(({ mean }) => mean[0].toFixed(1))],
      ...shares.map(
        (share) =>
          [
            formatEstimate(Number(share)),
            'r',
            shown.map(({ quantiles }) => formatNumber(quantiles[share][0])),
          ] as const,
      ),
      ['Notes', 'l', shown.map(({ notes }) => notes.map(({ code }) => NOTE_NAMES[code] ?? code).join(', '))],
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
    ...tableLines([
      ['Forecast', 'l', scores.map(({ kind }) => SCORE_NAMES[kind])],
      ['Error', 'r', scores.map(({ error }) => `${(100 * error).toFixed(1)}%`)],
      ['Bias', 'r', scores.map(({ bias }) => `${(100 * bias).toFixed(1)}%`)],
      ['Deviance', 'r', scores.map(({ deviance }) => deviance.toFixed(3))],
      ['', 'l', scores.map(({ isUsed }) => (isUsed ? 'used' : ''))],
    ]),
  ];
}
