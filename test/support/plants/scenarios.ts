import fc from 'fast-check';
import { expect } from 'vitest';

/** Evenly spread, where fast-check's own doubles crowd near zero. */
export const between = (low, high) =>
  fc.integer({ min: 0, max: 9973 }).map((step) => low + ((high - low) * step) / 9973);
const zeroOr = (arbitrary) => fc.oneof(fc.constant(0), arbitrary, arbitrary);

const costs = fc.record({
  holdingCost: between(0.5, 5),
  waitingCost: between(0.1, 10),
  stockoutWaitCost: zeroOr(between(1, 40)),
  lostSaleCost: zeroOr(between(5, 100)),
  unitCost: zeroOr(between(1, 10)),
  overstockCost: zeroOr(between(1, 20)),
  overstockLevel: fc.integer({ min: 0, max: 6 }),
});

const production = fc.oneof(
  fc.record({ minRate: zeroOr(between(0.05, 0.7)), maxRate: between(1, 8) }),
  fc
    .tuple(
      zeroOr(between(0.05, 0.7)),
      fc.array(fc.record({ rate: between(1, 8), runningCost: between(0, 20) }), { minLength: 1, maxLength: 3 }),
    )
    .map(([rate, faster]) => ({ modes: [...faster, { rate, runningCost: 0.5 }] })),
);

const criterion = fc.oneof(
  fc.constantFrom({}, { criterion: 'pathwise' }),
  between(0.02, 2).map((discountRate) => ({ criterion: 'discounted', discountRate })),
);

const merged = (...parts) => fc.tuple(...parts).map((values) => Object.assign({}, ...values));
const cap = fc.integer({ min: 1, max: 9 });

/** Small enough for the dense solver, in either shape, and overloaded or not. */
export const cappedScenarios = merged(
  fc.record({ arrivalRate: between(1, 6), serviceRate: between(2, 6), maxCustomers: cap, maxStock: cap }),
  costs,
  production,
  criterion,
);

/** Stable, with one cap at most. */
export const unboundedScenarios = merged(
  fc.record({ arrivalRate: between(1.5, 3.5), serviceRate: between(4.5, 7) }),
  fc.oneof(fc.constant({}), fc.constant({}), fc.record({ maxCustomers: cap }), fc.record({ maxStock: cap })),
  costs,
  production,
  criterion,
);

/** |actual − expected| ≤ tolerance × (|expected| + floor) */
export function expectClose(actual, expected, tolerance, floor = 0) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * (Math.abs(expected) + floor),
  );
}
