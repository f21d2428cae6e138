import { expect, test, vi } from 'vitest';
import { DISCOVERY, discoverQuery } from '../../../lib/runs/decisions/discovery.js';
import { findingOf, lookFor } from '../../../lib/runs/findings/cache.js';
import { steppedJobs } from '../../support/sweeps/findings.js';
import { smallPlant, steppedSweeps, tableSweep } from '../../support/sweeps/stepped-sweeps.js';

const discoverIn = (store, id, query) => findingOf({ store }, DISCOVERY, id, discoverQuery(query));
const { maxCustomers: _, ...openQueue } = smallPlant;
/** Arrivals at 5 or more outrun the counter, so those scenarios fail. */
const spec = {
  base: openQueue,
  vary: { arrivalRate: [1, 2, 3, 3.5, 5, 6], maxRate: [3, 4, 5, 6], holdingCost: [1, 2, 4] },
  batchSize: 10,
};

test('failed scenarios can be marked, and are left out where a result decides', async () => {
  const { store, sweep, rows } = steppedSweeps();
  const { id } = await sweep(spec);
  const failed = await discoverIn(store, id, { where: ['status=failed'] });
  expect(failed).toMatchObject({ scenarios: 72, marked: 24, box: { coverage: 1, density: 1 }, warnings: [] });
  expect(failed.finding).toMatch(/^When arrivalRate is above 4.25, 100% of scenarios fail\./);

  const where = ['fillRate<0.9'];
  const missing = await discoverIn(store, id, { where });
  expect(missing).toMatchObject({ scenarios: 48, marked: (await rows(id, { where })).length });
  expect(missing.warnings[0].message).toMatch(/^24 scenarios are left out, having failed/);
  expect(await rows(id, { where: [...where, ...missing.box.where] })).toHaveLength(missing.box.marked);
});

test("a table's carried columns are searched when they are named", async () => {
  const { store, sweep } = steppedSweeps();
  const lines = Array.from(
    { length: 60 },
    (_, at) => `A${at},${['Acme "A"', 'Bolt', 'Cog'][at % 3]},${at % 3 ? 1 : 3}`,
  );
  const { id } = await sweep(tableSweep(['sku,supplier,arrivalRate', ...lines].join('\n')));
  const { box } = await discoverIn(store, id, { where: ['throughput>2'], inputs: ['Supplier'] });
  expect(box).toMatchObject({ limits: { supplier: { values: ['Acme "A"'] } }, coverage: 1, density: 1 });
  await expect(discoverIn(store, id, { where: ['cost>0'], inputs: ['suplier'] })).rejects.toThrow(
    'inputs: this sweep has no column "suplier". Did you mean supplier?',
  );
});

test('a job that is cut short at every step gives the same answer', async () => {
  const { store, sweep } = steppedSweeps();
  const { id } = await sweep(spec);
  const query = discoverQuery({ where: ['cost>40'] });
  const jobs = steppedJobs();
  await lookFor({ store, jobs }, { ...DISCOVERY, isQuick: () => false }, id, query);
  expect((await jobs.carryOut(store)).length).toBeGreaterThan(8);
  const make = vi.fn();
  const kept = await findingOf({ store }, { ...DISCOVERY, make }, id, query);
  expect(make).not.toHaveBeenCalled();
  expect(kept).toEqual(await findingOf({ store }, { ...DISCOVERY, name: 'again' }, id, query));
});

test('an unfinished sweep gets a warning, and a query without a condition is refused', async () => {
  const { store, begin } = steppedSweeps();
  const { id } = await begin(spec, [0, 1]);
  const { warnings } = await discoverIn(store, id, { where: ['cost>40'] });
  expect(warnings[0].message).toMatch(/^52 of 72 scenarios have no result yet/);
  expect(() => discoverQuery({ where: [] })).toThrow('which scenarios to mark');
});
