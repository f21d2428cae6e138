import { describe, expect, it } from 'vitest';
import { arrivalCvOf } from '../../lib/demand/fitting/dispersion.js';
import { wholeSizes } from '../../lib/demand/fitting/sizes.js';
import { randomStream } from '../../scripts/order-log.js';
import { codesOf, fitText, madeUp } from '../support/inputs/order-logs.js';

const fitMadeUp = (recipe, options) => fitText(madeUp(recipe), options);
const many = (count, item) => Array.from({ length: count }, (_, at) => ({ sku: `S${at}`, ...item }));
const shareNoted = (items, ...codes) =>
  items.filter(({ notes }) => notes.some(({ code }) => codes.includes(code))).length / items.length;
const weekdaysFrom = (from, to) => {
  let count = 0;
  for (let time = Date.parse(from); time <= Date.parse(to); time += 86_400_000)
    count += new Date(time).getUTCDay() % 6 ? 1 : 0;
  return count;
};

describe('the calendar', () => {
  it('closes the weekly day of rest, holidays and a shutdown in a busy log', async () => {
    const holidays = ['2026-02-02', ...Array.from({ length: 14 }, (_, at) => `2026-03-${10 + at}`)];
    const { log, calendar } = await fitMadeUp({
      items: [{ sku: 'A', rate: 20 }],
      days: 140,
      closedWeekdays: [5],
      holidays,
    });
    expect(calendar.weekdays).toEqual(['mon', 'tue', 'wed', 'thu', 'sat', 'sun']);
    expect(log.days).toBe(120 - 1 - 12);
  });

  it.each([0.05, 0.2, 1, 3])('keeps the quiet weekdays of a lone seller with %s orders a day', async (rate) => {
    for (const seed of [1, 2, 3, 4, 5]) {
      const { log } = await fitMadeUp({ items: [{ sku: 'A', rate }], seed });
      expect(log.days).toBe(weekdaysFrom(log.from, log.to));
    }
  });

  it('does not take a customer who orders on Mondays for a week of one day', async () => {
    const lines = [
      'Date,Qty,Order',
      ...Array.from(
        { length: 51 },
        (_, week) => `${new Date(Date.UTC(2027, 0, 4 + 7 * week)).toISOString()},5,${week}`,
      ),
    ];
    expect(await fitText(lines)).toMatchObject({ log: { days: 251 }, warnings: [{ code: 'assumed-week' }] });
    expect((await fitText(lines, { workingDays: 'mon-sun' })).log.days).toBe(351);
  });
});

describe('notes', () => {
  it.each([0.2, 3])('are rare on steady Poisson demand of %s orders a day, whose CV is 1', async (rate) => {
    const { items } = await fitMadeUp({ items: many(rate < 1 ? 300 : 60, { rate, sizes: [1, 1, 2, 6, 24] }) });
    expect(shareNoted(items, 'trend', 'season', 'no-recent-sales', 'launched')).toBeLessThan(0.04);
    expect(items.filter(({ arrivalCv }) => arrivalCv !== 1).length / items.length).toBeLessThan(0.03);
  });

  it.each([
    ['trend', (progress) => 1 + 1.5 * progress],
    ['trend', (progress) => (progress < 0.2 ? 5 : 1)],
    ['season', (progress) => 2 - 1.3 * Math.cos(2 * Math.PI * progress)],
    ['no-recent-sales', (progress) => (progress < 0.9 ? 1 : 0)],
    ['few-orders', 0.05],
  ])('find a case of %s', async (code, rate) => {
    const { items } = await fitMadeUp({ items: [...many(20, { rate }), { sku: 'Z', rate: 3 }] });
    expect(shareNoted(items.slice(0, -1), code)).toBeGreaterThanOrEqual(0.9);
  });

  it('name one order that dominates', async () => {
    const { items } = await fitText([...madeUp({ items: [{ sku: 'A', rate: 1 }] }), '1,2026-06-01,K,A,,400,1']);
    expect(codesOf(items[0].notes)).toEqual(['dominant-order']);
  });
});

it('averages a launched item over the days since its launch', async () => {
  const { items, log } = await fitMadeUp({
    items: [
      { sku: 'A', rate: 2 },
      { sku: 'B', rate: (progress) => (progress < 0.5 ? 0 : 2) },
    ],
  });
  expect(items[0].days).toBe(log.days);
  expect(items[1].arrivalRate).toBe(items[1].orders / weekdaysFrom(items[1].firstSale, log.to));
  expect(codesOf(items[1].notes)).toEqual(['launched']);
});

it.each([
  [0.5, 8, (random) => -Math.log(random() * random() * random() * random()) / 4],
  [0.5, 0.7, (random) => -Math.log(random() * random() * random() * random()) / 4],
  // With chance 0.6 the next order comes at once: the squared CV is 2 / 0.4 - 1.
  [2, 8, (random) => (random() < 0.6 ? 0 : -Math.log(random()) / 0.4)],
  [2, 0.7, (random) => (random() < 0.6 ? 0 : -Math.log(random()) / 0.4)],
])('finds a CV of %s from counts of %s orders a day', (cv, rate, gap) => {
  const [random, daily] = [randomStream(2), new Float64Array(1500)];
  for (let time = 0; time < daily.length; time += gap(random) / rate) daily[Math.floor(time)]++;
  expect(
    Math.abs(
      arrivalCvOf(
        daily,
        daily.map((_, at) => at % 5),
        5,
      ) /
        cv -
        1,
    ),
  ).toBeLessThan(0.15);
});

it('takes neither a weekly rhythm nor a trend for bursts', async () => {
  const rate = (progress) => (4 + 12 * progress) * (Math.round(progress * 364) % 7 === 0 ? 1.6 : 1);
  expect((await fitMadeUp({ items: [{ sku: 'A', rate }] })).items[0].arrivalCv).toBe(1);
});

it('merges many sizes, keeping the orders, the items and the largest', () => {
  const quantities = new Map(Array.from({ length: 5000 }, (_, at) => [at + 1, 2]));
  const sizes = wholeSizes(quantities);
  expect(sizes.length).toBeLessThanOrEqual(200);
  expect(sizes.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(10_000, 6);
  expect(sizes.reduce((sum, { size, share }) => sum + size * share, 0)).toBeCloseTo(5000 * 5001, 3);
  expect(sizes.slice(-2)).toEqual([
    { size: 4999, share: 2 },
    { size: 5000, share: 2 },
  ]);
});

it('keeps the demand of fractional quantities', async () => {
  const [item] = (await fitText(['Date,Qty', '2027-01-13,0.25', '2027-01-13,2.5'])).items;
  expect(item.arrivalRate * item.orderSizes.reduce((sum, { size, share }) => sum + size * share, 0)).toBeCloseTo(
    2.75,
    12,
  );
  expect(codesOf(item.notes)).toContain('fractions');
});

it('a weekday with only a stray order now and then is not worked', async () => {
  const days = Array.from({ length: 140 }, (_, at) => new Date(Date.UTC(2027, 0, 4 + at)));
  const ordersOn = (day, at) => (day.getUTCDay() !== 5 ? 20 : at % 21 === 4 ? 1 : 0);
  const lines = days.flatMap((day, at) => Array(ordersOn(day, at)).fill(`${day.toISOString().slice(0, 10)},A,1`));
  const { calendar, log } = await fitText(['date,sku,qty', ...lines]);
  expect([calendar.weekdays.includes('fri'), log.days]).toEqual([false, 127]);
});
