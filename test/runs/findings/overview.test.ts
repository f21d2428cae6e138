import { expect, test } from 'vitest';
import { findingKey, resultsFolder } from '../../../lib/runs/storage/layout.js';
import { overviewOf } from '../../support/sweeps/findings.js';
import { smallSweep, steppedSweeps, tableSweep } from '../../support/sweeps/stepped-sweeps.js';

test("an unfinished sweep's overview covers the rows so far, and is not kept", async () => {
  const { store, begin, complete, rows } = steppedSweeps();
  const { id } = await begin(smallSweep, [0, 2]);
  expect((await overviewOf(store, id)).sample.points.map(({ index }) => index)).toEqual([0, 1, 2, 6, 7, 8]);
  await complete();
  const [map] = (await overviewOf(store, id)).grid.maps;
  expect(map.axes.map(({ name }) => name)).toEqual(['holdingCost', 'arrivalRate']);
  const byHoldingCost = (await rows(id)).sort((a, b) => a.holdingCost - b.holdingCost);
  expect(map.means.cost).toEqual(byHoldingCost.map(({ cost }) => expect.closeTo(cost, 3)));
});

test("a finished sweep's overview is cached, and a damaged cache is made again", async () => {
  const { store, sweep } = steppedSweeps();
  const { id } = await sweep();
  const overview = await overviewOf(store, id);
  await store.files.put(findingKey(id, 'overview'), Buffer.from('{"formatVer'));
  expect(await overviewOf(store, id)).toEqual(overview);
  await store.files.deleteAll(resultsFolder(id));
  expect(await overviewOf(store, id)).toEqual(overview);
});

test("a table's overview has its file, its labels and the range of its cells", async () => {
  const { store, sweep } = steppedSweeps();
  const { id } = await sweep(tableSweep('sku,holdingCost\n007,1\nbolt,9\nnut,lots\n'));
  expect(await overviewOf(store, id)).toMatchObject({
    tableFile: 'items.csv',
    counts: { solved: 2, failed: 1 },
    inputs: [{ name: 'holdingCost', least: 1, most: 9 }],
    costliest: [{ label: 'bolt' }, { label: '007' }],
  });
});
