import type { ItemDemand } from '../../../lib/demand/types.js';
import { formatOrderSizes } from '../../../lib/model/order-sizes.js';
import { csvCell } from '../../../lib/sweep/results/export.js';
import { writeOutputFile } from '../../files/output-file.js';

const HEADERS = ['label', 'description', 'arrivalRate', 'orderSizes', 'arrivalCv', 'shipFromStock', 'orders', 'notes'];

/** A table that `sweep` reads, with a scenario's demand in each row. */
export function writeScenarioTable(path: string, items: ItemDemand[]): Promise<void> {
  const rows = items.map(({ label, description = '', arrivalRate, orderSizes, arrivalCv, orders, days, notes }) => {
    // Counts of orders are shorter than shares, and exact.
    const counts = orderSizes.map(({ size, share }) => ({
      size,
      share: Number((share * arrivalRate * days).toPrecision(12)),
    }));
    return [
      label,
      description,
      arrivalRate,
      formatOrderSizes(counts),
      arrivalCv,
      'true',
      orders,
      notes.map(({ message }) => message).join(' '),
    ];
  });
  const text = [HEADERS, ...rows].map((row) => `${row.map(csvCell).join(',')}\r\n`).join('');
  // Without the mark, Excel takes the file for Windows-1252.
  return writeOutputFile(path, /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text);
}
