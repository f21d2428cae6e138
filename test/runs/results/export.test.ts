import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { exportRows } from '../../../lib/runs/results/export.js';
import { DirectoryStore } from '../../../lib/store/directory.js';
import { scratchFolder } from '../../support/commands/command.js';
import { collect, steppedSweeps, tableSweep } from '../../support/sweeps/stepped-sweeps.js';

const LABELS = ['=1+1', '+cmd', '-2+3', '@SUM(A1)', '00123', 'Größe; "M", 2', '-5', 'two\nlines'];
const lines = LABELS.map((label, at) => `"${label.replaceAll('"', '""')}",${at === 3 ? 'oops' : 1 + at / 4},=note`);
const spec = tableSweep(`sku,arrivalRate,=Net wt. (kg)\n${lines.join('\n')}\n`, { batchSize: 3 });

async function sweptTable() {
  const folder = scratchFolder();
  const { sweep, sweeps, rows } = steppedSweeps({ store: new DirectoryStore(folder) });
  const record = await sweep(spec);
  const exported = async (format, source = sweeps.rows(record.id)) =>
    Buffer.concat(await collect(exportRows(record, source, format)));
  return { folder, record, sweeps, rows: await rows(record.id), exported };
}

async function duckdb(sql) {
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false', threads: '1' });
  try {
    return (await (await instance.connect()).runAndReadAll(sql)).getRowObjectsJS();
  } finally {
    instance.closeSync();
  }
}

describe('CSV', () => {
  it('is UTF-8 with a byte-order mark and CRLF, and keeps every digit', async () => {
    const { exported, rows } = await sweptTable();
    const bytes = await exported('csv');
    expect(bytes.toString()).toMatch(/^\ufeffindex,label,status,error,[^\n]*baseStock,[^\n]*minMaxCost\r\n0,/);
    const cells = parse(bytes, { bom: true, columns: true });
    expect(cells.map(({ cost }) => (cost === '' ? null : Number(cost)))).toEqual(rows.map(({ cost }) => cost));
  });

  it('keeps text that looks like a formula as text, in headers too', async () => {
    const cells = parse(await (await sweptTable()).exported('csv'), { bom: true, columns: true });
    expect(cells.map(({ label }) => label)).toEqual(["'=1+1", "'+cmd", "'-2+3", "'@SUM(A1)", ...LABELS.slice(4)]);
    expect(cells[0]["'=Net wt. (kg)"]).toBe("'=note");
  });

  it('has its header when no row matches', async () => {
    const { exported } = await sweptTable();
    expect((await exported('csv', [])).toString().split('\r\n')).toEqual([expect.stringContaining('cost'), '']);
  });
});

it('JSON lines hold every cell exactly', async () => {
  const { exported, rows } = await sweptTable();
  const found = (await exported('jsonl')).toString().trimEnd().split('\n');
  expect(found.map((line) => JSON.parse(line))).toEqual(rows);
  expect(rows.map(({ label }) => label)).toEqual(LABELS);
});

describe('DuckDB', () => {
  it("reads the store's files as they are, with their policies and their origin", async () => {
    const { folder, record, rows, sweeps } = await sweptTable();
    const files = `'${folder}/results/*/*.parquet'`;
    const found = await duckdb(`SELECT *, policyThresholds::INTEGER[] AS thresholds FROM ${files} ORDER BY index`);
    expect(found).toMatchObject(rows.map((row) => ({ ...row, sweep: record.id })));
    expect(found[1].thresholds).toEqual((await sweeps.policy(record.id, 1)).thresholds);
    expect(await duckdb(`SELECT label FROM ${files} WHERE cost IS NULL OR label = '00123' ORDER BY index`)).toEqual([
      { label: '@SUM(A1)' },
      { label: '00123' },
    ]);
    const stamps = await duckdb(`SELECT DISTINCT decode(key) k, decode(value) v FROM parquet_kv_metadata(${files})`);
    expect(Object.fromEntries(stamps.map(({ k, v }) => [k, v]))).toEqual({
      'stockrate.formatVersion': '3',
      'stockrate.solverVersion': record.solverVersion,
      'stockrate.sweep': record.id,
    });
  });

  it('reads an export: whole, empty, or of several row groups', async () => {
    const { folder, rows, exported } = await sweptTable();
    const path = join(folder, 'export.parquet');
    writeFileSync(path, await exported('parquet'));
    expect(await duckdb(`FROM '${path}'`)).toEqual(rows);
    writeFileSync(path, await exported('parquet', []));
    expect(await duckdb(`SELECT cost FROM '${path}'`)).toEqual([]);
    const lots = [0, 40_000].map((start) => Array.from({ length: 40_000 }, (_, at) => ({ index: start + at })));
    writeFileSync(path, await exported('parquet', lots));
    expect(await duckdb(`SELECT sum(index)::DOUBLE AS sum FROM '${path}'`)).toEqual([{ sum: (79_999 * 80_000) / 2 }]);
    expect(await duckdb(`SELECT DISTINCT row_group_id FROM parquet_metadata('${path}')`)).toHaveLength(2);
  });
});
