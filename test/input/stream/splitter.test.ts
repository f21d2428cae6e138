import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fileRows } from '../../../lib/input/stream/file-rows.js';
import { untilRead } from '../../../lib/input/stream/rows.js';

async function rowsOf(bytes, size) {
  const open = async function* () {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  };
  const [stream] = await fileRows(open, { delimiter: 'comma' }, 1e9);
  return untilRead(async () => {
    const rows = [];
    await stream.read((cells, line) => void rows.push([line, ...cells]));
    return rows;
  });
}

it('splits as csv-parse does, wherever the chunks end', async () => {
  const cell = fc
    .string({ unit: fc.constantFrom('a', 'é', '€', ',', '"', '\n', ' '), maxLength: 5 })
    .map((text) => `x${text}x`);
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 5 });
  const written = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const property = fc.asyncProperty(table, fc.integer({ min: 1, max: 9 }), async (rows, size) => {
    const text = rows.map((row) => row.map(written).join(',')).join('\r\n');
    const found = await rowsOf(Buffer.from(text), size);
    expect(found.map((row) => row.slice(1))).toEqual(
      parse(text, { relax_column_count: true, record_delimiter: '\r\n' }),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

it('numbers lines past blank and broken ones, and keeps a stray quote as text', async () => {
  const rows = await rowsOf(Buffer.from('"a\nb",c\n\n,,\n"Big" bolt, 7" nail\n'), 4);
  expect(rows).toEqual([
    [1, 'a\nb', 'c'],
    [5, '"Big" bolt', '7" nail'],
  ]);
});

it('starts again as Windows-1252 when a late line is not UTF-8', async () => {
  expect(await rowsOf(Buffer.from('a\nb\nT\xfcr', 'latin1'), 2)).toEqual([
    [1, 'a'],
    [2, 'b'],
    [3, 'Tür'],
  ]);
});
