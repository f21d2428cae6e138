export const csv = (name, ...lines) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(lines.flat().join('\n')) });
export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const region = (page, name) => page.getByRole('region', { name, exact: true });

export const STORES = ['Leeds', 'York'];
export const SKUS = Array.from({ length: 16 }, (_, at) => `A${String(at).padStart(2, '0')}`);

/**
 * Two stores sell 16 items, about 50 of each a week, in a log of 40 weekly totals that ends on Friday 2027-10-08. All
 * cost 2 and are bought with a lead time of 10, at least 24 at a time and in twelves: the even ones from Acme, and the
 * odd ones from Zenith. `rows` replace those of the items table, by their place.
 */
export function shopFiles(rows = {}) {
  const weeks = Array.from({ length: 40 }, (_, week) =>
    new Date(Date.UTC(2027, 0, 4 + 7 * week)).toISOString().slice(0, 10),
  );
  const lines = weeks.flatMap((date, week) =>
    SKUS.flatMap((sku, at) =>
      STORES.map((store, k) => `${date},${sku},${store},${40 + ((7 * week + 5 * at + 3 * k) % 21)}`),
    ),
  );
  const items = SKUS.map(
    (sku, at) =>
      rows[at] ??
      `${sku},${at < 3 ? 'Brass hinge' : 'Wood screw'},${at % 2 ? 'Zenith' : 'Acme'},10,24,12,2,0.01,6,10,200,600`,
  );
  const header =
    'SKU,Description,Supplier,leadTime,minOrder,multiple,unitCost,holdingCost,lostSaleCost,setupCost,min,max';
  return { log: csv('shop.csv', 'Date,SKU,Store,Quantity', lines), table: csv('items.csv', header, items) };
}

/** Plans the shop with these keys of a sweep, and returns the ID. */
export function planShop(server, keys = {}, rows = {}) {
  const files = Object.entries(shopFiles(rows)).map(([key, { name, buffer }]) => [
    key,
    { fileName: name, base64: buffer.toString('base64') },
  ]);
  return server.sweep({ name: 'shop', ...Object.fromEntries(files), ...keys });
}
