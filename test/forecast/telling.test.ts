// Each item is drawn from a known rate, beside steady ones.
import { describe, expect, test } from 'vitest';
import { forecastCatalogue, openForecast } from '../../lib/forecast/forecast.js';
import { Random } from '../../lib/math/random.js';
import { codesOf, fitText } from '../support/inputs/order-logs.js';

const DAY = 86_400_000;
/** A Monday, and the day after the log. */
const ORIGIN = Date.UTC(2027, 1, 1);
const monthOf = (time) => new Date(time).getUTCMonth() + 1;
const isSummer = (time) => monthOf(time) >= 5 && monthOf(time) <= 8;
const iso = (time) => new Date(time).toISOString().slice(0, 10);
const STEP_OF = {
  day: iso,
  week: (time) => iso(time - DAY * ((new Date(time).getUTCDay() + 6) % 7)),
  month: (time) => iso(time).slice(0, 7),
};

/** `rateAt` gives the items a working day. */
async function forecastOf(rateAt, step, weeks) {
  const random = new Random(7);
  const rates = [rateAt, () => 3, () => 8, () => 5];
  const totals = new Map();
  for (let time = ORIGIN - 7 * weeks * DAY; time < ORIGIN; time += DAY) {
    if (new Date(time).getUTCDay() % 6 === 0) continue;
    const sums = totals.get(STEP_OF[step](time)) ?? rates.map(() => 0);
    totals.set(
      STEP_OF[step](time),
      sums.map((sum, at) => sum + random.poisson(rates[at](time))),
    );
  }
  const fit = await fitText(['Date,A,B,C,D', ...[...totals].map(String)]);
  const { shared, items } = forecastCatalogue(fit);
  return { forecast: openForecast(items[0].own, shared), notes: codesOf(items[0].notes) };
}

const spreadOf = ({ mean, variance }) => Math.sqrt(variance) / mean;

describe.each(['day', 'week', 'month'])('in a log by the %s', (step) => {
  const year = { day: 261, week: 52, month: 12 }[step];

  test.each([104, 156])('a summer item sells its summer again, after %i weeks', async (weeks) => {
    const { forecast, notes } = await forecastOf((time) => (isSummer(time) ? 20 : 0), step, weeks);
    // May to August 2027 have 87 working days.
    expect(Math.abs(forecast.total(0, year).mean / (87 * 20) - 1)).toBeLessThan(0.08);
    expect(spreadOf(forecast.total(0, year))).toBeLessThan(0.15);
    expect(forecast.rate).toBeLessThan(0.2);
    expect(notes).not.toContain('out-of-stock');
  });

  test.each([
    [10, 20],
    [30, 3],
  ])('a shift from %i to %i is followed all the way', async (before, after) => {
    const { forecast } = await forecastOf((time) => (time < Date.UTC(2026, 10, 1) ? before : after), step, 104);
    expect(Math.abs(forecast.rate / after - 1)).toBeLessThan(0.2);
    expect(spreadOf(forecast.total(0, year / 12))).toBeLessThan(0.5);
  });

  test("a season that grows each year is forecast at the last one's level, with room for more", async () => {
    const rateAt = (time) => (isSummer(time) ? 6 * 1.5 ** (new Date(time).getUTCFullYear() - 2024) : 0);
    const { forecast } = await forecastOf(rateAt, step, 156);
    const total = forecast.total(0, year);
    expect(Math.abs(total.mean / (87 * 13.5) - 1)).toBeLessThan(0.15);
    expect(total.quantile(0.95)).toBeGreaterThan(87 * 13.5 * 1.5);
  });

  test('a peak in December alone is expected in full', async () => {
    const { forecast } = await forecastOf((time) => (monthOf(time) === 12 ? 30 : 6), step, 156);
    // December 2027 has 23 working days, and the rest of the year 238.
    const peak = Math.max(...Array.from({ length: year }, (_, at) => forecast.mean(at))) / forecast.stepDays;
    expect(peak).toBeGreaterThan(25);
    expect(Math.abs(forecast.total(0, year).mean / (23 * 30 + 238 * 6) - 1)).toBeLessThan(0.1);
  });

  test('a one-off order is left out, with a note', async () => {
    const { forecast, notes } = await forecastOf((time) => (time === Date.UTC(2025, 5, 11) ? 5000 : 5), step, 104);
    expect(Math.abs(forecast.rate / 5 - 1)).toBeLessThan(0.1);
    expect(forecast.orders().orderSizes.at(-1).size).toBeLessThan(30);
    expect(notes).toContain('one-off');
  });
});

test('a shift that was undone a month ago is not kept', async () => {
  const rateAt = (time) => (time >= ORIGIN - 180 * DAY && time < ORIGIN - 28 * DAY ? 30 : 10);
  expect((await forecastOf(rateAt, 'week', 104)).forecast.rate).toBeLessThan(20);
});

test("an item's first off-season is no stock-out, so its second season ends too", async () => {
  const { forecast, notes } = await forecastOf((time) => ([11, 12, 1].includes(monthOf(time)) ? 20 : 0), 'day', 74);
  expect(notes).not.toContain('out-of-stock');
  expect(forecast.total(20, 130).mean).toBeLessThan(60);
});

test('a one-off does not hide a shift', async () => {
  const rateAt = (time) => (time === Date.UTC(2025, 5, 11) ? 5000 : time < Date.UTC(2026, 10, 1) ? 10 : 20);
  expect(Math.abs((await forecastOf(rateAt, 'day', 104)).forecast.rate / 20 - 1)).toBeLessThan(0.1);
});

test('any totals give a forecast of numbers', async () => {
  const random = new Random(5);
  const shapes = [
    () => 0,
    () => 1,
    () => 40,
    () => random.poisson(0.2) * 50,
    () => 9000 * Number(random.unit() < 0.02),
  ];
  const rows = Array.from({ length: 400 }, (_, item) => {
    const [on, off, later] = [0, 1, 2].map(() => shapes[Math.floor(random.unit() * shapes.length)]);
    const [start, length, shift] = [52, 30, 200].map((most) => Math.floor(random.unit() * most));
    const totalIn = (week) => (week > shift ? later() : 0) + ((week + start) % 52 < length ? on() : off());
    return [`P${item}`, ...Array.from({ length: 130 }, (_, week) => totalIn(week))];
  });
  const dates = rows[0].slice(1).map((_, week) => iso(ORIGIN + 7 * week * DAY));
  const { shared, items } = forecastCatalogue(await fitText([['SKU', ...dates], ...rows].map(String)));
  const totals = items.map(({ own }) => openForecast(JSON.parse(JSON.stringify(own)), shared).total(0, 52));
  expect(totals.filter(({ mean, variance }) => !(mean >= 0 && variance >= 0 && variance < Infinity))).toEqual([]);
  expect(JSON.stringify(items.map(({ own }) => own))).not.toContain('null');
});

test('a promotion of two weeks is no shift', async () => {
  const { forecast } = await forecastOf((time) => (time < ORIGIN - 14 * DAY ? 10 : 30), 'day', 104);
  expect(forecast.rate).toBeLessThan(20);
});

test('large orders that came twice are expected again', async () => {
  const large = [Date.UTC(2025, 5, 11), Date.UTC(2026, 2, 11)];
  const { forecast } = await forecastOf((time) => (large.includes(time) ? 5000 : 5), 'day', 104);
  expect(forecast.orders().orderSizes.at(-1).size).toBeGreaterThan(4000);
});
