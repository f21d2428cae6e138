import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DESIGNS, DISTRIBUTIONS } from '../../lib/study/study.js';
import { InputError, LimitError } from '../../lib/vocabulary/errors.js';
import { studyOf, tableOf } from '../support/inputs/study.js';
import { plant } from '../support/plants/plant.js';

const vary = { unitCost: [1, 2] };
const drawn = (range) => ({ design: 'sobol', vary: { unitCost: { from: 1, to: 2, ...range } } });
const { holdingCost, ...withoutHolding } = plant;

test.each([
  [{ vary, desing: 'grid' }, 'desing', /Did you mean design\?/],
  [{ vary, design: 'sobel' }, 'design', /must be grid, latin-hypercube, sobol/],
  [{}, 'vary', /vary is missing/],
  [{ vary: { holdingCots: [1] } }, 'vary.holdingCots', /Did you mean holdingCost\?/],
  [{ vary: { lambda: [1] } }, 'vary.lambda', /Did you mean arrivalRate\?/],
  [{ vary: { unitCost: 3 } }, 'vary.unitCost', /must be a list such as/],
  [{ vary: { unitCost: [] } }, 'vary.unitCost', /at least one value/],
  [{ vary: { unitCost: [1, 'two'] } }, 'vary.unitCost.1', /must be a number.*"two"/],
  [{ vary: { unitCost: ['average'] } }, 'vary.unitCost.0', /must be a number/],
  [{ vary: { criterion: { from: 1, to: 2 } } }, 'vary.criterion', /must be a list/],
  [{ vary: { unitCost: { from: 1, to: 2, step: 5 } } }, 'vary.unitCost.step', /Did you mean steps\?/],
  [{ vary: { unitCost: { form: 1, to: 2, steps: 5 } } }, 'vary.unitCost.form', /Did you mean from\?$/],
  [{ vary: { unitCost: { from: 1, to: 2 } } }, 'vary.unitCost.steps', /is missing/],
  [{ vary: { maxStock: { from: 1.5, to: 4 } } }, 'vary.maxStock.from', /whole number/],
  [{ vary: { 'modes.0.rate': [1] } }, 'base.modes.0.rate', /a mode that the scenario does not have/],
  [drawn({ from: 3 }), 'vary.unitCost.from', /Swap them/],
  [drawn({ from: 0, distribution: 'log-uniform' }), 'vary.unitCost.from', /above 0/],
  [drawn({ distribution: 'triangular', mode: 5 }), 'vary.unitCost.mode', /must lie from 1 to 2/],
  [drawn({ sd: 1 }), 'vary.unitCost.sd', /belongs to distribution: truncated-normal/],
  [{ vary, base: { ...plant, holdngCost: 1 } }, 'base.holdngCost', /^base: .*Did you mean holdingCost\?/],
  [{ vary, base: { ...plant, maxRate: -4 } }, 'base.maxRate', /above 0, but is -4/],
  [{ vary, base: withoutHolding }, 'base.holdingCost', /is missing/],
  [{ vary: { criterion: ['average', 'discounted'] } }, 'base.discountRate', /is missing/],
  [{ vary, base: 'absent.yaml' }, 'base', /no stored input "absent.yaml"/],
  [{ vary: { holdingCost: [1] }, base: withoutHolding, regret: true }, 'base.holdingCost', /whole scenario/],
  [{ vary, base: { ...plant, arrivalRate: 6 }, regret: true }, 'base.arrivalRate', /grows without end/],
  [{ design: 'table' }, 'table', /table is missing/],
  [{ vary, table: tableOf('h\n1') }, 'vary', /does not go with a table/],
  [{ table: { fileName: 'a.csv', base64: 'h,mu' } }, 'table.base64', /not base64/],
  [
    { table: tableOf('mu,holdng cost\n5,1'), base: withoutHolding },
    'holdingCost',
    /^items.csv: .*Did you mean holdingCost/,
  ],
])('%j is refused at %s', async (spec, key, message) => {
  const error = await studyOf(spec).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(error.problems[0].key).toBe(key);
});

test('a fault that a varied key overrides, or that only some scenarios have, does not stop the sweep', async () => {
  const base = { ...withoutHolding, minRate: 9, unitCost: 'unknown', arrivalRate: 6 };
  const { study } = await studyOf({ base, vary: { holdingCost: [-1, 1], unitCost: [1], maxRate: [2, 10] } });
  expect(study.total).toBe(4);
});

