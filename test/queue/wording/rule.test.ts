import { expect, test } from 'vitest';
import { policyLines } from '../../../cli/commands/solve/advice.js';
import { minMaxPolicy } from '../../../lib/queue/analysis/policy/min-max.js';
import { onShape } from '../../../lib/queue/model/policy/carry.js';
import { shapeOf, tablesOf } from '../../../lib/queue/model/policy.js';
import { parseScenario } from '../../../lib/queue/model/scenario.js';
import { describeMinMax, describePolicy, policyNotes } from '../../../lib/queue/wording/rule.js';

const shop = { shipFromStock: true, arrivalRate: 1, maxRate: 4, holdingCost: 1, setupCost: 5 };
const owing = { ...shop, backorders: true, waitingCost: 1 };

function tables(input, min, max, maxStock = 60) {
  const scenario = parseScenario(input);
  const shape = shapeOf(scenario, { maxCustomers: scenario.backorders ? 20 : 0, maxStock });
  return tablesOf(onShape(minMaxPolicy(scenario, min, max), shape));
}

test.each([
  [shop, 14, 38, 'Start the line when stock falls to 14. Run until 38.'],
  [shop, 0, 5, 'Start the line when stock runs out. Run until 5.'],
  [owing, -1, 5, 'Start the line when 1 item is owed (net stock -1). Run until 5.'],
  [owing, -9, 0, 'Start the line when 9 items are owed (net stock -9). Run until nothing is owed.'],
  [owing, -9, -2, 'Start the line when 9 items are owed (net stock -9). Run until only 2 items are owed.'],
  [{ ...shop, setupCost: 0 }, 9, 10, 'Start the line when stock falls to 9. Run until 10.'],
])('a rule by net stock reads the same from its tables and from its levels (%#)', (plant, min, max, words) => {
  expect(describePolicy(tables(plant, min, max), plant)).toEqual([words]);
  expect(describeMinMax({ min, max }, plant)).toBe(words);
});

test('the shape of the tables tells a plant that ships from stock', () => {
  expect(describePolicy(tables(owing, -3, 8))[0]).toMatch(/^Start the line when 3 items are owed/);
  expect(describePolicy(tables(shop, 3, 8))[0]).toMatch(/^Start the line when stock falls to 3/);
});

test('with a service step each queue length has its two levels, and each rate its stretch', () => {
  const rates = [
    [4, 4, 4, 1, 1],
    [8, 4, 4, 4, 1],
  ];
  const starts = [
    [false, false, false, false, false],
    [true, true, false, false, false],
  ];
  expect(describePolicy({ rates, starts, thresholds: [3, 4], startBelow: [0, 2] })).toEqual([
    'With no orders waiting, do not start the line. If it is running, run at rate 4 until 3.',
    'With 1 order waiting, start the line when stock falls to 1. Run at rate 8 until 1, then at rate 4 until 4.',
  ]);
});

test('the traps are said in words', () => {
  const slow = { ...shop, setupTime: 3 };
  const idling = { ...slow, minRate: 0.5 };
  const notes = (plant, min, max) => policyNotes(tables(plant, min, max), plant).join(' ');
  expect(notes(slow, 5, 10)).toBe('');
  expect(notes(idling, 12, 10)).toMatch(/a line that stops begins its next set-up at once/);
  expect(notes(slow, 10, 10)).toMatch(/^The line never rests/);
  expect(notes({ ...idling, setupCost: 0 }, 100, 10)).toMatch(/never rests.*set setupCost/);
  expect(notes(shop, -1, 0)).toMatch(/^Shut down for good/);
  expect(notes(owing, -4, 0)).toMatch(/^Stock is net of back orders/);
});

test.each([
  [shop, 73, 177],
  [owing, -15, 900],
  [shop, 2500, 12_000],
  [shop, 1, 3],
])('the map fits 80 columns, and gives both levels exactly (%#)', (plant, min, max) => {
  const map = policyLines(tables(plant, min, max, 2 * max + 5), plant).slice(-3);
  expect(Math.max(...map.map((line) => line.length))).toBeLessThanOrEqual(80);
  const [, start, run, levels] = /^ +(█+)(▒+)·+ +(.*)$/.exec(map[1]);
  expect(levels.replaceAll(',', '').split(/ +/).map(Number)).toEqual([min, max]);
  if (min > 50) expect(start.length / (start.length + run.length)).toBeCloseTo(min / max, 1);
});
