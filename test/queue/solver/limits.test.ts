import { afterEach, expect, test, vi } from 'vitest';
import { fitSolverToFunction } from '../../../functions/wiring/solver-memory.js';
import { solve } from '../../../lib/queue/solve.js';
import { loadKernel } from '../../../lib/queue/solver/kernel/load.js';
import { limitSolverMemory } from '../../../lib/queue/solver/limits.js';
import { plant } from '../../support/plants/plant.js';
import { steppedSweeps } from '../../support/sweeps/stepped-sweeps.js';

afterEach(() => limitSolverMemory());

test('a large solve takes over the memory of the one before, even of a smaller one', () => {
  expect(loadKernel(100 * 2 ** 20).memory).toBe(loadKernel(1400 * 2 ** 20).memory);
});

test('a solve in memory that another has used gives the same answer', () => {
  const large = { ...plant, maxCustomers: 6000, maxStock: 40 };
  const first = solve(large);
  solve({ ...large, setupCost: 9, maxCustomers: 1500, maxStock: 30 });
  expect(solve(large).cost).toBe(first.cost);
});

test.each([{}, { setupCost: 9 }])(
  'a small function refuses what it has no room for, and solves the rest: %j',
  (changes) => {
    limitSolverMemory(512);
    expect(() => solve({ ...plant, ...changes, maxCustomers: 350, maxStock: 350 })).toThrow(
      /0\.1[27] GiB of memory, in a function of 512 MB \(a larger memorySize/,
    );
    expect(solve({ ...plant, ...changes }).cost).toBeGreaterThan(46);
  },
);

test('the default function keeps the whole limit', () => {
  limitSolverMemory(1769);
  expect(() => solve({ ...plant, maxCustomers: 900, maxStock: 900 })).toThrow(/1\.4 GiB of memory\. /);
});

test("in a sweep, a scenario past the function's memory fails alone", async () => {
  vi.stubEnv('AWS_LAMBDA_FUNCTION_MEMORY_SIZE', '512');
  fitSolverToFunction();
  vi.unstubAllEnvs();
  const { sweep, rows } = steppedSweeps();
  const { id } = await sweep({ base: { ...plant, maxCustomers: 350 }, vary: { maxStock: [8, 350, 9] } });
  const tooLarge = { status: 'failed', error: expect.stringContaining('in a function of 512 MB') };
  expect(await rows(id)).toMatchObject([{ status: 'solved' }, tooLarge, { status: 'solved' }]);
});
