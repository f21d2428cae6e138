import { expect, test } from 'vitest';
import { OVERVIEW } from '../../../../lib/runs/findings/overview.js';

const list = (key, values) => ({ key, kind: 'list', values });
const steps = (key, from, to, count) => ({ key, kind: 'steps', from, to, steps: count, log: false });
const valuesOf = ({ values, from, to, steps }) =>
  values ?? Array.from({ length: steps }, (_, at) => from + ((to - from) * at) / (steps - 1));

/** The overview of a grid whose cost is a formula. A cost of null is a refusal. */
async function overviewOfGrid(axes, costOf, keep = (_start) => true) {
  const levels = axes.map(valuesOf);
  const total = levels.reduce((product, values) => product * values.length, 1);
  const inputsAt = (index) => {
    let rest = index;
    return levels
      .toReversed()
      .map((values) => {
        const value = values[rest % values.length];
        rest = Math.floor(rest / values.length);
        return value;
      })
      .reverse();
  };
  function* blocks() {
    for (let start = 0; start < total; start += 1000) {
      if (!keep(start)) continue;
      const rows = Array.from({ length: Math.min(1000, total - start) }, (_, at) => inputsAt(start + at));
      const cost = rows.map((row) => costOf(...row));
      const empty = rows.map(() => null);
      const error = rows.map(([first], at) => (cost[at] === null ? `arrivalRate (${first}) is too high.` : null));
      const inputs = Object.fromEntries(axes.map(({ key }, at) => [key, rows.map((row) => row[at])]));
      const columns = { ...inputs, cost, error, label: empty, fillRate: empty, meanStock: cost, baseStock: cost };
      yield { start, length: rows.length, columns };
    }
  }
  const columns = axes.map(({ key }) => ({ name: key, type: 'number', varied: true }));
  const study = { design: 'grid', base: {}, axes, total, columns, regret: false };
  const scan = async (_name, _columns, initial, add) => {
    const state = initial();
    for (const block of blocks()) add(state, block);
    return state;
  };
  return OVERVIEW.make({ sweep: { id: 'id' }, study, rows: total, scan }, null);
}

test('a small grid is kept whole, in ascending order, with its refusals', async () => {
  const overview = await overviewOfGrid([list('a', [3, 9, 1]), steps('b', 20, 10, 2)], (a, b) =>
    a > 5 ? null : a + b,
  );
  const [map] = overview.grid.maps;
  expect(map.axes).toEqual([
    {
      name: 'a',
      binned: false,
      bins: [
        [1, 1],
        [3, 3],
        [9, 9],
      ],
    },
    {
      name: 'b',
      binned: false,
      bins: [
        [10, 10],
        [20, 20],
      ],
    },
  ]);
  expect(map.means.cost).toEqual([11, 21, 13, 23, null, null]);
  expect(map.failed).toEqual([0, 0, 0, 0, 1, 1]);
  expect(overview.grid.curves.map(({ means }) => means.cost)).toEqual([
    [16, 18, null],
    [12, 22],
  ]);
  expect(overview.outputs.cost).toMatchObject({
    mean: 17,
    least: { value: 11, index: 5 },
    most: { value: 23, index: 0 },
  });
  expect(overview.outputs.fillRate).toBeUndefined();
  expect(overview.inputs[0]).toEqual({ name: 'a', least: 1, most: 9, levels: 3 });
  expect(overview.sample.points.map(({ index }) => index)).toEqual([0, 1, 4, 5]);
  expect(overview.costliest.map(({ cost }) => cost)).toEqual([23, 21, 13, 11]);
  expect(overview.refusals).toEqual([{ count: 2, index: 2, message: 'arrivalRate (9) is too high.' }]);
});

test("a large grid is binned, and each bin of a linear cost holds the cost at the bin's middle", async () => {
  const overview = await overviewOfGrid([steps('a', 1, 601, 601), steps('b', 1, 300, 300)], (a, b) => a + 2 * b);
  const [{ axes, means, solved }] = overview.grid.maps;
  const middles = axes.map(({ bins }) => bins.map(([first, last]) => (first + last) / 2));
  expect(axes.map(({ bins, binned }) => [bins.length, binned])).toEqual([
    [55, true],
    [60, true],
  ]);
  expect(means.cost).toEqual(middles[0].flatMap((a) => middles[1].map((b) => expect.closeTo(a + 2 * b))));
  expect(solved.reduce((sum, count) => sum + count)).toBe(601 * 300);
  expect(overview.costliest).toHaveLength(12);
  expect(JSON.stringify(overview).length).toBeLessThan(400_000);
});

test("the sample covers every value of the last key, even when the stride equals that key's period", async () => {
  const { sample } = await overviewOfGrid([steps('a', 1, 2, 2000), steps('b', 0, 9, 10)], (_, b) => b);
  expect([sample.stride, sample.points.length]).toEqual([10, 2000]);
  const counts = Array.from({ length: 10 }, (_, b) => sample.points.filter(({ cost }) => cost === b).length);
  // Binomial with mean 200 and standard deviation 13.
  expect(Math.min(...counts)).toBeGreaterThan(150);
});

test('many keys give a curve each, and maps for the four with the most values', async () => {
  const axes = [2, 6, 1, 3, 5, 4].map((count) => list(`k${count}`, [...Array(count).keys()]));
  const { grid } = await overviewOfGrid(axes, () => 1);
  expect(grid.curves.map(({ axes }) => axes[0].name)).toEqual(['k6', 'k5', 'k4', 'k3', 'k2']);
  expect(grid.maps.map(({ axes }) => axes.map(({ name }) => name).join())).toEqual([
    'k6,k5',
    'k6,k4',
    'k6,k3',
    'k5,k4',
    'k5,k3',
    'k4,k3',
  ]);
});

test('a missing batch leaves its cells empty, and not refused', async () => {
  const { grid, counts } = await overviewOfGrid(
    [list('a', [1, 2, 3]), steps('b', 1, 2, 1000)],
    (a) => a,
    (start) => start !== 1000,
  );
  expect(counts).toEqual({ solved: 2000, failed: 0 });
  expect(grid.curves[1]).toMatchObject({ solved: [1000, 0, 1000], failed: [0, 0, 0], means: { cost: [1, null, 3] } });
});
