import { expect, it } from 'vitest';
import { solve } from '../../lib/queue/solve.js';
import { pairsOf } from '../../lib/schedule/changes/pairs.js';
import { reportChanges } from '../../lib/schedule/changes.js';
import { plant } from '../support/plants/plant.js';
import { bytesOf, steppedServices } from '../support/sweeps/services.js';

const capped = { ...plant, maxCustomers: 4, maxStock: 12 };

/** Runs a schedule on one input and then on another. */
async function twoRuns(input, texts, sweep = { base: capped }) {
  const setup = steppedServices();
  const sweeps = [];
  for (const text of texts) {
    await setup.inputs.put(input, bytesOf(text));
    if (sweeps.length === 0) await setup.schedules.create({ name: 'w', cron: '@weekly', input, sweep });
    await setup.schedules.run('w');
    sweeps.push(...(await setup.work()));
  }
  return { ...setup, before: sweeps[0], after: sweeps[1], run: await setup.schedules.getRun('w', 'latest') };
}

/** A policy's average cost by power iteration on the uniformised chain, straight from the model's table of moves. */
function costOf(s, rates) {
  const total = s.arrivalRate + s.serviceRate + s.maxRate;
  let share = rates.map((row) => row.map(() => 1 / (rates.length * row.length)));
  let cost = 0;
  for (let step = 0; step < 3000; step++) {
    const next = share.map((row) => [...row]);
    cost = 0;
    share.forEach((row, n) => {
      row.forEach((p, i) => {
        const move = (rate, toN, toI) => {
          next[n][i] -= (p * rate) / total;
          next[toN][toI] += (p * rate) / total;
        };
        const admits = i > 0 && n < s.maxCustomers;
        const making = i < s.maxStock ? rates[n][i] : 0;
        if (admits) move(s.arrivalRate, n + 1, i);
        if (n > 0 && i > 0) move(s.serviceRate, n - 1, i - 1);
        if (making > 0) move(making, n, i + 1);
        const waiting = n * (s.waitingCost + (i === 0 ? s.stockoutWaitCost : 0));
        const made = making * (s.unitCost + (i > s.overstockLevel ? s.overstockCost : 0));
        cost += p * (s.holdingCost * i + waiting + made + (admits ? 0 : s.arrivalRate * s.lostSaleCost));
      });
    });
    share = next;
  }
  return cost;
}

it('matches rows by label in any order, and prices the old policy as a second method does', async () => {
  const { run } = await twoRuns('d.csv', [
    'sku,arrivalRate\n007,2\nsame,3\nnudged,3\ngone,1\nspoilt,2\nslower,3.5\n',
    'sku,arrivalRate\nnew,2.5\nslower,3\nspoilt,x\nnudged,3.000001\nsame,3\n007,3.5\n',
  ]);
  const extra = (from, to) => {
    const [old, now] = [from, to].map((arrivalRate) => solve({ ...capped, arrivalRate }));
    return costOf({ ...capped, arrivalRate: to }, old.policy.rates) - now.cost;
  };
  const { counts, items, extraCost, truncated } = run.changes;
  expect([counts, truncated]).toEqual([{ unchanged: 2, moved: 2, added: 1, removed: 1, failed: 1 }, false]);
  expect(items.map(({ kind, label }) => `${kind} ${label}`)).toEqual([
    'moved 007',
    'moved slower',
    'failed spoilt',
    'added new',
    'removed gone',
  ]);
  expect(items[0].extraCost).toBeCloseTo(extra(2, 3.5), 6);
  expect(extraCost).toBeCloseTo(extra(2, 3.5) + extra(3.5, 3), 6);
  expect(items[0].before.thresholds).toEqual(solve({ ...capped, arrivalRate: 2 }).policy.thresholds);
  expect(items[2].reason).toMatch(/line 4/);
});

it('matches a grid by index when its base changes', async () => {
  const bases = [plant, { ...plant, holdingCost: 6 }].map((base) => JSON.stringify(base));
  const { run } = await twoRuns('plant.json', bases, { vary: { arrivalRate: [2, 6, 3] } });
  expect(run.changes.items.map(({ kind, index }) => `${kind} ${index}`)).toEqual(['moved 2', 'moved 0', 'failed 1']);
});

