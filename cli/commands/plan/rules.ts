import type { Services } from '../../../lib/api/services.js';
import { bytesOfRules, type RuleFileOptions, rulesSheet } from '../../../lib/plan/erp/rules/file.js';
import type { Rule, RuleFormat } from '../../../lib/plan/types.js';
import { storedRules } from '../../../lib/runs/plans/rules.js';
import { InputError, type Warning } from '../../../lib/vocabulary/errors.js';
import { plural } from '../../../lib/wording/numbers.js';
import { withServices } from '../../connect.js';
import { readInputFile } from '../../files/input-files.js';
import { writeOutputFile } from '../../files/output-file.js';
import type { GlobalOptions } from '../../options.js';
import { print, printable, printJson, printWarnings } from '../../terminal/output.js';
import { type OutputOptions, outputFormat, printFile } from './erp-output.js';

export type RulesOptions = GlobalOptions &
  OutputOptions &
  Pick<RuleFileOptions, 'warehouse' | 'multiples'> & { keep?: string };

export function runRules(id: string, options: RulesOptions): Promise<void> {
  return writeRules(options, async ({ sweeps }) => storedRules(sweeps, await sweeps.get(id)));
}

export async function writeRules(
  options: RulesOptions,
  load: (services: Services, format: RuleFormat) => Promise<{ rules: Rule[]; warnings: Warning[]; isPart?: boolean }>,
): Promise<void> {
  const { output, warehouse, multiples, json } = options;
  const { format, workbook } = outputFormat(options);
  for (const [key, needs] of [
    ['keep', 'erpnext'],
    ['multiples', 'odoo'],
  ] as const) {
    if (options[key] && format !== needs) throw new InputError({ key, message: `--${key} is for --format ${needs}.` });
  }
  const keep = options.keep === undefined ? undefined : await levelsIn(options.keep);
  const { rules, warnings, isPart } = await withServices(options, (services) => load(services, format));
  const sheet = rulesSheet(rules, format, { warehouse, multiples, keep, workbook, isPart });
  printWarnings([...warnings, ...sheet.warnings]);
  if (output !== undefined) await writeOutputFile(output, await bytesOfRules(sheet, workbook));
  if (json) printJson(rules);
  else if (output === undefined) printFile(await bytesOfRules(sheet, workbook));
  else print(printable(`Wrote ${plural(rules.length - sheet.leftOut.length, 'rule')} to ${output}.`));
}

async function levelsIn(path: string): Promise<RuleFileOptions['keep']> {
  const { readReorderLevels } = await import('../../../lib/plan/erp/exports/reorder-levels.js');
  return readReorderLevels(await readInputFile(path), path);
}
