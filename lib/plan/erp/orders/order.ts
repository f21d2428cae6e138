import type { Warning } from '../../../vocabulary/errors.js';
import type { Cell } from '../../../vocabulary/keys/cells.js';
import type { LeftOut } from '../left-out.js';

/** As much of one of today's actions as a file holds. */
export interface Order {
  label: string;
  location: string | null;
  description?: string;
  action: 'buy' | 'make';
  quantity: number;
  unit?: string;
  supplier: string | null;
  line: string | null;
  due: string | null;
  runsOut: string | null;
  unitCost?: number | null;
  value?: number | null;
}

export interface UnitOptions {
  /** What the stock is counted in, for the items whose stock file does not say. Default: Odoo's Units, or ERPNext's Nos. */
  unit?: string;
}

/** Files of orders, before they are bytes. Each sheet is one import. */
export interface OrderSheets {
  sheets: { name: string; cells: Cell[][] }[];
  leftOut: LeftOut[];
  warnings: Warning[];
}
