import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { sortRows } from '../../../lib/runs/results/disk-sort.js';
import { Order } from '../../../lib/runs/results/order.js';
import { readPage } from '../../../lib/runs/results/page.js';
import { rowColumns } from '../../../lib/runs/storage/columns.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { collect, smallPlant, steppedSweeps, tableSweep } from '../../support/sweeps/stepped-sweeps.js';

const { store, sweeps, sweep, rows } = steppedSweeps();
const filesRead = () => store.calls.splice(0).filter((call) => call.startsWith('files.get results/')).length;

/** Ties, failed rows, empty labels, and labels too long for a range or a cursor. */
const table = Array.from({ length: 41 }, (_, at) => {
  const label = at % 7 === 0 ? '' : `${'zab'[at % 3]}${(at * 5) % 11}${at % 4 === 0 ? 'é'.repeat(70) : ''}`;
  return `${label},${at % 9 === 4 || (at >= 12 && at < 16) ? -1 : 1 + ((at * 7) % 5) / 2}`;
});
let record: object;
let all: object[];
beforeAll(async () => {
  record = await sweep(tableSweep(`sku,arrivalRate\n${table.join('\n')}\n`, { batchSize: 4 }));
  all = await rows(record.id);
});

const FILTERS = {
  'cost>25': (row) => row.cost > 25,
  'cost<=30': (row) => row.cost !== null && row.cost <= 30,
  'status=failed': (row) => row.status === 'failed',
  'arrivalRate!=2': (row) => row.arrivalRate !== null && row.arrivalRate !== 2,
  'index>=17': (row) => row.index >= 17,
  'label~A': (row) => row.label?.includes('a'),
  'cost!=null': (row) => row.cost !== null,
};
const SORTS = ['cost', 'label', 'baseStock', 'index', 'status'].flatMap((name) => [name, `-${name}`]);

function expected(where, sort = 'index') {
  const [name, sign] = sort.startsWith('-') ? [sort.slice(1), -1] : [sort, 1];
  const kept = all.filter((row) => where.every((text) => FILTERS[text](row)));
  const filled = kept.filter((row) => row[name] !== null);
  filled.sort((a, b) => sign * (Number(a[name] > b[name]) - Number(a[name] < b[name])));
  return [...filled, ...kept.filter((row) => row[name] === null)];
}

const anyWhere = fc.subarray(Object.keys(FILTERS), { maxLength: 2 });
const anySort = fc.option(fc.constantFrom(...SORTS), { nil: undefined });

describe('pages of results', () => {
  it('give every matching row once and in order, whatever the budget and the limits', async () => {
    const limits = fc.array(fc.integer({ min: 2, max: 25 }), { minLength: 1, maxLength: 3 });
    const budgets = fc.record({ records: fc.integer({ min: 1, max: 12 }), files: fc.integer({ min: 1, max: 12 }) });
    const property = fc.asyncProperty(anyWhere, anySort, limits, budgets, async (where, sort, limits, budget) => {
      const found = [];
      let cursor: string | undefined;
      for (let at = 0; at === 0 || cursor; at++) {
        const limit = limits[at % limits.length] - 1;
        const page = await readPage(store, record, { where, sort, limit, cursor }, { ...budget, rows: 1000 });
        expect(page.items.length).toBeLessThanOrEqual(limit);
        expect(at).toBeLessThan(1000);
        found.push(...page.items);
        cursor = page.cursor;
      }
      expect(found).toEqual(expected(where, sort));
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('have no cursor when the last one is exactly full', async () => {
    for (const sort of [undefined, 'cost']) {
      expect(await sweeps.results(record.id, { limit: 41, sort })).not.toHaveProperty('cursor');
      expect(await sweeps.results(record.id, { limit: 40, sort })).toHaveProperty('cursor');
    }
  });

  it('skip the files that column ranges rule out', async () => {
    const { id } = await sweep({
      base: smallPlant,
      vary: { holdingCost: { from: 1, to: 100, steps: 100 } },
      batchSize: 2,
    });
    filesRead();
    expect((await sweeps.results(id, { where: ['holdingCost=77'] })).items).toMatchObject([{ index: 76 }]);
    expect(filesRead()).toBe(1);
    expect((await sweeps.results(id, { sort: '-cost', limit: 1 })).items).toMatchObject([{ index: 99 }]);
    expect(filesRead()).toBeLessThanOrEqual(3);
  });

  it('stop at the budget, sorted or not, and hand on a cursor', async () => {
    for (const query of [{ where: ['label~nowhere'] }, { sort: 'cost' }]) {
      filesRead();
      const page = await readPage(store, record, query, { records: 100, files: 100, rows: 12 });
      expect([page.items, typeof page.cursor, filesRead()]).toEqual([[], 'string', 3]);
    }
  });

  it('refuse the cursor of another query', async () => {
    const { cursor } = await sweeps.results(record.id, { sort: 'cost', limit: 1 });
    for (const query of [{}, { sort: '-cost' }, { sort: 'cost', where: ['index>1'] }]) {
      await expect(sweeps.results(record.id, { ...query, cursor })).rejects.toMatchObject({ key: 'cursor' });
    }
  });

  it('answer any altered cursor with rows of the sweep, or an error that names the cursor', async () => {
    const { cursor } = await sweeps.results(record.id, { sort: 'cost', limit: 1 });
    const [stamp] = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    const number = fc.oneof(fc.integer({ min: -2, max: 50 }), fc.double());
    const place = fc.oneof(fc.tuple(number), fc.tuple(number, fc.jsonValue({ maxDepth: 0 })));
    const position = fc.record({ window: number, last: number }, { requiredKeys: ['window'] });
    const search = fc.record({ size: number, leaders: fc.array(place, { maxLength: 3 }), position });
    const altered = fc
      .oneof(fc.record({ after: place, search }, { requiredKeys: [] }), fc.jsonValue())
      .map((state) => Buffer.from(JSON.stringify([stamp, state])).toString('base64url'));
    const property = fc.asyncProperty(fc.oneof(altered, altered, fc.string()), async (cursor) => {
      const page = await sweeps.results(record.id, { sort: 'cost', limit: 3, cursor }).catch((error) => error);
      if (page instanceof Error) expect([page instanceof InputError, page.key]).toEqual([true, 'cursor']);
      else for (const row of page.items) expect(row).toEqual(all[row.index]);
    });
    await fc.assert(property, { seed: 1, numRuns: 400 });
  });
});

describe('a stream of results', () => {
  it('gives the first rows of the same order', async () => {
    const limit = fc.option(fc.integer({ min: 0, max: 45 }), { nil: undefined });
    const property = fc.asyncProperty(anyWhere, anySort, limit, async (where, sort, limit) => {
      expect(await rows(record.id, { where, sort, limit })).toEqual(expected(where, sort).slice(0, limit));
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it.each(SORTS)('is sorted by %s through a temporary file', async (sort) => {
    const sorted = sortRows(sweeps.rows(record.id), new Order(sort, rowColumns(record)), 90);
    expect(await collect(sorted)).toEqual(expected([], sort));
  });
});
