import { rulesFile } from '../../../lib/plan/rules/file.js';
import type { RuleFormat } from '../../../lib/plan/types.js';
import { storedRules } from '../../../lib/runs/plans/rules.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { plural } from '../../../lib/wording/numbers.js';
import { withServices } from '../../connect.js';
import { writeOutputFile } from '../../files/output-file.js';
import type { GlobalOptions } from '../../options.js';
import { print, printable, printJson, printWarnings } from '../../terminal/output.js';

type Options = GlobalOptions & { format?: RuleFormat; output?: string; warehouse?: string };

export async function runRules(id: string, options: Options): Promise<void> {
  const { output, warehouse, json } = options;
  const isWorkbookName = /\.xlsx$/i.test(output ?? '');
  const { format = isWorkbookName ? 'xlsx' : 'csv' } = options;
  checkOutput(format, options);
  const { rules, warnings } = await withServices(options, async ({ sweeps }) =>
    storedRules(sweeps, await sweeps.get(id)),
  );
  if (format === 'erpnext' && warehouse === undefined) {
    const message = 'ERPNext needs a warehouse for each level. Fill in that column, or give --warehouse NAME.';
    warnings.push({ code: 'no-warehouse', message });
  }
  printWarnings(warnings);
  const file = (): Promise<Uint8Array> =>
    rulesFile(rules, format, { warehouse, workbook: format === 'xlsx' || isWorkbookName });
  if (output !== undefined) await writeOutputFile(output, await file());
  if (json) printJson(rules);
  else if (output !== undefined) print(printable(`Wrote ${plural(rules.length, 'rule')} to ${output}.`));
  else if (process.stdout.isTTY)
    print(
      ...new TextDecoder()
        .decode(await file())
        .trimEnd()
        .split('\r\n')
        .map(printable),
    );
  else process.stdout.write(await file());
}

function checkOutput(format: RuleFormat, { output, json }: Options): void {
  const refuse = (message: string): InputError => new InputError({ key: 'output', message });
  if (format === 'xlsx' && output === undefined && !json && process.stdout.isTTY) {
    throw refuse('A workbook cannot be shown in a terminal. Add --output rules.xlsx.');
  }
  if (
    /\.(xls|ods)$/i.test(output ?? '') ||
    (format === 'xlsx' && /\.csv$/i.test(output ?? '')) ||
    (format === 'csv' && /\.xlsx$/i.test(output ?? ''))
  ) {
    throw refuse(
      `--output ${output} does not go with the format ${format}. End the name in .${format === 'xlsx' ? 'xlsx' : 'csv'}.`,
    );
  }
}
