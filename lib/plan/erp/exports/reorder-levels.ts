import { InputError, locating } from '../../../vocabulary/errors.js';
import { named, type Rank } from './headers.js';
import { type LineReader, readLines } from './lines.js';
import { type Form, findTable } from './table.js';
import type { ExportRow } from './types.js';

/** A row of an Item's reorder levels in ERPNext. */
export interface ReorderLevel {
  label: string;
  warehouse: string;
  level: number;
  quantity: number;
  /** Of the Material Request: Purchase, Manufacture, Transfer or Material Issue. */
  type: string;
  /** The group of warehouses whose stock is counted. */
  group?: string;
}

/** As "Re-order Level (Reorder level based on Warehouse)", or as the field's name under `reorder_levels.`. */
function ofLevels(label: string, field: string): Rank {
  const byLabel = named(label);
  return (header) => (header === `reorder_levels.${field}` ? 0 : byLabel(header.replace(/\([^(]*\)$/, '')));
}

const itemRank = named('id|name', 'item code');

const FORM: Form<'warehouse' | 'level' | 'quantity' | 'type' | 'group'> = {
  kind: 'keep',
  headers: {
    // The rows have IDs of their own, whose header names their table.
    item: (header) => (header.includes('(') ? undefined : itemRank(header)),
    warehouse: ofLevels('request for|warehouse', 'warehouse'),
    level: ofLevels('re order level', 'warehouse_reorder_level'),
    quantity: ofLevels('re order qty', 'warehouse_reorder_qty'),
    type: ofLevels('material request type', 'material_request_type'),
    group: ofLevels('check (availability )?in( group| warehouse)?', 'warehouse_group'),
  },
  quantities: ['level'],
  several: [],
  minor: [],
};

/** Reads ERPNext's export of Items with their reorder levels. A row that was passed over would be lost, so any fault refuses the file. */
export function readReorderLevels(bytes: Uint8Array, fileName: string): Promise<ReorderLevel[]> {
  const refusal = (message: string): InputError => new InputError({ key: 'keep', message });
  return locating(fileName, async () => {
    const table = await findTable(bytes, FORM, {});
    const {
      warehouse: [warehouse],
      level: [level],
      quantity: [quantity],
      type: [type],
      group: [group],
    } = table.taken;
    if (!(warehouse && level && quantity && type))
      throw refusal(
        'export the Items with these fields of their reorder levels: Request for, Re-order Level, Re-order Qty, Material Request Type and Check in.',
      );
    const start: LineReader<ReorderLevel & ExportRow>['start'] = () => {
      let label = '';
      return (line, item) => {
        label = line.text(table.taken.item[0]) || label;
        if (!line.text(warehouse)) return [];
        const names = { warehouse: line.text(warehouse), type: line.text(type), group: line.text(group) || undefined };
        return [
          {
            ...item,
            label,
            location: null,
            ...names,
            level: line.quantity(level, 0),
            quantity: line.quantity(quantity, 0),
          },
        ];
      };
    };
    const { rows } = await readLines(
      table,
      { kind: 'keep', numbers: [level, quantity], dates: [], start, unknown: {} },
      fileName,
      {},
    );
    const fault = rows.find(({ error }) => error)?.error;
    if (fault) throw refusal(fault);
    return rows;
  });
}
