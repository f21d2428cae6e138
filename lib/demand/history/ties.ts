// A cancellation in a newer export may be of an order in the stored history, which has no numbers and no customers to
// find it by. It undoes the latest order at its price that has just its quantity, or else the latest that is large enough.
import { type Entry, NEVER } from '../orders/line-store.js';
import { EQUAL_WITHIN, newestFirst, undoAll } from '../orders/netting.js';
import { STRANGER } from './format/entries.js';

/** Above any tie of a stored history. */
const FIRST_TIE = 2 ** 40;

/** Ties each of the `added` cancellations that has no order among `entries`. `stored` are the entries from before. */
export function tieLooseCancellations(entries: Entry[], added: Set<Entry>, stored: Entry[]): void {
  const standing = entries.filter(({ voidFrom }) => voidFrom === NEVER).sort(newestFirst);
  const left = undoAll(() => [standing]);
  const twins = stored.filter(({ quantity }) => quantity < 0);
  const orders = [...standing.keys()].filter((place) => standing[place].quantity > 0 && !added.has(standing[place]));
  const leftOf = (place: number): number => left.get(place) ?? standing[place].quantity;
  let tie = FIRST_TIE;
  for (const [place, cancellation] of standing.entries()) {
    if (cancellation.quantity > 0 || left.has(place) || !added.has(cancellation)) continue;
    const { time, quantity, price } = cancellation;
    // Where the exports overlap, the stored history knows the answer.
    const twin = twins.findIndex((other) => other.time === time && other.quantity === quantity);
    if (twin >= 0) {
      const [{ order, reference, customer }] = twins.splice(twin, 1);
      Object.assign(cancellation, { order, reference, customer });
      continue;
    }
    const earlier = orders.filter((at) => standing[at].time <= time && leftOf(at) >= -quantity);
    const alike = earlier.filter((at) => standing[at].price === price);
    const isEqual = (at: number): boolean => leftOf(at) === -quantity && time - standing[at].time <= EQUAL_WITHIN;
    const found = alike.find(isEqual) ?? alike[0] ?? earlier.find(isEqual) ?? earlier[0];
    if (found === undefined) continue;
    const order = standing[found];
    left.set(found, leftOf(found) + quantity);
    order.order ||= ++tie;
    if (order.customer === STRANGER) order.customer = ++tie;
    Object.assign(cancellation, { order: 0, reference: order.order, customer: order.customer || ++tie });
  }
}
