import fc from 'fast-check';
import { expect, test } from 'vitest';
import { colourClasses } from '../../../../web/pictures/grid/colour-classes.js';

test.each([
  [
    [11.4, 40, 57],
    [10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60],
  ],
  [
    [3, 3, 7, 4],
    [3, 4, 7],
  ],
  [
    [2.5, 3, 4, 9, 180],
    [2, 5, 10, 20, 50, 100, 200],
  ],
  [[0.25, 0.25], [0.25]],
])('%j is cut at %j', (data, values) => {
  expect(colourClasses(data).values).toEqual(values);
});

test('any results get a few classes, in the order of their values', () => {
  const value = fc.oneof(
    fc.constant(0),
    fc.double({ min: 1e-30, max: 1e30, noNaN: true }),
    fc.double({ min: 0.9999, max: 1, noNaN: true }),
  );
  const property = fc.property(fc.array(value, { minLength: 1 }), (data) => {
    const { colours, colourOf } = colourClasses(data);
    const classes = data.toSorted((a, b) => a - b).map((number) => colours.indexOf(colourOf(number)));
    expect(colours.length).toBeLessThanOrEqual(13);
    expect(classes[0]).toBeGreaterThanOrEqual(0);
    expect(classes).toEqual(classes.toSorted((a, b) => a - b));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
