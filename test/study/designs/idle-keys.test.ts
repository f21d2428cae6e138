import { expect, test } from 'vitest';
import { solve } from '../../../lib/index.js';
import { idleKeys } from '../../../lib/study/designs/idle-keys.js';

const plant = { arrivalRate: 2, serviceRate: 5, maxRate: 4, holdingCost: 2, waitingCost: 5, lostSaleCost: 40 };
const VALUES = {
  serviceRate: [5, 8],
  serviceCv: [1, 2],
  waitingCost: [5, 9],
  stockoutWaitCost: [0, 9],
  maxCustomers: [2, 3],
  lostSaleCost: [40, 90],
  overstockLevel: [0, 2],
  setupCv: [1, 2],
  discountRate: [0.05, 0.5],
};

test.each([
  {},
  { shipFromStock: true },
  { backorders: true },
  { shipFromStock: true, backorders: true },
  { shipFromStock: true, backorders: true, maxCustomers: 3, overstockCost: 3, setupTime: 0.5 },
  { criterion: 'discounted', discountRate: 0.1 },
])('a key is called idle just where the solver finds that it does not move the cost: %j', (traits) => {
  const base = { ...plant, ...traits };
  const keys = Object.keys(VALUES);
  const unmoved = keys.filter((key) => {
    const [low, high] = VALUES[key].map((value) => solve({ ...base, [key]: value }).cost);
    return Math.abs(high / low - 1) < 1e-7;
  });
  expect(keys.filter((key) => idleKeys(base, [key]).length > 0)).toEqual(unmoved);
});

test('a key is not idle where the key that switches it on varies too', () => {
  expect(idleKeys(plant, ['overstockLevel', 'overstockCost', 'setupCv', 'setupTime'])).toEqual([]);
});
