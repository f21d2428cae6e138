import { inWarehouses, type WarehouseOptions } from '../../plan/erp/warehouses.js';
import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import type { RuleInForce, RulesInForce } from '../records.js';

export interface ChangedOptions extends WarehouseOptions {
  /** Only the rules that the run changed or added. */
  changes?: boolean;
  /** Only those that changed after the run with this ID. */
  since?: string;
  format?: string;
}

/** The rules for a file. ERPNext's import deletes an item's levels in the warehouses that it lacks, so there all go together. */
export function rulesToWrite(
  { run, changedIn = run, rules }: RulesInForce,
  { changes, since, ...file }: ChangedOptions,
): RuleInForce[] {
  if (!changes && since === undefined) return rules;
  if (since !== undefined && !/^\d{8}-\d{6}-[0-9a-f]{7}$/.test(since)) {
    const message = `since must be the whole ID of a run, such as ${run}, but is ${quote(since)}.`;
    throw new InputError({ key: 'since', message });
  }
  // A part of the rules cannot show that one warehouse was named for several locations.
  if (file.warehouse) inWarehouses(rules, file);
  const changed = rules.filter((rule) => (since === undefined ? rule.since === changedIn : rule.since > since));
  if (file.format !== 'erpnext') return changed;
  const labels = new Set(changed.map(({ label }) => label));
  return rules.filter(({ label }) => labels.has(label));
}
