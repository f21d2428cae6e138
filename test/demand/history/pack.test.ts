import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { openLog } from '../../../lib/demand/history/open.js';
import { packHistory } from '../../../lib/demand/history/pack.js';
import { EXAMPLE } from '../../../scripts/order-log.js';
import { codesOf, madeUp } from '../../support/inputs/order-logs.js';
import { bytesOf } from '../../support/sweeps/services.js';

const read = (lines, options) => openLog(bytesOf(lines.join('\n')), 'log.csv', options);
const pack = (log, options) => packHistory(log, { fileName: 'log.csv', ...options });
const reopened = async (log, options) => openLog(await pack(log, options), 'log.csv');
const unpacked = (bytes) => gunzipSync(bytes.subarray(bytes.indexOf(0x0a) + 1));
const dayOf = (at) => `2026-03-${String(2 + at).padStart(2, '0')}`;

/** All that a log says of a period, or why it refuses it. */
function said(log, period) {
  try {
    const [fit, replay] = [log.fit(period), log.replay(period)];
    return { ...fit, orders: fit.items.map(({ label, location }) => replay.ordersOf(label, location)) };
  } catch (error) {
    return error.message;
  }
}

describe('a history', () => {
  it('is fitted and replayed as its export is, over any period, whatever is cancelled and when', async () => {
    const some = (...values) => fc.constantFrom(...values);
    const line = fc
      .tuple(fc.nat(7), fc.nat(11), some('08:00', '08:00', '13:30:07'), some('', 'Ann', 'Bob', 'Cy'), some('A', 'B'))
      .chain(([order, day, time, customer, sku]) =>
        fc
          .tuple(
            some(1, 2, 2, 5, 0.125, 1 / 3, 40, -2, -5),
            some('2.5', '3', '3', '3', '3', '3', '3', '-3'),
            some('', '', '', '', dayOf(day + 2)),
          )
          .map(([quantity, price, cancelled]) =>
            [
              `${quantity === -2 ? 'C' : ''}10${order}`,
              `${dayOf(day)} ${time}`,
              customer,
              sku,
              quantity,
              price,
              cancelled,
            ].join(),
          ),
      );
    const header = 'Order,Date,Customer,SKU,Quantity,Unit price,Cancelled at';
    const property = fc.asyncProperty(
      fc.array(line, { minLength: 25, maxLength: 60 }),
      fc.nat(5),
      fc.nat(8),
      async (lines, from, days) => {
        const log = await read([header, ...lines]).catch(() => fc.pre(false));
        const history = await reopened(log);
        for (const period of [
          {},
          { before: dayOf(from + days) },
          { since: dayOf(from), before: dayOf(from + days + 1) },
        ]) {
          const [expected, found] = [log, history].map((one) => ({ ...said(one, period), warnings: undefined }));
          expect(found).toEqual(expected);
        }
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 30 });
  });

  it('lets a cancellation count only from its own day', async () => {
    const lines = [
      'Order,Date,Customer,SKU,Qty',
      '1,2026-03-02,Ann,A,10',
      '2,2026-03-03,Bob,A,4',
      'C1,2026-03-09,Ann,A,-10',
    ];
    const history = await reopened(await read(lines));
    expect([{ before: '2026-03-09' }, {}].map((period) => history.fit(period).items[0].quantity)).toEqual([14, 4]);
  });

  it('keeps locations, weeks, unsold items and the weeks out of stock', async () => {
    const header = 'Store,Product,2026-01-05,2026-01-12,2026-01-19,2026-01-26';
    const inStock = bytesOf([header, 'North,A,true,false,true,true'].join('\n'));
    const log = await read([header, 'North,A,5,0,7,6', 'South,A,1,2,,1', 'South,B,0,0,0,0'], { inStock });
    const history = await reopened(log);
    expect(said(history)).toEqual(said(log));
    const { calendar, items, unsold } = history.fit();
    expect([calendar.step, unsold]).toEqual(['week', [{ label: 'B', location: 'South' }]]);
    expect(items.map(({ history }) => [...history.missing])).toEqual([[1], [2]]);
  });

  it('holds nothing of customers, order numbers, remarks or other columns, not even in a warning', async () => {
    const log = (who) =>
      read([
        'Order,Date,Customer,Email,SKU,Description,Quantity',
        ...Array.from({ length: 20 }, (_, at) => {
          const text = at < 12 ? 'Mug' : `Engraved for ${who} ${at}`;
          return `${who}-77${at},${dayOf(at)},${who} ${at % 3},${who}@example.org,A,${text},${at === 19 ? -11 : at + 1}`;
        }),
        `${who}-1,call ${who} on the 3rd,${who},,A,Mug,1`,
        `${who}-2,${dayOf(3)},${who},,A,Mug,ask ${who}`,
        `${who}-3,${dayOf(3)},${who},,,${who} rush fee,1`,
      ]);
    const [first, second] = [await pack(await log('Zelda')), await pack(await log('Quincy'))];
    expect(unpacked(first).toString('latin1')).not.toMatch(/zelda|example\.org/i);
    expect(second).toEqual(first);
    const { warnings, items } = (await openLog(first, 'log.csv')).fit();
    expect(codesOf(warnings)).toEqual(expect.arrayContaining(['unreadable-date', 'unreadable-quantity']));
    expect(items[0].description).toBe('Mug');
  });

  it('names no value of a column that only chose the lines', async () => {
    const lines = Array.from({ length: 12 }, (_, at) => `${dayOf(at)},A,2,${at % 2 ? 'Web' : 'Zelda'}`);
    const log = await read(['Date,SKU,Quantity,Account', ...lines], { count: ['Account=Web,Shop'] });
    expect(unpacked(await pack(log)).toString('latin1')).not.toMatch(/zelda/i);
  });

  it('keeps the demand of the items that are not planned, without their prices and descriptions', async () => {
    const log = await read(madeUp(EXAMPLE));
    const [all, some] = [log.fit(), (await reopened(log, { labels: ['00101'] })).fit()];
    const bare = all.items.slice(1).map(({ description, unitPrice, ...item }) => item);
    expect(some).toEqual({ ...all, items: [all.items[0], ...bare] });
  });

  it('gets coarser until it fits, and keeps every total and about the same sizes', async () => {
    const log = await read(madeUp({ ...EXAMPLE, items: EXAMPLE.items.map((item) => ({ ...item, rate: 6 })) }));
    const exact = log.fit();
    const squares = ({ orderSizes }) => orderSizes.reduce((sum, { size, share }) => sum + share * size ** 2, 0);
    const kept = [];
    for (let bytes = await pack(log); kept.length < 4; ) {
      bytes = await pack(log, { maxBytes: bytes.length - 1 });
      const { items, calendar, warnings } = (await openLog(bytes, 'log.csv')).fit();
      kept.push(warnings.find(({ code }) => code === 'coarse-history').message);
      expect(calendar).toEqual(exact.calendar);
      for (const [at, item] of items.entries()) {
        expect(item.quantity).toBe(exact.items[at].quantity);
        expect(squares(item) / squares(exact.items[at])).toBeCloseTo(1, 1);
        if (kept.length <= 2) expect(item.history.quantity).toEqual(exact.items[at].history.quantity);
      }
    }
    expect(kept.join()).toMatch(/without their times.*each day's totals.*each week's totals.*four weeks/);
    await expect(pack(log, { maxBytes: 500 })).rejects.toMatchObject({ code: 'limit-exceeded', key: 'log' });
  });

  it('is refused with its name when it is damaged, from a later version, or was read by another column', async () => {
    const bytes = await pack(await read(madeUp(EXAMPLE)));
    await expect(openLog(bytes.subarray(0, 900), 'x.csv')).rejects.toThrow(/^x\.csv: the demand history is damaged/);
    await expect(openLog(bytesOf('stockrate demand history 2\n'), 'x.csv')).rejects.toThrow(/later version/);
    await expect(openLog(bytes, 'x.csv', { itemColumn: 'Description' })).rejects.toMatchObject({ key: 'itemColumn' });
    expect((await openLog(bytes, 'x.csv', { itemColumn: 'sku' })).fit().items).toHaveLength(EXAMPLE.items.length);
  });
});

it("opens the first release's fitted log with the calendar, the daily totals and the sizes that it holds", async () => {
  const bytes = readFileSync(new URL('../../fixtures/store-format-2/inputs/fitted.csv', import.meta.url));
  const stored = JSON.parse(unpacked(bytes).toString());
  const opened = await openLog(bytes, 'fitted.csv');
  for (const log of [opened, await reopened(opened)]) {
    const { log: summary, calendar, items } = log.fit();
    expect([summary, calendar]).toEqual([stored.log, { step: 'day', ...stored.calendar }]);
    for (const [at, { label, description, days, sizes, history }] of stored.items.entries()) {
      expect(items[at]).toMatchObject({ label, description, days });
      expect([...items[at].history.quantity]).toEqual(history.quantity);
      const dealt = new Map(items[at].orderSizes.map(({ size, share }) => [size, share * items[at].orders]));
      for (const [size, orders] of sizes) expect(Math.abs(dealt.get(size) - orders)).toBeLessThan(1 + 0.15 * orders);
    }
    expect(log.fit({ before: '2026-10-01' }).log.to).toBe('2026-09-30');
  }
});
