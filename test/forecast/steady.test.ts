import { describe, expect, test } from 'vitest';
import { forecastCatalogue, openForecast } from '../../lib/forecast/forecast.js';
import { spreadSizes } from '../../lib/forecast/sizes.js';
import { fit as fitLog } from '../../lib/index.js';
import { randomStream } from '../../scripts/order-log.js';
import { madeUp } from '../support/inputs/order-logs.js';
import { bytesOf } from '../support/sweeps/services.js';

async function condensed(recipes) {
  const past = await fitLog(bytesOf(madeUp({ items: recipes, days: 364 }).join('\n')));
  const { shared, items } = forecastCatalogue(past);
  const { drift, sizeSpread } = shared;
  return {
    habits: { drift, sizeSpread },
    items: items.map(({ own }, at) => ({ ...past.items[at], ...own, rate: openForecast(own, shared).rate })),
  };
}
const many = (count, itemOf) => Array.from({ length: count }, (_, at) => ({ sku: `P${at}`, ...itemOf(at) }));

describe('a forecast', () => {
  test('of steady demand is its mean, with no drift but the error of the estimate', async () => {
    const { habits, items } = await condensed(many(40, () => ({ rate: 1, sizes: [1, 6, 12] })));
    expect(habits).toEqual({ drift: 0, sizeSpread: 0 });
    const isPlain = ({ pace, scale, drift }) => Math.abs(pace * scale - 1) < 0.03 && drift < 0.1;
    expect(items.filter(isPlain).length).toBeGreaterThanOrEqual(37);
  });

  test('finds the drift that was planted', async () => {
    const random = randomStream(3);
    const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    const steps = many(90, () => {
      const later = Math.exp(0.5 * normal());
      return { rate: (progress) => (progress < 0.5 ? 0.6 : 0.6 * later) };
    });
    expect(Math.abs((await condensed(steps)).habits.drift - 0.5)).toBeLessThan(0.12);
  });

  test('follows a rise, a fall and a dropped item', async () => {
    const step = (sku, early, late) => ({ sku, rate: (progress) => (progress < 0.5 ? early : late) });
    const { items } = await condensed([
      step('dropped', 6, 0),
      step('fell', 6, 2),
      step('rose', 2, 6),
      step('steady', 4, 4),
    ]);
    const [dropped, fell, rose, steady] = items.map(({ rate }) => rate);
    expect(dropped).toBeLessThan(0.5);
    expect(Math.abs(fell - 2)).toBeLessThan(0.4);
    expect(Math.abs(rose - 6)).toBeLessThan(0.7);
    expect(Math.abs(steady - 4)).toBeLessThan(0.3);
    expect(items.map(({ drift }) => drift > 0.5)).toEqual([true, false, false, false]);
  });

  test('spreads the sizes of a log whose largest orders keep being passed', async () => {
    const tail = Array.from({ length: 2000 }, (_, at) => Math.ceil(4 * ((at + 0.5) / 2000) ** -0.6));
    expect((await condensed(many(30, () => ({ rate: 0.5, sizes: tail })))).habits.sizeSpread).toBeGreaterThan(0.4);
    const counts = [
      { size: 10, share: 400 },
      { size: 70, share: 2 },
      { size: 100, share: 1 },
    ];
    const spread = spreadSizes(counts, 0.5, 1);
    expect(spread.reduce((sum, { size, share }) => sum + size * share, 0)).toBeCloseTo(4240);
    expect(spread[0]).toEqual(counts[0]);
    expect(spread.at(-1).size).toBeGreaterThan(200);
  });
});
