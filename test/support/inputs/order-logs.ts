import { gunzipSync } from 'node:zlib';
import { fitLog } from '../../../lib/demand/order-log.js';
import { asCsv, generateLog, randomStream } from '../../../scripts/order-log.js';

export function fitText(text, options) {
  return fitLog(new TextEncoder().encode(Array.isArray(text) ? text.join('\n') : text), options);
}

/** A made-up log's lines, with the header first. */
export function madeUp(recipe) {
  return [...asCsv(generateLog(recipe))].map((line) => line.trimEnd());
}

export function shuffled([header, ...lines], seed = 1) {
  const random = randomStream(seed);
  const keyed = lines.map((line) => ({ line, key: random() }));
  return [header, ...keyed.sort((a, b) => a.key - b.key).map(({ line }) => line)];
}

/** Each item's order sizes, one entry an order, rising. */
export function ordersIn({ items }) {
  const sizesOf = ({ orderSizes, orders }) =>
    orderSizes.flatMap(({ size, share }) => Array(Math.round(share * orders)).fill(size));
  return Object.fromEntries(items.map((item) => [item.label, sizesOf(item)]));
}

export function codesOf(list) {
  return list.map(({ code }) => code);
}

/** Each item's whole demand, by its label and any location. */
export function quantitiesIn({ items }) {
  return Object.fromEntries(
    items.map(({ label, location, quantity }) => [location ? `${label} at ${location}` : label, quantity]),
  );
}

/** Each of [label, quantity, location] is ordered on every weekday of the 26 weeks to Friday 2026-07-03. */
export function steadyLog(items) {
  const days = Array.from({ length: 182 }, (_, at) => new Date(Date.UTC(2026, 0, 5 + at))).filter(
    (day) => day.getUTCDay() % 6,
  );
  const lines = days.flatMap((day) => items.map((cells) => [day.toISOString().slice(0, 10), ...cells]));
  return [['Date', 'SKU', 'Quantity', 'Store'].slice(0, 1 + items[0].length), ...lines].join('\n');
}

export const ITEMS = 'SKU,maxRate,setupTime,setupCost,holdingCost,lostSaleCost\nA100,60,10,40,0.01,2\n';

/** An export with one customer's order on each working day from `from` up to `end`, counted from Monday 5 January 2026. */
export function ordersOn(from, end, quantity) {
  const lines = Array.from({ length: end - from }, (_, at) => {
    const day = from + at;
    const date = new Date(Date.UTC(2026, 0, 5 + day + 2 * Math.floor(day / 5))).toISOString().slice(0, 10);
    return `SO-${9000 + day},${date},Zelda Quux,zelda@example.org,A100,${quantity}\n`;
  });
  return `Order,Date,Customer,Email,SKU,Quantity\n${lines.join('')}`;
}

/** A request's body as text, with whatever is gzipped or in base64 in it unpacked. */
export function laidBare(body) {
  const bytes = Buffer.from(body ?? '');
  const packed = bytes.indexOf(Buffer.of(0x1f, 0x8b, 8));
  if (packed >= 0 && packed < 40) return laidBare(gunzipSync(bytes.subarray(packed)));
  return bytes.toString('latin1').replace(/(?<="base64":")[^"]*/g, (text) => laidBare(Buffer.from(text, 'base64')));
}