test('quoted numbers and loose spellings give the same study', async () => {
  const spec = (as) => ({
    base: { ...plant, arrivalRate: as(3) },
    samples: as(8),
    seed: as(5),
    vary: { holdingCost: [as(1)], unitCost: { from: as(1), to: as(2) } },
  });
  const { study } = await studyOf({ ...spec(String), design: 'Latin hypercube', regret: 'Yes' });
  expect(study).toEqual((await studyOf({ ...spec(Number), design: 'latin-hypercube', regret: true })).study);
});

test('a string names a stored input, which is blamed for its own faults', async () => {
  const inputs = { 'plant.json': JSON.stringify(plant), 'week.csv': 'sku,lambda\na,2', 'bad.yaml': 'a: [' };
  const { study } = await studyOf({ base: 'plant.json', table: 'week.csv' }, { inputs });
  expect(study).toMatchObject({ name: 'week', design: 'table', base: plant, total: 1 });
  await expect(studyOf({ base: 'bad.yaml', vary }, { inputs })).rejects.toThrow(/^bad.yaml: line 1/);
});

test('a setting with no effect gets a warning', async () => {
  const { study } = await studyOf({ samples: 5, vary: { discountRate: [0.1] } });
  expect(study.warnings.map(({ message }) => message.split(' ')[0])).toEqual(['samples', 'discountRate']);
});

test('the cap on scenarios is exact, and summaries follow the count', async () => {
  const steps = (count) => ({ vary: { unitCost: { from: 1, to: 2, steps: count } } });
  expect((await studyOf(steps(100_000), { maxScenarios: 100_000 })).study.summaries).toBe('scenario');
  expect((await studyOf(steps(100_001))).study.summaries).toBe('batch');
  await expect(studyOf(steps(100_001), { maxScenarios: 100_000 })).rejects.toThrow(LimitError);
  await expect(studyOf({ table: tableOf('h\n1\n2') }, { maxScenarios: 1 })).rejects.toThrow(LimitError);
});

test('any sweep gives finite scenarios within its ranges, or an input error', async () => {
  const rarely = (usual) =>
    fc.oneof({ arbitrary: usual, weight: 30 }, { arbitrary: fc.anything({ maxDepth: 1 }), weight: 1 });
  const number = fc.oneof(fc.integer({ min: 0, max: 9 }), fc.double({ min: 0, max: 1e30, noNaN: true }));
  const range = fc
    .tuple(
      number,
      number,
      rarely(fc.integer({ min: 1, max: 40 })),
      fc.constantFrom('uniform', ...DISTRIBUTIONS),
      number,
    )
    .map(([from, width, steps, distribution, sd]) => ({
      ...{ from, to: from + width, steps, distribution },
      ...(distribution === 'truncated-normal' ? { sd } : {}),
    }));
  const keys = fc.constantFrom('arrivalRate', 'unitCost', 'holdingCost', 'maxStock');
  const spec = fc.record(
    {
      design: rarely(fc.constantFrom(...DESIGNS)),
      vary: rarely(
        fc.dictionary(keys, rarely(fc.oneof(range, fc.array(rarely(number), { minLength: 1 }))), {
          minKeys: 1,
          maxKeys: 2,
        }),
      ),
      samples: rarely(fc.integer({ min: 1, max: 50 })),
      seed: rarely(fc.maxSafeNat()),
      base: rarely(fc.constant(plant)),
    },
    { requiredKeys: ['design', 'vary'] },
  );
  let accepted = 0;
  await fc.assert(
    fc.asyncProperty(spec, async (sweep) => {
      const prepared = await studyOf(sweep).catch((error) => void expect(error).toBeInstanceOf(InputError));
      if (!prepared) return;
      accepted++;
      const cases = await prepared.cases(0, 20);
      expect(cases).toHaveLength(Math.min(20, prepared.study.total));
      for (const { key, kind, from, to } of prepared.study.axes) {
        for (const value of cases.map(({ inputs }) => inputs[key])) {
          if (value !== null) expect(Number.isFinite(value)).toBe(true);
          if (kind === 'drawn') expect(value >= from && value <= to).toBe(true);
        }
      }
    }),
    { seed: 1, numRuns: 500 },
  );
  expect(accepted).toBeGreaterThan(120);
});
