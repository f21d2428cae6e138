import { describe, expect, test } from 'vitest';
import { solve } from '../../../../lib/index.js';
import { ROOT, scratchFolder, stockrate } from '../../../support/commands/command.js';
import { plant } from '../../../support/plants/plant.js';

test('the example reads as advice', () => {
  const { status, stdout, stderr } = stockrate(ROOT, 'solve', 'examples/plant.yaml');
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toContain('46.6752 per unit time');
  expect(stdout).toMatch(/With 2 .*orders waiting, run at full rate below 8 in stock/);
  expect(stdout).toMatch(/2 waiting +(██ ){8} ·/);
  expect(stdout).toMatch(/Fill rate +97\.2%/);
});

test("--json prints the library's result, and warnings go to standard error", () => {
  const run = stockrate(
    scratchFolder({ 'plant.json': plant }),
    'solve',
    'plant.json',
    '--set',
    'lostSaleCost=0',
    '--json',
  );
  expect(run.json()).toEqual(solve({ ...plant, lostSaleCost: 0 }));
  expect(run.stderr).toMatch(/^Warning: .*lostSaleCost/);
});

test.each([
  ['a misspelt key', { ...plant, holdingCots: 1 }, /holdingCots.*Did you mean holdingCost/],
  ['a negative rate', { ...plant, maxRate: -4 }, /maxRate must be a number above 0/],
  ['text for a number', { ...plant, unitCost: 'eight' }, /unitCost must be a number/],
  ['an unstable model', { ...plant, arrivalRate: 6 }, /arrivalRate \(6\) must be below serviceRate \(5\)/],
  ['a grid too large', { ...plant, maxCustomers: 5000, maxStock: 5000 }, /too large.*Lower maxCustomers/],
  ['broken YAML', 'arrivalRate: 3\nmodes: [1, 2\nserviceRate: 5', /line \d/],
  ['a missing file', undefined, /no such file/],
])('%s is exit status 2, with the file, the key and the fix', (_, content, message) => {
  const { status, stdout, stderr } = stockrate(
    scratchFolder(content ? { 'bad.yaml': content } : {}),
    'solve',
    'bad.yaml',
  );
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^bad\.yaml/);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('an unknown option is exit status 2', () => {
  expect(stockrate(ROOT, 'solve', 'examples/plant.yaml', '--jsno').status).toBe(2);
});

describe('with set-ups and a range of rates', () => {
  const line = { shipFromStock: true, arrivalRate: 3, maxRate: 12, holdingCost: 1, lostSaleCost: 20, setupCost: 200 };
  const solved = (keys) => stockrate(scratchFolder({ 'line.json': { ...line, ...keys } }), 'solve', 'line.json');

  // At a constant rate the stock is an M/M/1 queue of load ρ. It fills ρ of demand, and costs ρ/(1 − ρ) + 60(1 − ρ).
  test.each([
    ['at its least, 2√60 − 1', {}, /^Best cost: 14\.49.* steadily at rate 2\.613\..* hardly ever set up again/],
    ['at the load that a target needs', { minFillRate: 0.9 }, /^Best cost: 15 .* steadily at rate 2\.7\./],
    [
      'under a cap',
      { maxStock: 80 },
      /^Best cost: 14\.49.* steadily at rate 2\.613\. Stop it only while stock is at 80/,
    ],
  ])('a steady rate that costs less is the rule: %s', (_, keys, sentence) => {
    const { stdout, stderr } = solved(keys);
    expect(stdout.replaceAll('\n', ' ')).toMatch(sentence);
    expect(stderr).toBe('');
  });

  test('under a cap, the steady rate is raised until it meets the target', () => {
    const load = solve({ ...line, maxStock: 30, minFillRate: 0.9 }).policy.steadyRate / 3;
    // An M/M/1 queue with room for 30 is empty for (1 − ρ)/(1 − ρ³¹) of the time.
    const fillRate = 1 - (1 - load) / (1 - load ** 31);
    expect(fillRate).toBeGreaterThan(0.9);
    expect(fillRate).toBeLessThan(0.9001);
  });

  test.each([
    ['set-ups are cheap', { setupCost: 5 }],
    ['the target makes it dear', { minFillRate: 0.99 }],
    ['the speeds are listed', { maxRate: undefined, modes: [{ rate: 0 }, { rate: 12 }] }],
  ])('no steady rate is named where %s', (_, keys) => {
    expect(solved(keys)).toMatchObject({ status: 0, stdout: expect.not.stringContaining('steadily') });
  });
});
