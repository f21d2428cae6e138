import { type RuleFileOptions, rulesFile, rulesSheet } from '../../../lib/plan/erp/rules/file.js';
import { storedRules } from '../../../lib/runs/plans/rules.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { plural } from '../../../lib/wording/numbers.js';
import { withServices } from '../../connect.js';
import { readInputFile } from '../../files/input-files.js';
import { writeOutputFile } from '../../files/output-file.js';
import type { GlobalOptions } from '../../options.js';
import { print, printable, printJson, printWarnings } from '../../terminal/output.js';
import { type OutputOptions, outputFormat, printFile } from './erp-output.js';

type Options = GlobalOptions & OutputOptions & Pick<RuleFileOptions, 'warehouse' | 'multiples'> & { keep?: string };

export async function runRules(id: string, options: Options): Promise<void> {
  const { output, warehouse, multiples, json } = options;
  const { format, workbook } = outputFormat(options);
  for (const [key, needs] of [
    ['keep', 'erpnext'],
    ['multiples', 'odoo'],
  ] as const) {
    if (options[key] && format !== needs) throw new InputError({ key, message: `--${key} is for --format ${needs}.` });
  }
  const keep = options.keep === undefined ? undefined : await levelsIn(options.keep);
  const { rules, warnings } = await withServices(options, async ({ sweeps }) =>
    storedRules(sweeps, await sweeps.get(id)),
  );
  const fileOptions = { warehouse, multiples, keep, workbook };
  const sheet = rulesSheet(rules, format, fileOptions);
  printWarnings([...warnings, ...sheet.warnings]);
  if (output !== undefined) await writeOutputFile(output, await rulesFile(rules, format, fileOptions));
  if (json) printJson(rules);
  else if (output === undefined) printFile(await rulesFile(rules, format, fileOptions));
  else print(printable(`Wrote ${plural(rules.length - sheet.leftOut.length, 'rule')} to ${output}.`));
}

async function levelsIn(path: string): Promise<RuleFileOptions['keep']> {
  const { readReorderLevels } = await import('../../../lib/plan/erp/exports/reorder-levels.js');
  return readReorderLevels(await readInputFile(path), path);
}
