import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { plan, today } from '../../lib/index.js';
import { bytesOf } from '../support/sweeps/services.js';

const iso = (...parts: [number, number, number]) => new Date(Date.UTC(...parts)).toISOString().slice(0, 10);
const series = (length, dateAt) => Array.from({ length }, (_, at) => dateAt(at));
/** Each log ends with 2026, and has the items of a step at 10 a working day. */
const STEPS = {
  day: [series(182, (at) => iso(2026, 6, 4 + at)).filter((date) => new Date(date).getUTCDay() % 6), 10],
  week: [series(52, (at) => iso(2026, 0, 5 + 7 * at)), 50],
  month: [series(24, (at) => iso(2025, at, 1)), 217],
} as const;
const ITEMS = `SKU,leadTime,leadTimeSd,reviewEvery,minOrder,multiple,maxStock,backorders,waitingCost,line,maxRate,setupTime,setupCost
now,0,,,,,,,,,,,0
near,10,,,,,,,,,,,20
odd,21.5,,,,,,,,,,,0
far,43,,10,100,25,,,,,,,20
unsure,20,12,,,,,,,,,,0
owed,7,,,,,,true,0.2,,,,20
room,10,,,,,600,,,,,,20
own,,,,,,,,,,50,2,20
ownRoom,,,,,,600,,,,50,2,100
lots,4.5,,,50,10,600,,,,60,1,20
A,,,,,,,,,P,200,0.5,20
B,,,,,,,,,P,200,0.5,20
C,,,,,,600,,,P,200,0.5,20
D,3,,,,,,,,Q,30,0.25,5
E,,,,,,,true,0.2,Q,30,0.25,5
V,4,,,,,,,,V,26,0.5,50
W,9,,,20,10,,,,V,26,0.5,50`;
const LABELS = ITEMS.split('\n')
  .slice(1)
  .map((row) => row.split(',')[0]);

describe.each(['day', 'week', 'month'] as const)('with a log by the %s', async (step) => {
  const [dates, size] = STEPS[step];
  const totals = dates.map((_, at) => size + Math.round(Math.sqrt(size) * [1, -1, 0, -1, 1, 0, 0][at % 7]));
  const log = [`SKU,${dates}`, ...LABELS.map((label) => `${label},${totals}`)].join('\n');
  const made = await plan(bytesOf(log), { items: bytesOf(ITEMS), base: { holdingCost: 0.01, minFillRate: 0.95 } });
  const ask = async (stock, open: string[] = [], date = '2027-01-04') => {
    const rows = Object.entries(stock).join('\n');
    const files = {
      stock: bytesOf(`SKU,onHand\n${rows}`),
      open: open.length > 0 ? bytesOf(`SKU,quantity,due\n${open.join('\n')}`) : undefined,
    };
    return (await today(made, { ...files, date })).actions;
  };
  const asOpen = ({ label, quantity, due }) => `${label},${quantity},${due}`;

  test('orders that have been placed are not asked for again', async () => {
    expect(made.counts.failed).toBe(0);
    const stocks = fc.record(Object.fromEntries(LABELS.map((label) => [label, fc.oneof(fc.nat(60), fc.nat(500))])));
    const others = fc.array(
      fc.tuple(fc.constantFrom(...LABELS), fc.integer({ min: 1, max: 500 }), fc.integer({ min: -5, max: 150 })),
    );
    let placed = 0;
    const property = fc.asyncProperty(stocks, others, fc.nat(90), async (stock, other, day) => {
      const date = iso(2027, 0, 1 + day);
      const open = other.map(([label, quantity, after]) => `${label},${quantity},${iso(2027, 0, 1 + day + after)}`);
      const first = await ask(stock, open, date);
      const again = await ask(stock, [...open, ...first.map(asOpen)], date);
      placed += first.length;
      expect(again.filter(({ label }) => first.some((action) => action.label === label)).map(asOpen)).toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
    expect(placed).toBeGreaterThan(300);
  });

  test('an order counts if it is due no later than a new one, on whichever day of the month', async () => {
    // Ten working days after 19 January, and 22 after 1 February.
    expect(await ask({ near: 60 }, ['near,900,2027-02-02'], '2027-01-19')).toEqual([]);
    expect(await ask({ odd: 60 }, ['odd,900,2027-03-03'], '2027-02-01')).toEqual([]);
    expect(await ask({ now: 0 }, ['now,900,2026-12-30'])).toEqual([]);
    expect(await ask({ near: 60 }, ['near,900,2027-06-01'], '2027-01-19')).toEqual([
      expect.objectContaining({ due: '2027-02-02' }),
    ]);
  });

  test('a distant run leaves its line free', async () => {
    const [stock, lots] = [{ A: 900, B: 0, C: 0 }, (actions) => actions.map(asOpen)];
    const free = lots(await ask(stock));
    expect(free).not.toEqual([]);
    expect(lots(await ask(stock, ['A,100,2027-06-15']))).toEqual(free);
  });

  test('a run that is under way holds its line, and so does one that must follow it', async () => {
    // 7,900 take 40 working days, and are due in 35; or in 41, after a run of one day.
    expect(await ask({ A: 0, B: 0 }, ['A,7900,2027-02-22'])).toEqual([]);
    expect(await ask({ A: 0, B: 0 }, ['A,100,2027-01-05', 'A,7900,2027-03-02'])).toEqual([]);
  });

  test.each(['room', 'ownRoom', 'C', 'lots'])(
    '%s is not left empty for a distant order that fills its room',
    async (label) => {
      const [{ quantity }] = await ask({ [label]: 0 });
      expect(await ask({ [label]: 0 }, [`${label},600,2027-09-01`])).toMatchObject([{ label, quantity }]);
    },
  );

  test('nor for one that is too large for its room anyway', async () => {
    expect(await ask({ room: 0 }, ['room,5000,2027-09-01'])).toMatchObject([{ label: 'room' }]);
  });

  test('an item on its own line waits only for a run that starts soon', async () => {
    const { max } = made.items[LABELS.indexOf('own')];
    expect(await ask({ own: 0 }, ['own,200,2027-06-01'])).toMatchObject([{ quantity: max }]);
    // Two days of set-up and four of making.
    expect(await ask({ own: 0 }, ['own,200,2027-01-13'])).toEqual([]);
  });

  if (step !== 'day') return;

  test('a lot ends before an open run must start', async () => {
    // The run takes 10 days and is due in 15, which leaves half a day of set-up and 4.5 of making at 26.
    expect(await ask({ V: 0, W: 900 }, ['W,247,2027-02-05'])).toMatchObject([{ label: 'V', quantity: 117 }]);
  });

  test.each([
    ['room', '2027-02-01', 100],
    ['ownRoom', '2027-02-15', 280],
    ['C', '2027-02-01', 190],
  ])('%s gets no more than will be sold before a distant order fills its room', async (label, due, most) => {
    // The order is due in 20, 30 or 20 working days, and the new stock comes in 10, 2 or 1. Demand is 10 a day.
    const [{ quantity }] = await ask({ [label]: 0 }, [`${label},600,${due}`]);
    expect(quantity).toBeGreaterThan(most / 2);
    expect(quantity).toBeLessThan(most);
  });
});
