// How Odoo names products and places.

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
