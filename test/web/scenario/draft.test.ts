import { readFileSync } from 'node:fs';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { draftFromQuery, draftOf, EXAMPLE, queryOf, readNumber, scenarioOf } from '../../../web/scenario/draft.js';
import { plant } from '../../support/plants/plant.js';

test('the form starts from the example plant', () => {
  expect(scenarioOf(EXAMPLE)).toEqual(load(readFileSync('examples/plant.yaml', 'utf8')));
});

test.each([
  [' 2.5 ', 2.5],
  ['2,5', 2.5],
  ['0,125', 0.125],
  ['1,250', 1250],
  ['1,250,000.5', 1250000.5],
  ['1e-9', 1e-9],
  ['3.', 3],
  ['', undefined],
  ['0x10', '0x10'],
  ['Infinity', 'Infinity'],
  ['1,2,3', '1,2,3'],
])('%j is read as %j', (typed, expected) => {
  expect(readNumber(typed)).toBe(expected);
});

test('a scenario survives the URL', () => {
  const { minRate, maxRate, ...costs } = plant;
  const modes = [
    { rate: 0, runningCost: 0 },
    { rate: 4.5, runningCost: 1e21 },
  ];
  for (const scenario of [plant, { ...costs, modes, criterion: 'discounted', discountRate: 1e-7, maxStock: 9 }]) {
    const query = new URLSearchParams(String(queryOf(draftOf(scenario))));
    expect(scenarioOf(draftFromQuery(query))).toEqual(scenario);
  }
});
