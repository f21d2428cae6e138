import { valueOfCell } from '../../input/key-cells.js';
import type { Table } from '../../input/table/table.js';
import { withDemand } from '../../plan/item/demand.js';
import type { PlanRow } from '../../plan/join/join.js';
import { StoreError } from '../../vocabulary/errors.js';
import { isReservedName } from '../../vocabulary/outputs.js';
import { scenarioValue } from '../base.js';
import type { Case, IndexRange, InputColumn, ReadBytes, Study } from '../study.js';

export const ROWS_PER_CHUNK = 500;
const CHUNK_FORMAT = 1;

interface Chunk {
  formatVersion: number;
  rows: PlanRow[];
}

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

/** A table's rows in small files, so that a batch reads only its own. */
export function tableAttachments(
  { rows }: Pick<Chunk, 'rows'>,
  rowsPerChunk = ROWS_PER_CHUNK,
): Map<string, Uint8Array> {
  const attachments = new Map<string, Uint8Array>();
  for (let start = 0; start < rows.length; start += rowsPerChunk) {
    const chunk: Chunk = { formatVersion: CHUNK_FORMAT, rows: rows.slice(start, start + rowsPerChunk) };
    attachments.set(chunkName(start / rowsPerChunk), new TextEncoder().encode(JSON.stringify(chunk)));
  }
  return attachments;
}

export async function tableCases(study: Study, { start, end }: IndexRange, readAttachment: ReadBytes): Promise<Case[]> {
  const { fileName, rowsPerChunk } = study.table as NonNullable<Study['table']>;
  const atRest = study.columns.map(({ name, varied }) => (varied ? scenarioValue(study.base, name) : null));
  const cases: Case[] = [];
  let rows: PlanRow[] = [];
  for (let index = start; index < end; index++) {
    if (index === start || index % rowsPerChunk === 0) {
      rows = await readChunk(chunkName(Math.floor(index / rowsPerChunk)), readAttachment);
    }
    const { line, label, cells, error, badCells, facts } = rows[index % rowsPerChunk];
    const found: Case = { index, label, inputs: {}, scenario: { ...study.base } };
    if (line > 0) found.source = `${fileName}, line ${line}`;
    for (const [at, { name, varied }] of study.columns.entries()) {
      found.inputs[name] = badCells?.includes(at) ? null : (cells[at] ?? atRest[at]);
      if (varied && cells[at] !== null) found.scenario[name] = valueOfCell(name, cells[at]);
    }
    if (facts && study.plan) {
      found.facts = facts;
      found.scenario = withDemand(found.scenario, facts.demand, study.plan.setting.sizeSpread);
      found.inputs.arrivalRate = found.scenario.arrivalRate as number;
    }
    if (error) found.error = error;
    cases.push(found);
  }
  return cases;
}

function chunkName(chunk: number): string {
  return `table-${String(chunk).padStart(6, '0')}.json`;
}

async function readChunk(name: string, readAttachment: ReadBytes): Promise<PlanRow[]> {
  const bytes = await readAttachment(name);
  try {
    return (JSON.parse(new TextDecoder().decode(bytes)) as Chunk).rows;
  } catch (cause) {
    throw new StoreError(`The sweep's copy of its table (${name}) is missing or damaged. Start the sweep again.`, {
      cause,
    });
  }
}
