import { expect, test } from 'vitest';
import { OWN_LINE } from '../../lib/policy/own-line/method.js';
import { parseItem } from '../../lib/supply/item.js';
import { steadyForecast } from '../support/inputs/forecast.js';

const LINE = { shipFromStock: true, maxRate: 6, setupTime: 2, setupCost: 20, holdingCost: 0.1, waitingCost: 0 };
const forecast = steadyForecast({ arrivalRate: 2, orderSizes: [{ size: 1, share: 1 }], arrivalCv: 1, drift: 0 });
const planOf = (keys, shortagePrice) =>
  OWN_LINE.plan([{ item: parseItem('A', null, { ...LINE, ...keys }), forecast, shortagePrice }])[0];

test.each([{}, { minRate: 0.5 }])(
  'a price of shortage steers as a lost sale does, and is no part of the cost: %o',
  (keys) => {
    const [steered, real] = [planOf({ ...keys, lostSaleCost: 1 }, 19), planOf({ ...keys, lostSaleCost: 20 })];
    expect([steered.min, steered.max]).toEqual([real.min, real.max]);
    expect(real.cost - steered.cost).toBeCloseTo(19 * 2 * (1 - real.fillRate), 4);
  },
);

test.each([{}, { minRate: 0.5 }])('cheap waiting gives no min that an ERP cannot hold: %o', (keys) => {
  expect(planOf({ ...keys, backorders: true, waitingCost: 0.02 }).min).toBe(-1);
});
