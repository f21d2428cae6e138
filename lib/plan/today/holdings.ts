// Finds the plan's item for each row of the stock and of the open orders.
import { groupBy } from '../../math/group-by.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import type { Export, ExportRow, OpenRow, StockRow } from '../erp/exports/types.js';
import { itemKey, locationMatcher, matchLabels } from '../join/labels.js';
import { examples, listing } from '../join/listing.js';
import type { Remark } from './types.js';

export interface Exports {
  stock: Export<StockRow>;
  open?: Export<OpenRow>;
}

/** An item's rows. Those of the stock are added up. */
export interface Holding {
  stock: StockRow[];
  open: OpenRow[];
  /** One of its rows cannot be read or placed, so its position is not known. */
  isUnknown?: true;
}

type PlannedName = { label: string; location: string | null };

/** `holdings` are by `itemKey`. */
export function holdingsOf(
  items: readonly PlannedName[],
  { stock, open }: Exports,
): { holdings: Map<string, Holding>; remarks: Remark[]; warnings: Warning[] } {
  const byLabel = groupBy(items, ({ label }) => label);
  const locations = new Set(items.flatMap(({ location }) => location ?? []));
  const planned = locationMatcher(locations);
  const holdings = new Map<string, Holding>();
  const remarks: Remark[] = [];
  const holdingOf = (item: PlannedName): Holding => {
    const holding = holdings.get(itemKey(item)) ?? { stock: [], open: [] };
    holdings.set(itemKey(item), holding);
    return holding;
  };

  function place<Row extends ExportRow>({ rows, reading }: Export<Row>, listOf: (holding: Holding) => Row[]): void {
    const labels = labelsOf(rows, [...byLabel.keys()]);
    const places = new Map(
      [...new Set(rows.map(({ location }) => location))].map((name) => [name, name && planned(name)]),
    );
    // An ERP may name its one warehouse otherwise than the log or the table did.
    const isOnePlace = locations.size <= 1 && warehousesIn(rows) <= 1 && ![...places.values()].some(Boolean);
    for (const [at, row] of rows.entries()) {
      const all = byLabel.get(labels[at] ?? '') ?? [];
      const fitting = all.filter(
        ({ location }) =>
          isOnePlace || location === null || row.location === null || location === places.get(row.location),
      );
      const where = `${reading.file}, line ${row.line}`;
      const error =
        (row.error && `${reading.file}, ${row.error}`) ??
        (fitting.length > 1 && `${where}: it names no location, and the item is planned at ${fitting.length}.`);
      const { label, location } = row;
      if (error) remarks.push({ code: 'unreadable', label, location, detail: error });
      else if (fitting.length === 0) remarks.push({ code: 'not-in-plan', label, location, detail: where });
      else listOf(holdingOf(fitting[0])).push(row);
      if (error) for (const item of fitting) holdingOf(item).isUnknown = true;
    }
  }

  place(stock, (holding) => holding.stock);
  if (![...holdings.values()].some((holding) => holding.stock.length > 0)) throw noStock(items, stock, remarks);
  if (open) place(open, (holding) => holding.open);
  const count = warehousesIn(stock.rows);
  const message = `${stock.reading.file} has stock at ${count} locations, and the plan does not tell them apart, so they are added up. To plan each on its own, plan from a log that names the location.`;
  return {
    holdings,
    remarks,
    warnings: count > 1 && locations.size === 0 ? [{ code: 'locations-added', message }] : [],
  };
}

function warehousesIn(rows: readonly ExportRow[]): number {
  return new Set(rows.flatMap(({ location }) => location?.split('/')[0] ?? [])).size;
}

/** By the code, or else by the name beside it, for a log that has only names. */
function labelsOf(rows: readonly ExportRow[], known: string[]): (string | undefined)[] {
  const byCode = matchLabels(
    rows.map(({ label }) => label || null),
    known,
  );
  if (byCode.every(Boolean)) return byCode.map((match) => match?.label);
  const taken = new Set(byCode.map((match) => match?.label));
  const names = rows.map(({ description }, at) => (byCode[at] ? null : (description ?? null)));
  const byName = matchLabels(
    names,
    known.filter((label) => !taken.has(label)),
  );
  return rows.map((_, at) => (byCode[at] ?? byName[at])?.label);
}

function noStock(items: readonly PlannedName[], { rows, reading }: Export<StockRow>, remarks: Remark[]): InputError {
  const unreadable = remarks.find(({ code }) => code === 'unreadable');
  const message = unreadable
    ? `no row gives the stock of an item of the plan. ${unreadable.detail}`
    : rows.length === 0
      ? `${reading.file} has no rows of stock.`
      : `${reading.file}: none of its items (${examples(listing(rows))}) is in the plan (${examples(listing(items))}). Check that it is the right plan, and that both name items and locations alike.`;
  return new InputError({ key: 'stock', message });
}
