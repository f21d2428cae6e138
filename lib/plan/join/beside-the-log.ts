// What the headers of an items table leave open, and its log can tell.
import { meaningsOf } from '../../demand/reading/header-names.js';
import type { Fit } from '../../demand/types.js';
import type { Table } from '../../input/table.js';
import { groupBy } from '../../math/group-by.js';
import { meanOf } from '../../math/sums.js';
import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { matchLabels } from './labels.js';

/** Such a column has the labels of other items than its row's. */
const OF_OTHERS = /replac|supersed|predecess|success|like|similar|parent|old|altern|substitut/i;
/** A forecast for a week is five times that for a day. */
const DOUBTFUL_FORECAST = 3;

/**
 * The header of a column that has far more of the log's items than the label's, each in one row. Numbers may match by
 * chance, so they count only under a header that would name the items in a log.
 */
export function betterLabel({ columns, rows }: Table, { items, unsold, reading }: Fit): string | undefined {
  const known = new Set([...items, ...unsold].map(({ label }) => label));
  const found = (labels: (string | null)[]): number => matchLabels(labels, known).filter(Boolean).length;
  const own = found(rows.map(({ label }) => label));
  if (2 * own >= Math.min(rows.length, known.size) || reading.columns.item === undefined) return undefined;
  const locationAt = columns.findIndex(({ key }) => key === 'location');
  const rivals = columns.flatMap(({ key, header, type }, at) => {
    const mayName = type === 'text' || header === reading.columns.item || 'item' in meaningsOf(header);
    const named = rows.flatMap(({ cells }) => (cells[at] === null ? [] : `${cells[at]}\n${cells[locationAt]}`));
    if (key || !mayName || OF_OTHERS.test(header) || new Set(named).size < 0.8 * named.length) return [];
    return { header, count: found(rows.map(({ cells }) => cells[at]?.toString() ?? null)) };
  });
  return rivals.sort((a, b) => b.count - a.count).find(({ count }) => count > 2 * own)?.header;
}

/** Refuses forecasts that state no unit of time, and are mostly too large to be for a day. */
export function checkForecasts({ columns, rows, reading }: Table, { items }: Fit): void {
  const at = columns.findIndex(({ key, header }) => key === 'forecast' && header !== key);
  if (at < 0 || reading.keys.some(({ key, unit }) => key === 'forecast' && unit)) return;
  const byLabel = groupBy(items, ({ label }) => label);
  const labels = rows.map(({ label, cells }) => (cells[at] ? label : null));
  const isLarge = matchLabels(labels, byLabel.keys()).flatMap((match, row) => {
    const rates = match && byLabel.get(match.label)?.map(({ demandRate }) => demandRate);
    return rates ? Number(Number(rows[row].cells[at]) > DOUBTFUL_FORECAST * Math.max(...rates)) : [];
  });
  const message = `${quote(columns[at].header)} states no unit of time, and is mostly over ${DOUBTFUL_FORECAST} times the log's demand for a day. Add the unit to its header, as in (per week) or (per day).`;
  if (isLarge.length > 1 && meanOf(isLarge) > 0.5) throw new InputError({ key: 'table', message });
}
