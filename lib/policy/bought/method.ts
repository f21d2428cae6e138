// An item from a supplier. Each order arrives whole a lead time later, and orders may overlap.
import type { Order } from '../../replay/policy.js';
import type { Supplier } from '../../supply/supply.js';
import type { Method } from '../method.js';
import { Buyer } from './buyer.js';
import { cheapestBought, priceBought } from './rule.js';

export const BOUGHT: Method<Supplier> = {
  plan: (members) => members.map(cheapestBought),

  price: (members, levels) => members.map((member, at) => priceBought(member, levels[at])),

  policy(members, rules) {
    const buyers = members.map((member, at) => new Buyer(member, rules[at].settings?.offset));
    return {
      rules: rules.map(({ min, max }) => ({ min, max })),
      decide: ({ items, step }, elapsed) =>
        buyers.flatMap((buyer, item): Order[] => {
          const quantity = buyer.quantity(items[item], step, Math.max(0, elapsed));
          return quantity > 0 ? [{ item, quantity }] : [];
        }),
    };
  },
};
