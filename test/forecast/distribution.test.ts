import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lumpsOf, SpanDemand } from '../../lib/forecast/distribution.js';

test("Poisson demand has the tables' quantiles", () => {
  expect([0.05, 0.5, 0.95, 0.999].map((probability) => new SpanDemand(10, 10).quantile(probability))).toEqual([
    5, 10, 15, 21,
  ]);
});

test('a Poisson number of lumps of one size comes in multiples of it', () => {
  const chances = new SpanDemand(12, 144, lumpsOf([{ size: 12, share: 1 }])).chances(1, 24);
  expect([0, 11, 12, 24].map((items) => +(chances[items] * Math.E).toFixed(9))).toEqual([1, 0, 1, 0.5]);
});

test('any distribution keeps its mean on any grid', () => {
  const lumps = lumpsOf([
    { size: 2, share: 3 },
    { size: 30, share: 1 },
  ]);
  const figures = [
    fc.integer({ min: 1, max: 3000 }),
    fc.integer({ min: 0, max: 300 }),
    fc.integer({ min: 1, max: 9 }),
    fc.boolean(),
  ];
  const property = fc.property(...figures, (tenths, dispersion, pack, isLumpy) => {
    const demand = new SpanDemand(tenths / 10, (tenths * dispersion) / 100, isLumpy ? lumps : undefined);
    const chances = demand.chances(pack, Math.ceil(2000 / pack));
    const mean = chances.reduce((sum, chance, packs) => sum + chance * packs * pack, 0);
    expect(Math.abs(chances.reduce((sum, chance) => sum + chance) - 1)).toBeLessThan(0.005);
    expect(Math.abs(mean / demand.mean - 1)).toBeLessThan(0.01);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
