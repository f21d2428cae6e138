import type { Table, TableRow } from '../../input/table.js';
import { extended } from '../../math/extended.js';
import { jsonBytes, jsonIn } from '../../vocabulary/bytes/json.js';
import { StoreError } from '../../vocabulary/errors.js';
import { valueOfCell } from '../../vocabulary/keys/cells.js';
import { isReservedName } from '../../vocabulary/outputs.js';
import { scenarioValue } from '../base.js';
import type { Attachments, Case, IndexRange, InputColumn, ReadBytes, Study } from '../study.js';

export const ROWS_PER_CHUNK = 500;
const CHUNK_FORMAT = 1;

/**
 * A result column for each of a table's. A header that the results already use becomes `input_cost`, and a repeated one
 * `notes_2`. Case is ignored, as DuckDB and Athena ignore it.
 */
export function tableColumns({ columns }: Pick<Table, 'columns'>): InputColumn[] {
  const taken = new Set(columns.flatMap(({ key }) => key?.toLowerCase() ?? []));
  return columns.map(({ key, header, type }) => {
    if (key) return { name: key, type, varied: true };
    const reserved = isReservedName(header) || header in {};
    const stem = reserved ? `input_${header}` : header;
    let name = stem;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}_${count}`;
    taken.add(name.toLowerCase());
    return { name, type, varied: false };
  });
}

/** Rows in small files, so that a batch reads only its own. */
export function chunksOf(name: string, rows: readonly unknown[], rowsPerChunk = ROWS_PER_CHUNK): Attachments {
  const attachments: Attachments = new Map();
  for (let start = 0; start < rows.length; start += rowsPerChunk) {
    const chunk = { formatVersion: CHUNK_FORMAT, rows: rows.slice(start, start + rowsPerChunk) };
    attachments.set(chunkName(name, start / rowsPerChunk), jsonBytes(chunk));
  }
  return attachments;
}

/** Some of the rows that `chunksOf` wrote under this name. */
export async function chunkedRows<Row>(
  study: Study,
  name: string,
  { start, end }: IndexRange,
  read: ReadBytes,
): Promise<Row[]> {
  const { rowsPerChunk } = study.table as NonNullable<Study['table']>;
  const found: Row[][] = [];
  for (let first = start - (start % rowsPerChunk); first < end; first += rowsPerChunk) {
    const { rows } = await readJson<{ rows: Row[] }>(chunkName(name, first / rowsPerChunk), read);
    found.push(rows.slice(Math.max(0, start - first), end - first));
  }
  return found.flat();
}

export async function tableCases(study: Study, range: IndexRange, read: ReadBytes): Promise<Case[]> {
  const rows = await chunkedRows<TableRow>(study, 'table', range, read);
  return rows.map(caseMaker(study, range.start));
}

/** Turns the rows from the index `start` on into cases. */
export function caseMaker(study: Study, start: number): (row: TableRow, at: number) => Case {
  const atRest = study.columns.map(({ name, varied }) => (varied ? scenarioValue(study.base, name) : null));
  return ({ line, label, cells, error, badCells }, offset) => {
    const found: Case = { index: start + offset, label, inputs: {}, scenario: extended(study.base, {}) };
    if (line > 0) found.source = `${study.table?.fileName}, line ${line}`;
    for (const [at, { name, varied }] of study.columns.entries()) {
      found.inputs[name] = badCells?.includes(at) ? null : (cells[at] ?? atRest[at]);
      if (varied && (cells[at] ?? null) !== null) found.scenario[name] = valueOfCell(name, cells[at]);
    }
    if (error) found.error = error;
    return found;
  };
}

function chunkName(name: string, chunk: number): string {
  return `${name}-${String(chunk).padStart(6, '0')}.json`;
}

export async function readJson<Value>(name: string, read: ReadBytes): Promise<Value> {
  const value = jsonIn<Value>(await read(name));
  if (value !== undefined) return value;
  throw new StoreError(`The sweep's copy of its table (${name}) is missing or damaged. Start the sweep again.`);
}
