import { describe, expect, test } from 'vitest';
import { discover } from '../../../lib/index.js';
import { hash, toUnit } from '../../../lib/math/hashing.js';
import { binomialTail, logHypergeometricTail } from '../../../lib/study/discovery/tail-probabilities.js';

function drawn(count, seed, shape = (row) => row) {
  return Array.from({ length: count }, (_, at) =>
    shape(Object.fromEntries([...'abcde'].map((name, axis) => [name, toUnit(hash(hash(seed, axis), at))]))),
  );
}
const chance = (seed, at) => toUnit(hash(hash(seed, 99), at));

function isIn(limits, row) {
  return Object.entries(limits).every(([name, { from = -Infinity, to = Infinity, values }]) =>
    values ? values.includes(row[name]) : row[name] !== null && row[name] >= from && row[name] <= to,
  );
}

describe('a planted region', () => {
  test.each([1, 2, 3])('is found with its own limits and no others, seed %i', (seed) => {
    const rows = drawn(3000, seed);
    const { box, finding } = discover(
      rows,
      rows.map(({ a, c }) => a > 0.6 && c > 0.2 && c < 0.5),
    );
    expect(Object.keys(box.limits)).toEqual(['a', 'c']);
    expect(box.limits.a).not.toHaveProperty('to');
    const { a, c } = box.limits;
    for (const miss of [a.from - 0.6, c.from - 0.2, c.to - 0.5]) expect(Math.abs(miss)).toBeLessThan(0.01);
    expect(Math.min(box.coverage, box.density)).toBeGreaterThan(0.98);
    expect(finding).toMatch(/^When a is above 0\.\d+ and c is between 0\.\d+ and 0\.\d+, /);
  });

  test('is found through noise', () => {
    const rows = drawn(4000, 4);
    const { box } = discover(
      rows,
      rows.map(({ b, e }, at) => chance(4, at) < (b < 0.4 && e > 0.5 ? 0.8 : 0.05)),
    );
    expect(Object.keys(box.limits)).toEqual(['b', 'e']);
    expect([box.limits.b.to, box.limits.e.from]).toEqual([expect.closeTo(0.4, 1), expect.closeTo(0.5, 1)]);
  });

  test.each([
    ['at both ends of an input', ({ a }) => a < 0.1 || a > 0.8, 0.6],
    ['in opposite corners', ({ a, b }) => a > 0.5 === b > 0.5, 0.45],
  ])('is found where the marked lie %s, and no thin slice gains', (_, isMarked, coverage) => {
    for (const seed of [1, 2, 3]) {
      const rows = drawn(2000, seed);
      const { box } = discover(rows, rows.map(isMarked));
      expect([box.density > 0.95, box.coverage > coverage]).toEqual([true, true]);
    }
  });

  test('is found where one row in a hundred is marked', () => {
    const rows = drawn(10_000, 5);
    const { box } = discover(
      rows,
      rows.map(({ a, b }) => a > 0.9 && b < 0.1),
    );
    expect(Math.min(box.coverage, box.density)).toBeGreaterThan(0.95);
  });

  test('is found among lists, whole numbers, ties and empty cells', () => {
    const rows = drawn(2000, 6, ({ a, b, c, d }) => ({
      site: ['north', 'south', 'east', 'west'][Math.floor(4 * a)],
      room: d < 0.05 ? null : 1 + Math.floor(8 * b),
      rate: [2.5, 3, 3.5][Math.floor(3 * c)],
      same: 1,
    }));
    const { box, inputs, finding } = discover(
      rows,
      rows.map(({ site, room, rate }) => /th$/.test(site) && room !== null && room <= 3 && rate > 2.5),
    );
    expect(inputs).toEqual(['site', 'room', 'rate']);
    expect(box).toMatchObject({ coverage: 1, density: 1, limits: { room: { to: 3 }, rate: { from: 2.75 } } });
    expect(box.limits.site.values.toSorted()).toEqual(['north', 'south']);
    expect(finding).toMatch(/room is 3 or less and rate is above 2.75, 100% of scenarios are marked/);
  });
});

