import { describe, expect, it } from 'vitest';
import { carriedTo } from '../../../../lib/queue/model/policy/carry.js';
import { firstDifference, isSamePolicy } from '../../../../lib/queue/model/policy/comparison.js';
import { decodePolicy, encodePolicy } from '../../../../lib/queue/model/policy/encoding.js';
import { levelsOf } from '../../../../lib/queue/model/policy/levels.js';
import { ratesOf, tablesOf, tabulatePolicy } from '../../../../lib/queue/model/policy.js';
import { parseScenario } from '../../../../lib/queue/model/scenario.js';

const modesAt = (...rates) => rates.map((rate) => ({ rate, runningCost: 0 }));
const costs = { arrivalRate: 1, serviceRate: 5, holdingCost: 1, waitingCost: 1 };
const served = parseScenario({ ...costs, modes: modesAt(0, 4) });
const shipped = parseScenario({ ...served, shipFromStock: true, backorders: true });

/** A policy from rows of digits: the modes, and where a resting line starts. Short rows make it one of items owed. */
function drawn(choice, starts = undefined, modes = modesAt(0, 4)) {
  const rows = choice.split(' ');
  const cells = (text) => [...text.replaceAll(' ', '')].map(Number);
  return {
    modes,
    rows: rows.length,
    columns: rows[0].length,
    ...(rows.at(-1).length < rows[0].length && { owing: true }),
    choice: Uint16Array.from(cells(choice)),
    ...(starts && { starts: Uint8Array.from(cells(starts)) }),
  };
}

describe('encoding', () => {
  it('gives a rule of levels by its levels alone', () => {
    expect(encodePolicy(drawn('11100 11110', '10000 11000'))).toEqual({
      policyThresholds: '[3,4]',
      policyStockLevels: 5,
      policyRuns: null,
      policyStartBelow: '[1,2]',
      policyStartRuns: null,
    });
  });

  it.each([
    ['1100 1110', undefined, served],
    ['1010 0110', undefined, served],
    ['1100 1110', '0100 1110', served],
    ['11100 1 1 1', '00000 0 1 1', shipped],
    ['10100 0 1', '11010 1 0', shipped],
    ['2210 1 2', '1000 1 1', parseScenario({ ...shipped, modes: modesAt(0, 2, 4) })],
  ])('keeps %s with the starts %s', (choice, starts, scenario) => {
    const policy = drawn(choice, starts, scenario.modes);
    expect(decodePolicy(encodePolicy(policy), scenario)).toEqual(policy);
  });
});

it.each([
  ['11100 11110', undefined, { baseStock: 3, startBelow: 3 }],
  ['11100 11110', '10000 11000', { baseStock: 3, startBelow: 1 }],
  ['11100 1 1', '11000 1 1', { baseStock: 3, startBelow: 2 }],
  ['11100 1 1 1', '00000 0 0 1', { baseStock: 3, startBelow: -2 }],
])('reads the levels of %s with the starts %s', (choice, starts, levels) => {
  expect(levelsOf(drawn(choice, starts))).toEqual(levels);
});

describe('comparing', () => {
  it('sees no move in a longer grid or a new full rate, and carries old modes to the nearest', () => {
    const rule = (modes, rows, columns, top = 1) =>
      tabulatePolicy(modes, { rows, columns }, (n, i) => (i < 3 + n ? top : 0));
    const old = rule(modesAt(0, 4), 3, 8);
    expect(firstDifference(carriedTo(old, { modes: modesAt(0, 9) }), rule(modesAt(0, 9), 6, 20))).toBeUndefined();
    const three = modesAt(0, 1, 4.5);
    expect(firstDifference(carriedTo(old, { modes: three }), rule(three, 3, 8, 2))).toBeUndefined();
    expect(firstDifference(carriedTo(old, { modes: three }), rule(three, 3, 8, 1))).toMatchObject({
      customers: 0,
      stock: 0,
    });
  });

  it('takes a moved start level for a move', () => {
    const [old, now] = [drawn('11110', '10000'), drawn('11110', '11000')];
    expect(isSamePolicy(old, now)).toBe(false);
    expect(firstDifference(old, now)).toEqual({ customers: 0, stock: 1, before: 1, after: 2, start: true });
    expect(firstDifference(drawn('11110'), now)).toMatchObject({ before: 4, after: 2, start: true });
  });

  it('gives levels in net stock where items are owed', () => {
    const difference = firstDifference(drawn('110 1 1 1', '000 1 1 1'), drawn('110 1 1 1', '000 0 0 1'));
    expect(difference).toEqual({ customers: 1, stock: 0, before: 0, after: -2, start: true });
  });
});

describe('carrying', () => {
  it('goes by the stock where a rule for shipping from stock meets orders that wait beside stock', () => {
    expect(tablesOf(carriedTo(drawn('1100 1 1', '0000 0 1'), served))).toMatchObject({
      thresholds: [2, 2, 2],
      startBelow: [0, 0, 1],
    });
  });

  it('keeps only the states that occur when orders ship from stock', () => {
    expect(ratesOf(carriedTo(drawn('1000 1110'), shipped))).toEqual([[4, 0, 0, 0], [4]]);
  });

  it('keeps a line with set-ups running when its slow mode is gone', () => {
    expect(ratesOf(carriedTo(drawn('2110', '1000', modesAt(0, 1, 4)), served))).toEqual([[4, 4, 4, 0]]);
  });
});
