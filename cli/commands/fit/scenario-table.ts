import type { ItemDemand } from '../../../lib/demand/types.js';
import { formatOrderSizes } from '../../../lib/vocabulary/order-sizes.js';
import { csvText } from '../../../lib/wording/csv.js';
import { writeOutputFile } from '../../files/output-file.js';

const HEADERS = ['label', 'description', 'arrivalRate', 'orderSizes', 'arrivalCv', 'shipFromStock', 'orders', 'notes'];

/** A table that `sweep` reads, with a scenario's demand in each row. */
export function writeScenarioTable(path: string, items: ItemDemand[]): Promise<void> {
  const hasLocations = items.some(({ location }) => location !== null);
  const rows = items.map(
    ({ label, location, description = '', arrivalRate, orderSizes, arrivalCv, orders, days, notes }) => {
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
        ...(hasLocations ? [location ?? ''] : []),
      ];
    },
  );
  return writeOutputFile(path, csvText([hasLocations ? [...HEADERS, 'location'] : HEADERS, ...rows]));
}
