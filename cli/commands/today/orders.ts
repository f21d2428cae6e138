import { type OrderFileOptions, orderSheets } from '../../../lib/plan/erp/orders/file.js';
import { bytesOfSheets } from '../../../lib/plan/erp/sheets.js';
import type { Today } from '../../../lib/plan/today/types.js';
import type { RuleFormat } from '../../../lib/plan/types.js';
import { InputError, type Warning } from '../../../lib/vocabulary/errors.js';
import { plural } from '../../../lib/wording/numbers.js';
import { writeOutputFile } from '../../files/output-file.js';
import { printable } from '../../terminal/output.js';
import { type OutputOptions, printFile } from '../plan/erp-output.js';

export type OrderOptions = OutputOptions & OrderFileOptions;

/** Odoo takes purchases and runs in two imports. A workbook has a sheet for each, and as CSV the runs go beside the file. */
export async function writeOrders(
  today: Today,
  { format, output, ...options }: OrderOptions & { format: RuleFormat },
): Promise<{ lines: string[]; warnings: Warning[] }> {
  const { sheets, warnings } = orderSheets(today, format, options);
  if (output === undefined) {
    if (sheets.length > 1) {
      const message =
        'Odoo imports purchase and manufacturing orders apart, and this day has both. Add --output FILE to get a file for each, or --only buy or --only make.';
      throw new InputError({ key: 'only', message });
    }
    printFile(await bytesOfSheets(sheets, options.workbook));
    return { lines: [], warnings };
  }
  const paths = [output, options.workbook ? output : output.replace(/(\.[^./\\]*)?$/, '-manufacturing$1')];
  if (options.workbook) await writeOutputFile(output, await bytesOfSheets(sheets, true));
  else for (const [at, sheet] of sheets.entries()) await writeOutputFile(paths[at], await bytesOfSheets([sheet]));
  const lines = sheets.map(({ name, cells }, at) =>
    printable(`${name}: wrote ${plural(cells.length - 1, 'line')} to ${paths[at]}.`),
  );
  const message = `Odoo takes this day in two imports: purchase orders from ${output}, and manufacturing orders from ${options.workbook ? 'its second sheet' : paths[1]}.`;
  return {
    lines: ['', ...lines],
    warnings: [...warnings, ...(sheets.length > 1 ? [{ code: 'two-imports', message }] : [])],
  };
}
