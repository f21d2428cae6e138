import type { Score } from '../../forecast/types.js';
import { bytesOfSheets, cellsOf } from '../erp/sheets.js';
import type { Forecast } from './forecast.js';

export const SCORE_NAMES: Record<Score['kind'], string> = {
  learnt: 'Learnt across the items',
  steady: 'Steady rate',
  smoothed: 'Exponential mean',
  'moving-average': 'Moving average',
  naive: 'The last week again',
  'seasonal-naive': 'The same weeks last year',
};

/** A row for each item and step. A workbook has the scores on a second sheet. */
export async function forecastFile(
  { dates, items, scores }: Forecast,
  format: 'csv' | 'xlsx' = 'csv',
): Promise<Uint8Array> {
  const rows = items.flatMap((item) => dates.map((date, at) => ({ item, date, at })));
  const cells = cellsOf(rows, {
    label: ({ item }) => item.label,
    location: ({ item }) => item.location ?? undefined,
    description: ({ item }) => item.description,
    date: ({ date }) => date,
    mean: ({ item, at }) => item.mean[at],
    ...Object.fromEntries(
      Object.keys(items[0]?.quantiles ?? {}).map((share) => [
        `q${Number((100 * Number(share)).toPrecision(6))}`,
        ({ item, at }: (typeof rows)[number]) => item.quantiles[share][at],
      ]),
    ),
  });
  if (format === 'csv') return bytesOfSheets([{ name: 'Forecast', cells }]);
  const scored = cellsOf(scores, {
    kind: ({ kind }) => SCORE_NAMES[kind],
    error: ({ error }) => error,
    bias: ({ bias }) => bias,
    deviance: ({ deviance }) => deviance,
    used: ({ isUsed }) => (isUsed ? 'yes' : 'no'),
  });
  const sheets = [
    { name: 'Forecast', cells },
    { name: 'Scores', cells: scored },
  ];
  return bytesOfSheets(sheets, true);
}
