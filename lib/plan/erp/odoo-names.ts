// How Odoo names products and places.
import { changesInCsv } from './sheets.js';

/** Odoo shows a product that has a code as "[CODE] Name". Any other label is all code. */
export function codeAndName(label: string): { code: string; name?: string } {
  const [, code = label, name] = /^\[([^\]]+)\] (.+)/s.exec(label) ?? [];
  return { code, name };
}

/** The places that Odoo makes in each warehouse. Shelves lie below them. */
const IN_WAREHOUSE =
  /^(?:Physical Locations\/)?([^/]+)\/(Stock|Bestand|Lager|Existencias|Voorraad|Input|Output|Quality Control|Packing Zone|P(?:re|ost)-Production)(?:\/|$)/;
const NOT_OURS =
  /^(Partners|Partner Locations|Virtual Locations)\/|^(Customers|Vendors|Inventory adjustment|Dropship)$/i;
/** Another system may have a real store of such a name. */
const NOT_OURS_IN_ODOO = /^(Physical Locations\/)?(Production|Scrap|Inter-\w+ transit|Subcontracting( Location)?)$/i;

export function isOdooLocation(location: string): boolean {
  return IN_WAREHOUSE.test(location) || NOT_OURS.test(location);
}

/** Odoo books every move between two places, so that customers, vendors and losses have quantities too. */
export function holdsNoStock(location: string, isOdoo: boolean): boolean {
  return NOT_OURS.test(location) || (isOdoo && NOT_OURS_IN_ODOO.test(location));
}

/** "WH/Stock" for "WH/Stock/Shelf 1" and "WH/Input", and "Leeds" for "Leeds: Receipts". Any other name stays. */
export function stockLocationOf(location: string): string {
  const [, warehouse, place] = IN_WAREHOUSE.exec(location) ?? [];
  if (!warehouse) return location.replace(/: (Receipts|Manufacturing)$/, '');
  return `${warehouse}/${/put$| |-/.test(place) ? 'Stock' : place}`;
}

/** What Odoo finds a product by. In brackets a code such as -X1 is no formula, and so needs no apostrophe in CSV. */
export function productName(label: string, isWorkbook = false): string {
  return !isWorkbook && changesInCsv(label) ? `[${label}]` : label;
}

/** The external ID of a reordering rule: one that Odoo has exported, or one of ours that it has taken. */
const RULE_ID = /^(__export__\.stock_warehouse_orderpoint_|__import__\.stockrate_)[\w-]+$/;

/** The ID of an item's rule in Odoo, from whichever cell of its row of the items table holds one. */
export function ruleIdIn(cells: readonly unknown[]): { odooId?: string } {
  const odooId = cells.find((cell): cell is string => typeof cell === 'string' && RULE_ID.test(cell));
  return odooId ? { odooId } : {};
}

/** The same for an item and its warehouse in every plan, and for no other. An ID can hold no space or dot. */
export function stableRuleId(label: string, warehouse?: string): string {
  const spelled = (text: string): string =>
    text.replace(/[^A-Za-z\d-]/gu, (sign) => `_${sign.codePointAt(0)?.toString(16)}_`);
  return `stockrate_${spelled(codeAndName(label).code)}${warehouse ? `_in_${spelled(warehouse)}` : ''}`;
}
