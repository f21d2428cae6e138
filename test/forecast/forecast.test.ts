import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { forecastCatalogue, openForecast } from '../../lib/forecast/forecast.js';
import { Random } from '../../lib/math/random.js';
import { meanOf } from '../../lib/math/sums.js';
import { codesOf, fitText } from '../support/inputs/order-logs.js';

const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));

/** Each series has a total for each step, which is `days` days from the last. They start on a Monday. */
async function forecastOf(series, days = 7) {
  const dates = series[0].map((_, step) => new Date(Date.UTC(2021, 0, 4 + days * step)).toISOString().slice(0, 10));
  const rows = series.map((totals, at) => [`P${String(at).padStart(3, '0')}`, ...totals]);
  return opened(await fitText([['SKU', ...dates], ...rows].map(String)));
}

function opened(fit) {
  const { shared, items, ...said } = JSON.parse(JSON.stringify(forecastCatalogue(fit)));
  const used = said.scores.find(({ isUsed }) => isUsed)?.kind;
  return { ...said, used, items, forecasts: items.map(({ own }) => openForecast(own, shared)) };
}

describe('steady demand', () => {
  test('stays Poisson, with no season, no weekdays and no drift', async () => {
    const random = new Random(1);
    const { forecasts, used } = await forecastOf(
      many(16, () => many(1200, () => random.poisson(5))),
      1,
    );
    expect(used).toBe('steady');
    for (const forecast of forecasts) {
      const { mean, variance } = forecast.total(0, 5);
      expect(Math.abs(mean - 25)).toBeLessThan(1);
      expect(variance / mean).toBeLessThan(1.01);
      expect(variance / mean).toBeGreaterThanOrEqual(1);
      expect(new Set(many(365, (step) => forecast.mean(step))).size).toBe(1);
    }
  });

  test('that never varies is forecast to the item', async () => {
    const [forecast] = (await forecastOf([many(100, () => 10)], 1)).forecasts;
    expect([0.01, 0.99].map((probability) => forecast.total(0, 30).quantile(probability))).toEqual([300, 300]);
  });
});

describe('a pattern', () => {
  test('over the week is found, from the day after the log', async () => {
    const random = new Random(2);
    const week = [6, 6, 6, 6, 12, 24, 10];
    const { forecasts } = await forecastOf(
      many(5, () => many(7 * 30 + 3, (day) => random.poisson(week[day % 7]))),
      1,
    );
    for (let step = 0; step < 7; step++)
      expect(Math.abs(forecasts[0].mean(step) / week[(step + 3) % 7] - 1)).toBeLessThan(0.15);
  });

  test('over the year is pooled, so that an item too slow to show it gets it too', async () => {
    const random = new Random(3);
    const season = (week) => 1 + 0.6 * Math.sin((2 * Math.PI * week) / 52.18);
    const series = many(60, (at) => many(156, (week) => random.poisson((at === 0 ? 0.5 : 4) * season(week))));
    const { forecasts, warnings } = await forecastOf(series);
    expect(Math.abs(forecasts[0].mean(13) / forecasts[0].mean(39) / (season(169) / season(195)) - 1)).toBeLessThan(
      0.25,
    );
    expect(Math.abs(meanOf(forecasts.slice(1).map((forecast) => forecast.mean(13))) / 6.4 - 1)).toBeLessThan(0.08);
    expect(warnings).toEqual([]);
  });

  test('is not made of two large orders that fell a year apart', async () => {
    const random = new Random(11);
    const lumpy = many(200, () => many(110, () => (random.unit() < 0.04 ? 20 + random.poisson(80) : 0)));
    const twice = many(110, (week) => (week === 7 || week === 59 ? 100 : 0));
    const { forecasts } = await forecastOf([twice, ...lumpy]);
    expect(forecasts.filter(({ season }) => season)).toEqual([]);
  });

  test('of selling only in winter is neither a stock-out nor an end', async () => {
    const random = new Random(4);
    const { forecasts, items } = await forecastOf([many(146, (week) => (week % 52 < 14 ? random.poisson(40) : 0))]);
    expect(codesOf(items[0].notes)).not.toContain('out-of-stock');
    expect(forecasts[0].mean(0)).toBeLessThan(5);
    expect(Math.abs(forecasts[0].mean(17) / 40 - 1)).toBeLessThan(0.25);
  });
});