test('every box of the path has the figures that counting its rows gives', () => {
  const rows = drawn(900, 7, (row) => ({
    ...row,
    d: Math.round(6 * row.d),
    e: row.e < 0.3 ? 'x' : row.e < 0.5 ? 'y' : 'z',
  }));
  const marks = rows.map(({ a, d, e }, at) => chance(7, at) < a * (d / 6) * (e === 'y' ? 0.3 : 1));
  const { path, box, marked, points } = discover(rows, marks, { peel: 0.1 });
  const count = (limits) => {
    const inside = marks.filter((_, at) => isIn(limits, rows[at]));
    return [inside.filter(Boolean).length, inside.length];
  };
  expect(path.length).toBeGreaterThan(10);
  for (const { limits, coverage, density, mass } of [...path, box]) {
    const [hits, size] = count(limits);
    expect([coverage, density, mass]).toEqual([hits / marked, hits / size, size / rows.length]);
    for (const [name, { p }] of Object.entries(limits)) {
      const { [name]: _, ...others } = limits;
      const [widerHits, widerSize] = count(others);
      expect(p).toBe(binomialTail(hits, size, widerHits / widerSize));
    }
  }
  expect(points.inside.filter(Boolean)).toHaveLength(box.scenarios);
});

test('a late box of the path loses the limits that chance explains', () => {
  const rows = drawn(1500, 8);
  const marks = rows.map(({ a }, at) => chance(8, at) < (a > 0.7 ? 0.7 : 0.05));
  const { path } = discover(rows, marks);
  const { box } = discover(rows, marks, { box: path.length - 1 });
  expect(Object.keys(path.at(-1).limits).length).toBeGreaterThan(1);
  expect(Object.keys(box.limits)).toEqual(['a']);
  for (const { p } of Object.values(box.dropped)) expect(p).toBeGreaterThan(0.05);
  expect(() => discover(rows, marks, { box: path.length })).toThrow(`the boxes 0 to ${path.length - 1}`);
});

describe('there is a plain answer and no box', () => {
  const rows = drawn(400, 9);
  test.each([
    [rows, rows.map(() => false), 'None of the 400 scenarios are marked'],
    [rows, rows.map(() => true), 'All 400 scenarios are marked'],
    [[{ a: 1 }, { a: 1 }], [true, false], 'no input differs'],
    [[], [], 'No scenario can be judged'],
  ])('where no region can stand out (%#)', (given, marks, words) => {
    expect(discover(given, marks)).toMatchObject({ box: null, path: [], finding: expect.stringContaining(words) });
  });

  test('for nearly all random marks', () => {
    const boxes = Array.from({ length: 60 }, (_, seed) =>
      discover(
        rows,
        rows.map((_, at) => chance(seed, at) < 0.05 + seed / 100),
      ),
    ).filter(({ box }) => box);
    expect(boxes.length).toBeLessThanOrEqual(3);
  });
});

test('bad arguments are refused by name', () => {
  expect(() => discover([{ a: 1 }], [])).toThrow('true or false for each');
  expect(() => discover([{ a: 1 }], [true], { peel: 5 })).toThrow(/peel must be a share from 0.005 to 0.5/);
});

test("the tails agree with SciPy's binom.sf and hypergeom.logsf", () => {
  expect(binomialTail(67, 87, 0.5) / 2.1526840625e-7).toBeCloseTo(1, 8);
  expect(binomialTail(3, 40, 0.2) / 0.992057862725).toBeCloseTo(1, 8);
  expect(binomialTail(900, 1000, 0.5) / 6.70171779001e-162).toBeCloseTo(1, 8);
  expect(binomialTail(50300, 100000, 0.5) / 0.0290986765551).toBeCloseTo(1, 8);
  expect(logHypergeometricTail(67, 87, 89, 882)).toBeCloseTo(-142.584105071, 8);
  expect(logHypergeometricTail(4, 4, 4, 12)).toBeCloseTo(-6.20455776257, 8);
});
