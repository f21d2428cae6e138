// Where a file of rules or of orders goes.
import type { RuleFormat } from '../../../lib/plan/types.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { print, printable } from '../../terminal/output.js';

export interface OutputOptions {
  format?: RuleFormat;
  output?: string;
  json?: boolean;
}

/** The format, and whether it is written as a workbook. It refuses a file's name that says otherwise. */
export function outputFormat({ format: given, output, json }: OutputOptions): {
  format: RuleFormat;
  workbook: boolean;
} {
  const isWorkbookName = /\.xlsx$/i.test(output ?? '');
  const format = given ?? (isWorkbookName ? 'xlsx' : 'csv');
  const refuse = (message: string): InputError => new InputError({ key: 'output', message });
  if (format === 'xlsx' && output === undefined && !json && process.stdout.isTTY) {
    throw refuse('A workbook cannot be shown in a terminal. Add --output FILE.xlsx.');
  }
  if (
    /\.(xls|ods)$/i.test(output ?? '') ||
    (format === 'xlsx' && /\.csv$/i.test(output ?? '')) ||
    (format === 'csv' && isWorkbookName)
  ) {
    throw refuse(
      `--output ${output} does not go with the format ${format}. End the name in .${format === 'xlsx' ? 'xlsx' : 'csv'}.`,
    );
  }
  return { format, workbook: format === 'xlsx' || isWorkbookName };
}

export function printFile(bytes: Uint8Array): void {
  if (!process.stdout.isTTY) process.stdout.write(bytes);
  else for (const line of new TextDecoder().decode(bytes).trimEnd().split('\r\n')) print(printable(line));
}
