import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import type { Placed } from './left-out.js';

export interface WarehouseOptions {
  /**
   * The ERP's name for the warehouse. A plan's locations are taken for such names, unless they are given others, as in
   * `Leeds=Leeds Depot;York=York Depot`.
   */
  warehouse?: string;
}

export type InWarehouse<Item> = Item & { warehouse?: string };

/**
 * Gives each item the name of its warehouse in the ERP, where one is known. A day's orders may be `isPart` of the plan,
 * and lack some of its locations.
 */
export function inWarehouses<Item extends Placed>(
  items: readonly Item[],
  { warehouse = '' }: WarehouseOptions,
  isPart = false,
): InWarehouse<Item>[] {
  const locations = new Set(items.flatMap(({ location }) => location ?? []));
  const given = warehouse.trim();
  if (locations.size === 0 || (locations.size === 1 && !given.includes('=')))
    return items.map((item) => ({ ...item, warehouse: given || (item.location ?? undefined) }));
  const names = new Map<string, string>();
  for (const pair of given.split(';').filter((text) => text.trim())) {
    const [, location, name] = /^\s*(.+?)\s*=\s*(\S.*?)\s*$/.exec(pair) ?? [];
    if (!name) {
      throw refusal(
        `the plan has several locations, each with its own stock. Leave out the warehouse if the ERP knows them by these names, or else give each its own, as in ${quote(`${[...locations][0]}=${pair.trim()}`)}.`,
      );
    }
    if (!isPart && !locations.has(location)) throw refusal(`the plan has no location ${quote(location)}.`);
    names.set(location, name);
  }
  const taken = new Map<string, string>();
  for (const location of locations) {
    const name = names.get(location) ?? location;
    if (taken.has(name))
      throw refusal(`${quote(taken.get(name))} and ${quote(location)} cannot both be the warehouse ${quote(name)}.`);
    taken.set(name, location);
  }
  return items.map((item) => ({
    ...item,
    warehouse: item.location ? (names.get(item.location) ?? item.location) : undefined,
  }));
}

function refusal(message: string): InputError {
  return new InputError({ key: 'warehouse', message: `warehouse: ${message}` });
}
