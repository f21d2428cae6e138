// A till that rings up each sale on a line of its own has many like lines. The expected totals are those that were rung up.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random } from '../../../lib/math/random.js';
import { fitText } from '../../support/inputs/order-logs.js';

const tills = fc.record({
  seed: fc.nat(),
  items: fc.constantFrom(1, 2, 5, 40),
  perDay: fc.constantFrom(4, 12, 50),
  largest: fc.constantFrom(1, 3),
  isNumbered: fc.boolean(),
});

function rungUp({ seed, items, perDay, largest, isNumbered }) {
  const random = new Random(seed);
  const upTo = (most) => 1 + Math.floor(most * random.unit());
  let [total, receipt] = [0, 0];
  const days = Array.from({ length: 28 }, (_, day) =>
    Array.from({ length: upTo(2 * perDay) }, (_, at) => {
      const quantity = upTo(largest);
      total += quantity;
      if (at === 0 || upTo(2) === 1) receipt++;
      return `2027-02-${`${day + 1}`.padStart(2, '0')},I${upTo(items)},${quantity}${isNumbered ? `,${receipt}` : ''}`;
    }),
  );
  return { header: `Date,Item,Qty${isNumbered ? ',Receipt No' : ''}`, days, total };
}

const forEachTill = (arrange) =>
  fc.assert(
    fc.asyncProperty(tills, async (till) => {
      const { header, days, total } = rungUp(till);
      const { items } = await fitText([header, ...arrange(days, header)]);
      expect(items.reduce((sum, { quantity }) => sum + quantity, 0)).toBe(total);
    }),
    { seed: 1, numRuns: 60 },
  );

it('keeps every line of a till', () => forEachTill((days) => days.flat()));

it('keeps every line once they are sorted', () => forEachTill((days) => days.flat().sort()));

it('keeps the like lines that the end of a page parts', () =>
  forEachTill((days, header) => days.flat().flatMap((line, at) => (at % 25 === 24 ? [header, line] : [line]))));

it('counts once the week that two of its exports share, under a second header', () =>
  forEachTill((days, header) => [...days.slice(0, 17).flat(), header, ...days.slice(10).flat()]));

it('counts that week once without a header too', () =>
  forEachTill((days) => [...days.slice(0, 17), ...days.slice(10)].flat()));