describe('a silence', () => {
  test('between times of steady selling is missing, and not zero', async () => {
    const random = new Random(5);
    const { forecasts, items, warnings } = await forecastOf([
      many(50, (week) => (week >= 20 && week < 32 ? 0 : random.poisson(30))),
    ]);
    expect(Math.abs(forecasts[0].mean(0) - 30)).toBeLessThan(2.5);
    expect(forecasts[0].outOfStock).toEqual([[20, 32]]);
    expect(codesOf(items[0].notes)).toContain('out-of-stock');
    expect(codesOf(warnings)).toEqual(['guessed-stock-outs', 'short-history']);
  });

  test.each(['dead-item.csv', 'zero-tail.csv'])('to the end of %s means no more demand', async (name) => {
    const { forecasts, items } = opened(
      await fitText(readFileSync(new URL(`../fixtures/logs/${name}`, import.meta.url), 'utf8')),
    );
    expect(forecasts.at(-1).rate).toBe(0);
    expect(codesOf(items.at(-1).notes)).toContain('stopped-selling');
  });

  test('of years after a single order means none either', async () => {
    const { forecasts } = await forecastOf([many(148, (week) => (week === 20 ? 70_000 : 0)), many(148, () => 3)]);
    expect(forecasts.map(({ rate }) => rate > 0)).toEqual([false, true]);
  });

  test('is not the end where other items came back from theirs', async () => {
    const pausing = (from) => many(55, (week) => (week >= from && week < from + 12 ? 0 : 8));
    expect((await forecastOf([45, 10, 15, 20, 25].map(pausing))).forecasts[0].rate).toBeGreaterThan(0);
    expect((await forecastOf([45, 99, 99, 99, 99].map(pausing))).forecasts[0].rate).toBe(0);
  });
});

describe('demand whose level wanders', async () => {
  const random = new Random(6);
  const series = many(300, () => {
    let level = 20 * Math.exp(random.normal() / 2);
    return many(54, () => {
      level *= Math.exp(0.12 * random.normal() - 0.0072);
      return random.poisson(level);
    });
  });
  const { forecasts, scores, used } = await forecastOf(series.map((totals) => totals.slice(0, 50)));

  test('is learnt, and beats every naive kind', () => {
    expect(used).toBe('learnt');
    expect(scores.map(({ kind }) => kind)).toEqual(['learnt', 'steady', 'smoothed', 'moving-average', 'naive']);
    expect(scores[0].deviance).toBe(Math.min(...scores.map(({ deviance }) => deviance)));
  });

  test('has bands that hold what then came', () => {
    const real = series.map((totals) => 4 * meanOf(totals.slice(50)));
    for (const probability of [0.1, 0.5, 0.9]) {
      const below = meanOf(
        forecasts.map((forecast, at) => Number(real[at] <= forecast.total(0, 4).quantile(probability))),
      );
      expect(Math.abs(below - probability)).toBeLessThan(0.07);
    }
  });

  test('has sample paths with the moments of its totals', () => {
    const paths = forecasts[0].paths(4000, 8, 1);
    const totals = many(4000, (path) => 8 * meanOf(paths.subarray(8 * path, 8 * path + 8)));
    const { mean, variance } = forecasts[0].total(0, 8);
    expect(Math.abs(meanOf(totals) / mean - 1)).toBeLessThan(0.02);
    expect(Math.abs(meanOf(totals.map((total) => (total - mean) ** 2)) / variance - 1)).toBeLessThan(0.15);
  });

  test("takes the planner's own level", () => {
    const own = forecasts[0].atRate(7);
    expect(own.rate).toBeCloseTo(7, 9);
    expect(own.mean(9) / own.mean(0)).toBeCloseTo(forecasts[0].mean(9) / forecasts[0].mean(0), 9);
  });
});

test('slow items that fade are forecast below their mean, and those that rise above it', async () => {
  const random = new Random(12);
  const rate = (item, week) => (item % 2 === 0 ? 0.02 + 0.003 * week : 0.32 - 0.003 * week) / 2;
  const series = many(200, (item) => many(100, (week) => 10 * random.poisson(rate(item, week))));
  const { forecasts, used } = await forecastOf(series);
  const overMean = (kind) =>
    meanOf(forecasts.flatMap((forecast, item) => (item % 2 === kind ? forecast.mean(0) : []))) /
    meanOf(series.flatMap((totals, item) => (item % 2 === kind ? totals : [])));
  expect(used).not.toBe('steady');
  expect(overMean(0)).toBeGreaterThan(1.15);
  expect(overMean(1)).toBeLessThan(0.9);
});

test('a steady best seller does not get the spread of the items round it that come and go', async () => {
  const random = new Random(13);
  const passing = many(50, () => {
    const [start, rate] = [60 * random.unit() - 30, 0.5 + 3 * random.unit()];
    return many(91, (day) => (day >= start && day < start + 55 ? random.poisson(rate) : 0));
  });
  const best = many(8, () => many(91, () => random.poisson(30)));
  const { forecasts, habits } = await forecastOf([...best, ...passing], 1);
  const { mean, variance } = forecasts[0].total(0, 3);
  expect(habits.drift).toBeGreaterThan(0.5);
  expect(Math.abs(mean / 90 - 1)).toBeLessThan(0.15);
  // Chance alone gives 9.5.
  expect(Math.sqrt(variance)).toBeLessThan(20);
});
