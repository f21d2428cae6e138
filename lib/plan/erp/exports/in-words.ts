import { quote } from '../../../vocabulary/problems.js';
import { formatNumber, plural } from '../../../wording/numbers.js';
import type { ExportReading, OpenColumn, StockColumn } from './types.js';

export const COLUMN_HOLDS: Record<StockColumn | OpenColumn, string> = {
  item: 'the item',
  location: 'the location',
  onHand: 'on hand',
  reserved: 'reserved',
  outgoing: 'to go out',
  available: 'free',
  incoming: 'on order',
  quantity: 'still to come',
  ordered: 'ordered',
  received: 'received',
  inStockUnits: 'ordered, in the unit of the stock',
  unit: 'the unit',
  due: 'the day due',
  start: 'the start',
  status: 'the status',
  reference: 'the order',
  supplier: 'the supplier',
};
const DATE_ORDERS = { dmy: 'day', mdy: 'month', ymd: 'year' };

/** How a file of stock or of open orders was read, a sentence to a line. */
export function exportReadingInWords(reading: ExportReading): string[] {
  const { kind, file, sheet, columns, rows, failed, leftOut, dateOrder, decimal } = reading;
  const source = sheet === undefined ? file : `${file}, sheet ${quote(sheet)}`;
  const taken = Object.entries(columns).map(
    ([role, headers]) => `${headers.map(quote).join(' and ')} as ${COLUMN_HOLDS[role as StockColumn]}`,
  );
  const left = Object.entries(leftOut).map(([reason, count]) => `${formatNumber(count)} ${reason}`);
  return [
    `${source}: ${plural(rows, 'row')} of ${kind === 'stock' ? 'stock' : 'open orders'}${failed > 0 ? `, of which ${formatNumber(failed)} cannot be read` : ''}.`,
    `Read ${taken.join('; ')}.`,
    ...(left.length > 0 ? [`Lines left out: ${left.join('; ')}.`] : []),
    ...(dateOrder ? [`Dates have the ${DATE_ORDERS[dateOrder]} first.`] : []),
    ...(decimal ? [`The decimal mark is a ${decimal}.`] : []),
  ];
}
