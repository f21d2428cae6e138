import fc from 'fast-check';
import { expect, it } from 'vitest';
import { INPUT_NAME, inputNameFor, readInput } from '../../lib/runs/inputs.js';
import { StoreInputs } from '../../lib/schedule/inputs/store-inputs.js';
import { DirectoryStore } from '../../lib/store/directory.js';
import { scratchFolder } from '../support/commands/command.js';

it('keeps an input byte for byte, replaces it, lists by name in pages and deletes it', async () => {
  const inputs = new StoreInputs(new DirectoryStore(scratchFolder()));
  for (const name of ['c.csv', 'a.csv', 'b.yaml']) await inputs.put(name, Uint8Array.of(1));
  await inputs.put('a.csv', Uint8Array.of(0xff, 0xfe, 0, 13));
  expect([...(await inputs.get('a.csv'))]).toEqual([0xff, 0xfe, 0, 13]);
  const first = await inputs.list({ limit: 2 });
  expect(first.items).toEqual([
    { name: 'a.csv', size: 4 },
    { name: 'b.yaml', size: 1 },
  ]);
  expect(await inputs.list({ cursor: first.cursor })).toEqual({ items: [{ name: 'c.csv', size: 1 }] });
  await inputs.delete('a.csv');
  await expect(inputs.get('a.csv')).rejects.toMatchObject({ code: 'not-found' });
  await expect(inputs.delete('a.csv')).rejects.toMatchObject({ code: 'not-found' });
});

it.each(['../other.txt', '..', 'a/b', 'a\\b', '', '.hidden', 'x'.repeat(101)])('takes %j for no name', async (name) => {
  const store = new DirectoryStore(scratchFolder());
  await store.files.put('other.txt', Uint8Array.of(1));
  expect(await readInput(store, name)).toBeUndefined();
  await expect(new StoreInputs(store).put(name, Uint8Array.of(2))).rejects.toMatchObject({ key: 'name' });
});

it("makes a name of any file's name", () => {
  expect(inputNameFor('Bedarf März (2).csv')).toBe('Bedarf-Marz-2.csv');
  expect(inputNameFor('需求.xlsx')).not.toBe(inputNameFor('库存.xlsx'));
  const anyText = fc.string({ unit: 'binary', maxLength: 150, size: 'max' });
  fc.assert(
    fc.property(anyText, (stem) => INPUT_NAME.test(inputNameFor(stem)) && inputNameFor(`${stem}.csv`).endsWith('.csv')),
    { seed: 7 },
  );
});
