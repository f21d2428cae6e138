import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fileRows } from '../../../lib/input/stream/file-rows.js';

async function rowsOf(bytes, size) {
  const open = async function* () {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  };
  const [stream] = await fileRows(open, { delimiter: 'comma' }, 1e9);
  const rows = [];
  await stream.read((cells, line) => void rows.push([line, ...cells]));
  return rows;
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

it.each([
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
])('reads a late accent in %s, wherever the chunks end', async (_, encode) => {
  const prose = 'the hinge of the door and the latch in the station\r\n'.repeat(40);
  for (const size of [1, 2, 7, 4096]) {
    expect((await rowsOf(encode(`${prose}Café\r\n${prose}`), size))[40]).toEqual([41, 'Café']);
    expect((await rowsOf(encode(`${prose}Café`), size))[40]).toEqual([41, 'Café']);
  }
});