it('follows a single scenario, and says when the old policy has become unstable', async () => {
  const line = { serviceRate: 5, holdingCost: 2, waitingCost: 5, lostSaleCost: 60 };
  // The old policy never runs slower than 1, which is more than the new demand.
  const scenarios = [
    { ...line, arrivalRate: 3, modes: [{ rate: 1 }, { rate: 4 }] },
    { ...line, arrivalRate: 0.8, modes: [{ rate: 0 }, { rate: 1 }, { rate: 4 }] },
  ];
  const { run } = await twoRuns(
    'line.json',
    scenarios.map((scenario) => JSON.stringify(scenario)),
    {},
  );
  expect(run.changes).toMatchObject({ unstable: 1, extraCost: 0, items: [{ unstable: true, extraCost: null }] });
});

it('pairs repeated labels in order, and pairs alike however little memory it has', async () => {
  const { store, before, after } = await twoRuns('d.csv', [
    'sku,arrivalRate\nA,1\nB,2\nA,3\nC,1\nD,x\n',
    'sku,arrivalRate\nD,1\nA,1\nE,2\nA,2\nB,2\n',
  ]);
  for (const bytes of [1, 1e6]) {
    const pairs = [];
    for await (const pair of pairsOf(store, before, after, { maxHeldBytes: bytes }))
      pairs.push(`${pair.before?.index ?? '-'}${pair.after?.index ?? '-'}`);
    expect(pairs.sort()).toEqual(['-0', '-2', '01', '14', '23', '3-']);
  }
});

it('fits an event however much changed, and keeps every change in pages', async () => {
  const table = (rows) => `sku,arrivalRate\n${rows.join('\n')}\n`;
  const rows = (mark, count, rate) => Array.from({ length: count }, (_, k) => `${mark}${k}${'需'.repeat(400)},${rate}`);
  const { run, schedules, events, store, before, after } = await twoRuns(
    'd.csv',
    [
      table([...rows('m', 1000, 2), ...rows('r', 40, 2)]),
      table([
        ...rows('m', 999, 3),
        `m999${'需'.repeat(400)},4`,
        ...rows('a', 40, 2),
        ...rows('f', 40, '需'.repeat(400)),
      ]),
    ],
    { base: { ...plant, maxCustomers: 2, maxStock: 6 }, batchSize: 500 },
  );
  expect(run.changes).toMatchObject({ counts: { moved: 1000, added: 40, removed: 40, failed: 40 }, truncated: true });
  expect(run.changes.items[0].index).toBe(999);
  expect(Buffer.byteLength(JSON.stringify(events.at(-1)))).toBeLessThan(200_000);
  const first = await schedules.changes('w', run.id);
  const second = await schedules.changes('w', run.id, { cursor: first.cursor });
  expect([first.items.length + second.items.length, second.cursor]).toEqual([1120, undefined]);
  expect(first.items[0].label).toBe(`m0${'需'.repeat(400)}`);
  await expect(schedules.changes('w', run.id, { cursor: '2' })).rejects.toMatchObject({ key: 'cursor' });

  const hurried = await reportChanges(
    store,
    { schedule: 'w', id: 'hurried' },
    { before, after },
    { pricingSeconds: 1e-9 },
  );
  expect(hurried).toMatchObject({ counts: { moved: 1000 }, unpriced: 999 });
});

it('matches rows by a column that names them now, and that the earlier run only carried along', async () => {
  const { schedules, inputs, work } = await twoRuns('d.csv', ['Teil,arrivalRate\nP-1,1\nP-2,3\n']);
  await inputs.put('d.csv', bytesOf('Teil,arrivalRate\nP-0,2\nP-1,1\nP-2,3\n'));
  const sweep = { base: capped, labelColumn: 'Teil' };
  await schedules.create({ name: 'w', cron: '@weekly', input: 'd.csv', sweep }, { replace: true });
  await schedules.run('w');
  await work();
  const { counts } = (await schedules.getRun('w', 'latest')).changes;
  expect(counts).toEqual({ added: 1, unchanged: 2, moved: 0, removed: 0, failed: 0 });
});
