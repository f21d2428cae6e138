import { expect, test } from 'vitest';
import { evaluate, robust } from '../../../lib/index.js';
import { policyFileOf } from '../../../lib/study/robust/policy-file.js';

test("a saved rule can be evaluated in every scenario of a sweep that varies a mode's rate", () => {
  const modesAt = (rate) => [{ rate: 0 }, { rate, runningCost: 1 }, { rate: 6, runningCost: 30 }];
  const base = { shipFromStock: true, arrivalRate: 2, holdingCost: 1, lostSaleCost: 60, modes: modesAt(2.5) };
  const variations = [2.2, 2.5, 3].map((rate) => ({ modes: modesAt(rate) }));
  const found = robust(base, variations);
  const saved = JSON.parse(policyFileOf(found));
  expect(new Set(saved.policy.rates.flat()).size).toBe(3);
  const gaps = variations.map((keys) => evaluate({ ...base, ...keys }, saved).gap);
  expect((gaps[0] + gaps[1] + gaps[2]) / 3).toBeCloseTo(found.regret.mean, 5);
});
