import { type Column, listOf } from '../../../demand/reading/column.js';
import { withoutNoise } from '../../../demand/reading/notation.js';
import { extended } from '../../../math/extended.js';
import { locating } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { codeAndName, holdsNoStock, isOdooLocation, stockLocationOf } from '../odoo-names.js';
import { ANY_QUANTITY, OPEN_HEADERS, STOCK_HEADERS } from './headers.js';
import { type Line, readLines } from './lines.js';
import { columnFault, type ExportTable, type Form, findTable } from './table.js';
import type { Export, ExportOptions, StockColumn, StockRow } from './types.js';

const FORM: Form<StockColumn> = {
  kind: 'stock',
  headers: STOCK_HEADERS,
  quantities: ['onHand', 'available'],
  several: ['reserved', 'incoming'],
  minor: ['unit'],
};

type Taken = ExportTable<StockColumn>['taken'];

/**
 * Reads the stock on hand, from a plain table or from an ERP's export, as CSV or Excel.
 *
 * @example const { rows } = await readStock(await readFile('stock.csv'), 'stock.csv');
 */
export function readStock(
  bytes: Uint8Array,
  fileName: string,
  options: ExportOptions<StockColumn> = {},
): Promise<Export<StockRow>> {
  return locating(fileName, async () => {
    const table = await findTable(bytes, FORM, options);
    const { taken } = table;
    const across = taken.onHand.length + taken.available.length === 0 ? shopifyLocations(table.all) : [];
    if (across.length > 0) taken.available = across;
    checkIsStock(table, options);
    const isElsewhere = elsewhereTest(table);
    const places = across.length > 0 ? across.map((column) => ({ ...taken, available: [column] })) : [taken];
    const numbers = [taken.onHand, taken.available, taken.reserved, taken.outgoing, taken.incoming].flat();
    const rowsOf = (line: Line, item: Pick<StockRow, 'line' | 'label'>): (StockRow | string)[] =>
      places.map((columns) => {
        const place = across.length > 0 ? columns.available[0].header : line.text(taken.location[0]);
        const [count] = [...columns.onHand, ...columns.available];
        if (!item.label && line.text(count) === '') return 'with no item';
        if (isElsewhere(line)) return 'at customers, vendors and other places that hold no stock';
        if ([count, ...columns.available].some((column) => /^not stocked$/i.test(line.text(column))))
          return 'not stocked';
        const unit = line.text(taken.unit[0]);
        return extended(item, {
          location: stockLocationOf(place) || null,
          ...quantitiesOf(line, columns),
          ...(unit && { unit }),
        });
      });
    const unknown = { onHand: Number.NaN, promised: Number.NaN };
    return readLines(table, { kind: 'stock', numbers, dates: [], start: () => rowsOf, unknown }, fileName, options);
  });
}

/** Odoo lists what is at customers and vendors too. Such a line names that place, and has no warehouse. */
function elsewhereTest({ all, taken }: ExportTable<StockColumn>): (line: Line) => boolean {
  const places = all.filter(
    (column) =>
      column === taken.location[0] || (column.values.length > 0 && STOCK_HEADERS.location(column.header) !== undefined),
  );
  const isOdoo =
    places.some(({ values }) => values.some(isOdooLocation)) ||
    taken.item[0].values.some((label) => codeAndName(label).name);
  const lacksWarehouse = (line: Line): boolean =>
    isOdoo && places.length > 0 && places.every((column) => line.text(column) === '');
  return (line) => lacksWarehouse(line) || places.some((column) => holdsNoStock(line.text(column), isOdoo));
}

/** Systems say what is promised in up to three ways, which overlap. The largest is the whole of it. */
function quantitiesOf(line: Line, taken: Taken): Pick<StockRow, 'onHand' | 'promised' | 'incoming'> {
  const sum = (columns: Column[]): number => columns.reduce((total, column) => total + line.quantity(column, 0), 0);
  const reserved = sum(taken.reserved);
  const onHand = taken.onHand[0] ? line.quantity(taken.onHand[0]) : line.quantity(taken.available[0]) + reserved;
  const available = taken.available[0] ? line.quantity(taken.available[0], onHand) : onHand;
  // Where only the free stock is given, what goes out may have been taken off it already.
  const outgoing = taken.onHand[0] ? sum(taken.outgoing) : 0;
  return {
    onHand: withoutNoise(onHand),
    promised: withoutNoise(Math.max(0, reserved, outgoing, onHand - available)),
    ...(taken.incoming.length > 0 && { incoming: withoutNoise(sum(taken.incoming)) }),
  };
}

/** Shopify's shorter export has what is available under the name of each location, after its own columns. */
function shopifyLocations(all: Column[]): Column[] {
  const last = all.findLastIndex(({ header }) => /^(SKU|HS Code|COO)$/.test(header));
  return all[0].header === 'Handle' && last > 0 ? all.slice(last + 1).filter(({ header }) => header) : [];
}

function checkIsStock({ all, taken }: ExportTable<StockColumn>, { columns }: ExportOptions<StockColumn>): void {
  const [count] = taken.onHand;
  if (!count && taken.available.length === 0)
    throw columnFault('stock', `none of ${listOf(all)} seems to be the stock on hand.`, 'onHand');
  if (!count || columns?.onHand || (STOCK_HEADERS.onHand(count.header) ?? 0) < ANY_QUANTITY) return;
  const sign = all.find(({ header }) => (OPEN_HEADERS.due(header) ?? OPEN_HEADERS.received(header)) !== undefined);
  if (sign) {
    const fault = `with ${quote(sign.header)}, this looks like a file of open orders, and ${quote(count.header)} may not be the stock.`;
    throw columnFault('stock', fault, 'onHand');
  }
}
