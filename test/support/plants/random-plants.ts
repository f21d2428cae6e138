import fc from 'fast-check';
import { between } from './scenarios.js';

const sometimes = (key, arbitrary) =>
  fc.oneof(
    fc.constant({}),
    arbitrary.map((value) => ({ [key]: value })),
  );
const rarely = (key, arbitrary) => fc.oneof(fc.constant({}), sometimes(key, arbitrary));
const whole = (min, max) => fc.integer({ min, max });
const uneven = (key) => rarely(key, fc.constantFrom(0.6, 0.8, 1.4, 2));
const merged = (...parts) => fc.tuple(...parts).map((values) => Object.assign({}, ...values));

const shipping = fc.oneof(
  merged(fc.record({ arrivalRate: fc.constant(2), serviceRate: between(3.5, 7) }), uneven('serviceCv')),
  fc.constant({ shipFromStock: true, arrivalRate: 2 }),
  whole(2, 7).map((size) => ({
    shipFromStock: true,
    arrivalRate: 8 / (3 + size),
    orderSizes: [
      { size: 1, share: 3 },
      { size, share: 1 },
    ],
  })),
);

const line = fc.oneof(
  fc.record({ minRate: fc.oneof(fc.constant(0), between(0.2, 1)), maxRate: between(3.5, 8) }),
  fc.record({
    modes: fc.tuple(
      fc.record({ rate: fc.constantFrom(0, 0.5), runningCost: between(0, 1) }),
      fc.record({ rate: between(1.5, 3.5), runningCost: between(1, 4) }),
      fc.record({ rate: between(4, 8), runningCost: between(4, 12) }),
    ),
  }),
);

/** Plants with every combination of the keys beyond the paper's. Demand is 2 items per unit time. */
const plants = merged(
  shipping,
  line,
  fc.record({ holdingCost: between(0.5, 3), waitingCost: between(0.5, 6), lostSaleCost: between(2, 40) }),
  sometimes('stockoutWaitCost', between(1, 10)),
  sometimes('unitCost', between(1, 5)),
  fc.oneof(fc.constant({}), fc.record({ overstockCost: between(1, 6), overstockLevel: whole(0, 6) })),
  sometimes('backorders', fc.constant(true)),
  sometimes('setupCost', between(1, 40)),
  sometimes('setupTime', between(0.1, 1.5)),
  uneven('arrivalCv'),
  uneven('productionCv'),
  uneven('setupCv'),
  fc.oneof(
    fc.constant({}),
    fc.constant({}),
    between(0.1, 0.6).map((discountRate) => ({ criterion: 'discounted', discountRate })),
    between(0.5, 0.9).map((minFillRate) => ({ minFillRate })),
  ),
);

/** Small enough to try every min/max rule. */
export const smallPlants = merged(plants, fc.record({ maxCustomers: whole(1, 5), maxStock: whole(3, 10) }));

/** With and without caps. */
export const anyPlants = merged(plants, sometimes('maxCustomers', whole(1, 8)), sometimes('maxStock', whole(6, 14)));
