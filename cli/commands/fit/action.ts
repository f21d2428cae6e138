import type { LogOptions } from '../../../lib/demand/options.js';
import { withoutHistory } from '../../../lib/demand/order-log.js';
import type { ItemDemand } from '../../../lib/demand/types.js';
import { toDigits } from '../../../lib/math/digits.js';
import { cellsOf } from '../../../lib/plan/erp/sheets.js';
import { formatOrderSizes } from '../../../lib/vocabulary/order-sizes.js';
import { csvText } from '../../../lib/wording/csv.js';
import { plural } from '../../../lib/wording/numbers.js';
import { commandLine } from '../../command-line.js';
import { withLogFile } from '../../files/log-file.js';
import { checkEnding, writeOutputFile } from '../../files/output-file.js';
import type { GlobalOptions } from '../../options.js';
import { print, printable, printJson, printWarnings } from '../../terminal/output.js';
import { describeItems, describeReading } from './describe.js';

const AS_CSV = 'the table is written as CSV. Give a name that ends in .csv, or print JSON with --json.';

/** The log is fitted here even with `--remote`: it may be far larger than a request, and nothing is stored. */
export async function runFit(
  path: string,
  options: GlobalOptions & LogOptions & { output?: string; all?: boolean },
): Promise<void> {
  const { output } = options;
  checkEnding(output, ['.csv', '.txt'], AS_CSV);
  const result = await withLogFile(path, options, (log) => withoutHistory(log.fit()));
  if (output !== undefined) await writeScenarioTable(output, result.items);
  printWarnings(result.warnings);
  if (options.json) return printJson(result);
  print([...describeReading(result), '', ...describeItems(result.items, options.all)].join('\n'));
  if (output === undefined) return;
  const next = commandLine(options, 'sweep', output, '--base', 'PLANT.yaml');
  print(
    '',
    printable(
      `Wrote ${plural(result.items.length, 'item')} to ${output}. With your line's rate and costs per working day in a file, solve them with: ${next}`,
    ),
  );
}

/** A table that `sweep` reads, with a scenario's demand in each row. */
function writeScenarioTable(path: string, items: ItemDemand[]): Promise<void> {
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
