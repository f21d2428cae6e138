import type { ItemDemand } from '../../../lib/demand/types.js';
import { toDigits } from '../../../lib/math/digits.js';
import { cellsOf } from '../../../lib/plan/erp/sheets.js';
import { formatOrderSizes } from '../../../lib/vocabulary/order-sizes.js';
import { csvText } from '../../../lib/wording/csv.js';
import { writeOutputFile } from '../../files/output-file.js';

/** A table that `sweep` reads, with a scenario's demand in each row. */
export function writeScenarioTable(path: string, items: ItemDemand[]): Promise<void> {
  const cells = cellsOf(items, {
    label: ({ label }) => label,
    description: ({ description = '' }) => description,
    arrivalRate: ({ arrivalRate }) => arrivalRate,
    // Counts of orders are shorter than shares, and exact.
    orderSizes: ({ orderSizes, arrivalRate, days }) =>
      formatOrderSizes(
        orderSizes.map(({ size, share }) => ({ size, share: toDigits(share * arrivalRate * days, 12) })),
      ),
    arrivalCv: ({ arrivalCv }) => arrivalCv,
    shipFromStock: () => 'true',
    orders: ({ orders }) => orders,
    notes: ({ notes }) => notes.map(({ message }) => message).join(' '),
    ...(items.some(({ location }) => location !== null) && { location: ({ location }) => location }),
  });
  return writeOutputFile(path, csvText(cells));
}
