import { expect, it } from 'vitest';
import { rulesToWrite } from '../../../lib/schedule/weekly/changed-rules.js';
import { BOUGHT, varying, weeklyPlan } from './plans.js';

const steady = (_, day) => ({ A: varying(day), B: varying(day, 2) });
const levels = (rules) => rules.map(({ min, max }) => [min, max]);

/** A is planned from each of these tables in turn, and B never changes. */
async function through(header, rows, settings = {}) {
  const table = (row) => `SKU,${header}\nA,${row}\nB,${rows[0]}\n`;
  const files = { 'items.csv': table(rows[0]) };
  const setup = await weeklyPlan(steady, { files, ...settings, sweep: { table: 'items.csv', ...settings.sweep } });
  const runs = [];
  for (const row of rows) {
    await setup.put('items.csv', table(row));
    runs.push(await setup.run(0));
  }
  return { ...setup, runs, whys: runs.slice(1).map(({ changes }) => changes.items[0]?.why ?? 'kept') };
}

// A lot that is right for a set-up cost k times lower costs (√k + 1/√k)/2 as much: 0.4% more at 1.2, and 25% at 4.
it('keeps a rule through small drifts, until together they are worth a change', async () => {
  const costs = Array.from({ length: 9 }, (_, at) => (20 * 1.2 ** at).toFixed(1));
  const { whys, runs, schedules, plans, latest } = await through('setupCost', costs);
  const moved = whys.indexOf('saving') + 1;
  expect(whys.slice(0, 2)).toEqual(['kept', 'kept']);
  expect(moved).toBeGreaterThan(2);
  const inForce = async (at) => levels((await schedules.rules('w', { run: runs[at].id })).rules);
  const planned = async (at) => levels((await plans.items(runs[at].sweepId)).items);
  expect(await inForce(moved - 1)).toEqual(await planned(0));
  expect(await inForce(moved - 1)).not.toEqual(await planned(moved - 1));
  expect(runs[moved - 1].rules).toMatchObject({ changed: 0, kept: 1 });
  expect(await inForce(moved)).toEqual(await planned(moved));
  const now = await schedules.rules('w');
  expect(rulesToWrite(now, { since: runs[0].id })).toMatchObject([{ label: 'A' }]);
  expect(await latest('rules.csv')).toContain(`A,${now.rules[0].min},${now.rules[0].max},`);
});

it.each([
  [0, 'saving'],
  ['0.01%', 'saving'],
  [1000, 'kept'],
])('takes a least saving of %s', async (minSaving, why) => {
  const { whys, latest } = await through('setupCost', [20, 30], { minSaving });
  expect(whys).toEqual([why]);
  expect((await latest('changes.csv')).trim().split('\n')).toHaveLength(why === 'kept' ? 1 : 2);
});

it.each([
  ['minFillRate', [0.8, 0.99], 'target'],
  ['multiple', [1, 12], 'terms'],
  ['supplier', ['Old', 'New'], 'terms'],
  ['maxStock', [1000, 90], 'terms'],
  ['discontinued', [false, true], 'terms'],
])('never keeps a rule that a new %s rules out', async (header, rows, why) => {
  const sweep = header === 'minFillRate' ? { base: { ...BOUGHT, unitCost: 0, lostSaleCost: 0 } } : {};
  expect((await through(header, rows, { minSaving: 1e9, sweep })).whys).toEqual([why]);
});

it('leaves every item of a shared line near its target, under the mix of old and new rules', async () => {
  const base = { line: 'L', maxRate: 45, setupTime: 0.5, holdingCost: 0.02, setupCost: 5 };
  const { runs, schedules } = await through('minFillRate', [0.9, 0.99], { minSaving: 1e9, sweep: { base } });
  expect(runs[1].changes.items).toContainEqual(expect.objectContaining({ label: 'A', why: 'target' }));
  const [a, b] = (await schedules.rules('w')).rules;
  expect(a.fillRate).toBeGreaterThan(0.987);
  expect(b.fillRate).toBeGreaterThan(0.889);
});

it('goes on from the rules in force when the last sweep is deleted', async () => {
  const { runs, sweeps, put, run } = await through('setupCost', [20]);
  await sweeps.delete(runs[0].sweepId);
  await put('items.csv', 'SKU,setupCost\nA,24\n');
  expect(await run(0)).toMatchObject({ rules: { total: 1, kept: 1 }, changes: { counts: { removed: 1 } } });
});

it("writes all of a changed item's locations for ERPNext, whose import deletes the others", () => {
  const rule = (label, location, since) => ({ label, location, since, min: 1, max: 2 });
  const inForce = { run: 'b', rules: [rule('A', 'N', 'b'), rule('A', 'S', 'a'), rule('B', 'N', 'a')] };
  const count = (format) => rulesToWrite(inForce, { changes: true, format }).length;
  expect([count('odoo'), count('erpnext')]).toEqual([1, 2]);
  expect(() => rulesToWrite(inForce, { changes: true, warehouse: 'One' })).toThrow('several locations');
});
