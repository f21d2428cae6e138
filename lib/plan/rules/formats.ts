// The columns of a file of rules. A rule starts the line at `min` or less, and stops it at `max`.
import type { Cell } from '../../input/key-cells.js';
import type { Rule, RuleFormat } from '../types.js';

export interface RuleFileOptions {
  /** ERPNext's reorder levels belong to a warehouse. */
  warehouse?: string;
}

type Columns = Record<string, (rule: Rule, options: RuleFileOptions) => Cell | undefined>;

const rounded = (value: number | null | undefined): Cell =>
  typeof value === 'number' ? Number(value.toPrecision(6)) : null;

const OURS: Columns = {
  label: ({ label }) => label,
  min: ({ min }) => min,
  max: ({ max }) => max,
  description: ({ description }) => description,
  cost: ({ cost }) => rounded(cost),
  fillRate: ({ fillRate }) => rounded(fillRate),
  meanStock: ({ meanStock }) => rounded(meanStock),
  notes: ({ notes }) => notes,
};
/** These are left out where no rule has one. */
const OPTIONAL = ['description', 'cost', 'fillRate', 'meanStock', 'notes'];

const COLUMNS: Record<RuleFormat, Columns> = {
  csv: OURS,
  xlsx: OURS,
  // Odoo orders when the forecast is below its minimum, and not at it.
  odoo: { product_id: OURS.label, product_min_qty: ({ min }) => min + 1, product_max_qty: OURS.max },
  erpnext: {
    ID: OURS.label,
    'reorder_levels.warehouse_reorder_level': OURS.min,
    'reorder_levels.warehouse_reorder_qty': ({ min, max }) => max - min,
    'reorder_levels.warehouse': (_, { warehouse }) => warehouse,
    'reorder_levels.material_request_type': () => 'Manufacture',
  },
};

/** The header, and a row for each rule. */
export function ruleCells(rules: readonly Rule[], format: RuleFormat, options: RuleFileOptions = {}): Cell[][] {
  const columns = Object.entries(COLUMNS[format]).filter(
    ([name, cellOf]) => !OPTIONAL.includes(name) || rules.some((rule) => (cellOf(rule, options) ?? null) !== null),
  );
  return [
    columns.map(([name]) => name),
    ...rules.map((rule) => columns.map(([, cellOf]) => cellOf(rule, options) ?? null)),
  ];
}
