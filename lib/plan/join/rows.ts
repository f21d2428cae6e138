// Finds the log's items for each row of an items table. A row without a location holds for every location.

import type { PlanPeriod } from '../../demand/options.js';
import type { Table, TableRow } from '../../input/table.js';
import { extended } from '../../math/extended.js';
import { groupBy } from '../../math/group-by.js';
import type { Levels } from '../../replay/policy.js';
import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { plural } from '../../wording/numbers.js';
import { itemKey, locationMatcher, matchLabels } from './labels.js';
import { examples, listing } from './listing.js';
import { rulesOfToday } from './todays-rules.js';

/** One item to plan. `line` is 0 where there is no items table. */
export interface PlanRow extends TableRow {
  location?: string;
  /** The `itemKey` of its demand. A row that cannot be planned has an `error` instead. */
  demandKey?: string;
  /** The table's `min` and `max`. */
  today?: Levels;
}

export interface LoggedItem {
  label: string;
  location: string | null;
  code?: string;
}

export interface Logged {
  fileName: string;
  items: LoggedItem[];
  period: PlanPeriod;
  namesItems: boolean;
}

export const NO_ORDERS = 'the log has no order for this item';

/** Adds to the table's warnings. */
export function tableRows(log: Logged, table: Table, base: Record<string, unknown>): PlanRow[] {
  const byLabel = groupBy(log.items, ({ label }) => label);
  const matches = matchedLabels(log, table, [...byLabel.keys()]);
  const today = rulesOfToday(table, table.warnings);
  const [locationAt, forecastAt] = ['location', 'forecast'].map((name) =>
    table.columns.findIndex(({ key }) => key === name),
  );
  const locations = log.items.flatMap(({ location }) => location ?? []);
  const logged = locationMatcher(locations);
  const placeOf = ({ cells }: TableRow): string | undefined => (cells[locationAt] ?? base.location)?.toString();
  const keyOf = (at: number): string | undefined => {
    const [place, label] = [placeOf(table.rows[at]), matches[at]?.label];
    return place === undefined || label === undefined ? undefined : itemKey({ label, location: logged(place) ?? null });
  };
  const ownRows = new Set(locations.length > 0 ? table.rows.map((_, at) => keyOf(at)) : []);
  const { since, before, backtest = before } = log.period;
  const period = `${since ? ` from ${since} on` : ''}${backtest ? ` before ${backtest}` : ''}`;
  const firstLines = new Map<string, TableRow>();

  return table.rows.flatMap((row, at): PlanRow[] => {
    const [match, place] = [matches[at], placeOf(row)];
    const failed = (reason: string, location = place): PlanRow => ({
      ...row,
      location,
      error: `${table.reading.fileName}, line ${row.line}: ${reason}`,
    });
    const all = (match && byLabel.get(match.label)) || [];
    const isAnywhere = place === undefined || locations.length === 0;
    const fitting = all.filter((item) => (isAnywhere ? !ownRows.has(itemKey(item)) : itemKey(item) === keyOf(at)));
    if (fitting.length === 0) {
      if (row.label === null) return [failed('the row names no item.')];
      if (isAnywhere && all.length > 0) return [];
      // The planner's own forecast stands in for a past.
      const where = all.length > 0 ? ` at ${quote(place ?? '')}` : '';
      if ((row.cells[forecastAt] ?? base.forecast) === undefined) return [failed(`${NO_ORDERS}${where}${period}.`)];
      fitting.push({
        label: match?.label ?? row.label,
        location: place === undefined ? null : (logged(place) ?? place),
      });
    }
    return fitting.map((item): PlanRow => {
      const [demandKey, location] = [itemKey(item), place ?? item.location ?? undefined];
      const first = firstLines.get(demandKey);
      if (first) {
        const fix =
          locations.length === 0 && placeOf(first) !== place
            ? 'The log names no locations, so its demand cannot be shared out. Export it with them, or keep one row.'
            : 'An item has one rule: remove one row.';
        return failed(`the item is on line ${first.line} too. ${fix}`, location);
      }
      firstLines.set(demandKey, row);
      const inLog = item.code ?? item.label;
      const hasLostZeros = match?.isLoose && inLog.length > (row.label ?? '').trim().length;
      return extended(row, {
        label: hasLostZeros ? inLog : (row.label ?? item.label),
        location,
        demandKey,
        today: today[at],
      });
    });
  });
}

function matchedLabels(log: Logged, table: Table, known: string[]): ReturnType<typeof matchLabels> {
  const { fileName, label } = table.reading;
  const labels = table.rows.map((row) => row.label);
  if (known.length === 1 && labels.length === 1 && (label === null || !log.namesItems)) {
    return [{ label: known[0], isLoose: false }];
  }
  if (label === null) {
    const message = `${fileName}: no column names the items, so they cannot be found in the log. Head one "sku", or name it with --label-column HEADER.`;
    throw new InputError({ key: 'labelColumn', message });
  }
  const matches = matchLabels(labels, known);
  if (!matches.some(Boolean) && !table.columns.some(({ key }) => key === 'forecast')) {
    const message = `${fileName}: none of its items (${examples(listing(table.rows))}) has an order in ${log.fileName} (${examples(listing(log.items))}). Choose columns that match, with --label-column for the table or --item-column for the log.`;
    throw new InputError({ key: 'labelColumn', message });
  }
  const loose = matches.flatMap((match, at) =>
    match?.isLoose ? `${quote(labels[at])} for ${quote(match.label)}` : [],
  );
  if (loose.length > 0) {
    const message = `${plural(loose.length, 'item is', 'items are')} spelt with other capitals or leading zeros than in the log, such as ${loose[0]}. The rules keep the leading zeros of either.`;
    table.warnings.push({ code: 'loose-match', message });
  }
  return matches;
}
