import { toDigits } from '../../../math/digits.js';
import type { Cell } from '../../../vocabulary/keys/cells.js';
import type { Rule, RuleFormat } from '../../types.js';
import { leftOutWarnings } from '../left-out.js';
import { bytesOfSheets, cellsOf } from '../sheets.js';
import { inWarehouses, type WarehouseOptions } from '../warehouses.js';
import { type ErpnextRuleOptions, erpnextRules } from './erpnext.js';
import { type OdooRuleOptions, odooRules } from './odoo.js';
import type { RuleSheet } from './rule.js';

export interface RuleFileOptions extends WarehouseOptions, OdooRuleOptions, ErpnextRuleOptions {
  /** The rules are only some of a plan's, and may lack some of its locations. */
  isPart?: boolean;
}

/** What `rulesFile` writes, with the items that it leaves out and what to know before an import. */
export function rulesSheet(
  rules: readonly Rule[],
  format: RuleFormat = 'csv',
  options: RuleFileOptions = {},
): RuleSheet {
  if (format === 'csv' || format === 'xlsx') return { cells: ourCells(rules), leftOut: [], warnings: [] };
  const sheet = (format === 'odoo' ? odooRules : erpnextRules)(inWarehouses(rules, options, options.isPart), options);
  return { ...sheet, warnings: [...leftOutWarnings(sheet.leftOut), ...sheet.warnings] };
}

/**
 * Rules as a file. It is CSV, unless the format is `xlsx` or `workbook` is set.
 *
 * @example await writeFile('rules.csv', await rulesFile(rules(await plan(log, { items })), 'odoo'));
 */
export async function rulesFile(
  rules: readonly Rule[],
  format: RuleFormat = 'csv',
  options: RuleFileOptions = {},
): Promise<Uint8Array> {
  return bytesOfRules(rulesSheet(rules, format, options), options.workbook ?? format === 'xlsx');
}

export function bytesOfRules({ cells }: RuleSheet, workbook: boolean): Promise<Uint8Array> {
  return bytesOfSheets([{ name: 'Rules', cells }], workbook);
}

function ourCells(rules: readonly Rule[]): Cell[][] {
  if (rules.length === 0) return [['label', 'min', 'max']];
  const rounded = (value: number | null | undefined): number | undefined =>
    typeof value === 'number' ? toDigits(value, 6) : undefined;
  return cellsOf(rules, {
    label: ({ label }) => label,
    location: ({ location }) => location,
    min: ({ min }) => min,
    max: ({ max }) => max,
    description: ({ description }) => description,
    supplier: ({ supplier }) => supplier,
    minOrder: ({ minOrder }) => minOrder,
    multiple: ({ multiple }) => multiple,
    cost: ({ cost }) => rounded(cost),
    fillRate: ({ fillRate }) => rounded(fillRate),
    meanStock: ({ meanStock }) => rounded(meanStock),
    notes: ({ notes }) => notes,
  });
}
