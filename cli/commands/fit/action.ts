import { stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { readLogFile } from '../../../lib/demand/log-on-disk.js';
import type { LogOptions } from '../../../lib/demand/options.js';
import { withoutHistory } from '../../../lib/demand/order-log.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { plural } from '../../../lib/wording/numbers.js';
import { commandLine } from '../../command-line.js';
import { onLogFile } from '../../files/log-file.js';
import type { GlobalOptions } from '../../options.js';
import { print, printable, printJson, printWarnings } from '../../terminal/output.js';
import { describeItems, describeReading } from './describe.js';

/** The log is fitted here even with `--remote`: it may be far larger than a request, and nothing is stored. */
export async function runFit(
  path: string,
  options: GlobalOptions & LogOptions & { output?: string; all?: boolean },
): Promise<void> {
  const { output } = options;
  if (output !== undefined) await checkOutput(path, output);
  const result = await onLogFile(path, async () => {
    const log = await readLogFile(path, options);
    try {
      return withoutHistory(log.fit());
    } finally {
      log.close();
    }
  });
  if (output !== undefined) await (await import('./scenario-table.js')).writeScenarioTable(output, result.items);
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

async function checkOutput(log: string, output: string): Promise<void> {
  const [read, written] = await Promise.all([log, output].map((path) => stat(path).catch(() => undefined)));
  if (read?.isFile() && read.ino === written?.ino && read.dev === written.dev) {
    throw new InputError({ key: 'output', message: `--output ${output} is the log itself. Choose another name.` });
  }
  if (/^(\.(csv|txt))?$/i.test(extname(output))) return;
  const message = `--output ${output}: the table is written as CSV. Give a name that ends in .csv, or print JSON with --json.`;
  throw new InputError({ key: 'output', message });
}
