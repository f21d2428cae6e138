import type { LogOptions } from '../../../lib/demand/options.js';
import { withoutHistory } from '../../../lib/demand/order-log.js';
import { plural } from '../../../lib/wording/numbers.js';
import { commandLine } from '../../command-line.js';
import { withLogFile } from '../../files/log-file.js';
import { checkEnding } from '../../files/output-file.js';
import type { GlobalOptions } from '../../options.js';
import { print, printable, printJson, printWarnings } from '../../terminal/output.js';
import { describeItems, describeReading } from './describe.js';
import { writeScenarioTable } from './scenario-table.js';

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
