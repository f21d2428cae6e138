import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder, stockrate } from '../../../support/commands/command.js';
import { PLANT_COST, plant } from '../../../support/plants/plant.js';

const rowsIn = (folder) =>
  stockrate(folder, 'results', 'latest', '--format', 'jsonl')
    .stdout.trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test('a Sobol sweep in many batches shares out a cost that is known to be linear', () => {
  // With one rate there is one policy, which costs h·q/(1 − q) + β·unitCost + a constant: here h + 1.5·unitCost.
  const base = { ...plant, minRate: 1.5, maxRate: 1.5 };
  const vary = { holdingCost: { from: 1, to: 4 }, unitCost: { from: 1, to: 2 } };
  const folder = scratchFolder({ 'sweep.json': { base, vary, design: 'sobol', samples: 128, batchSize: 50 } });
  expect(stockrate(folder, 'sweep', 'sweep.json', '--workers', '2').status).toBe(0);
  const { method, outputs } = stockrate(folder, 'sensitivity', 'latest', '--json').json();
  expect(method).toBe('sobol');
  expect(outputs.cost.firstOrder.holdingCost.value).toBeCloseTo(0.8, 1);
  expect(outputs.cost.total.unitCost.value).toBeCloseTo(0.2, 1);
  const { stdout } = stockrate(folder, 'sensitivity', 'latest');
  expect(stdout).toMatch(
    /holdingCost matters most for cost.*holdingCost +█{15}.*unitCost +█{3}.*The fill rate is constant: it is 50%/s,
  );
});

test('a tornado with regret has none at the base, and elasticities from the exact gradient', () => {
  const sweep = { base: plant, design: 'one-at-a-time', regret: true, vary: { arrivalRate: [2, 4, 6] } };
  const folder = scratchFolder({ 'sweep.json': sweep });
  stockrate(folder, 'sweep', 'sweep.json', '--workers', '1');
  const regrets = rowsIn(folder).map(({ regret }) => regret);
  expect(regrets.map((regret) => regret && Math.sign(regret))).toEqual([0, 1, 1, null]);
  const { json, stderr } = stockrate(folder, 'sensitivity', 'latest', '--json');
  expect(stderr).toMatch(/1 of 4 scenarios failed/);
  expect(json().elasticities.arrivalRate.base).toBeCloseTo((3 * 22.018526328) / PLANT_COST, 4);
  expect(json().regret).toMatchObject({ scenarios: 3, unstable: 0, worst: { regret: Math.max(...regrets) } });
});

test('a bare table is swept, and a bad cell fails its row alone', () => {
  const header = `Item;${Object.keys(plant).join(';')};Cost`;
  const row = Object.values(plant).join(';').replace('.', ',');
  const folder = scratchFolder({ 'Items.CSV': `\ufeff${header}\r\n00123;${row};high\r\nb;x${row};low\r\n` });
  expect(stockrate(folder, 'sweep', 'Items.CSV', '--json').json().counts).toEqual({ total: 2, solved: 1, failed: 1 });
  expect(rowsIn(folder)).toMatchObject([
    { label: '00123', minRate: 0.5, input_Cost: 'high', cost: expect.closeTo(PLANT_COST, 4) },
    { status: 'failed', error: expect.stringMatching(/^Items.CSV, line 3, column B \(arrivalRate\): "x3"/) },
  ]);
});

test('an ambiguous table writes nothing, and its flag settles it', () => {
  const folder = scratchFolder({ 'items.csv': 'sku;lostSaleCost\na;1,200\n', 'plant.json': plant });
  const sweep = (...flags) => stockrate(folder, 'sweep', 'items.csv', '--base', 'plant.json', ...flags);
  expect(sweep()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^items.csv: line 2, column B.*--decimal/),
  });
  expect(readdirSync(folder)).toHaveLength(2);
  sweep('--decimal', '.');
  expect(rowsIn(folder)[0].lostSaleCost).toBe(1200);
});
