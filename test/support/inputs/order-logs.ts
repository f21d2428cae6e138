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
