import { type KeyValue, parquetScan, type SchemaElement } from 'hyparquet';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import type { Cell } from '../../vocabulary/keys/cells.js';
import type { Column } from './columns.js';
import type { SweepRecord } from './records.js';

/** Cells by column name. */
export type Table = Record<string, Cell[]>;

const PARQUET_TYPES = {
  integer: { type: 'INT32' },
  number: { type: 'DOUBLE' },
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
} as const satisfies Record<Column['type'], Partial<SchemaElement>>;

const AS_IT_IS = { encoding: 'PLAIN', codec: 'UNCOMPRESSED' } as const;
const CELLS_LOOKED_AT = 48;

/** Results whose first cells all differ gain nothing from a dictionary or from compression, which take time to try. */
function isNoise({ type, role }: Column, cells: Cell[]): boolean {
  const isResult = type === 'number' && (role === 'output' || role === 'gradient');
  return isResult && new Set(cells.slice(0, CELLS_LOOKED_AT)).size === CELLS_LOOKED_AT;
}

export function emptyTable(columns: Column[]): Table {
  return Object.fromEntries(columns.map(({ name }) => [name, []]));
}

/** Makes a Parquet file piece by piece, so that a large one need not be held in memory. */
export class ParquetEncoder {
  readonly #bytes = new ByteWriter(1 << 16);
  readonly #writer: ParquetWriter;
  readonly #columns: Column[];

  constructor(columns: Column[], sweep: Pick<SweepRecord, 'id' | 'formatVersion' | 'solverVersion'>) {
    const { id, formatVersion, solverVersion } = sweep;
    this.#columns = columns;
    const schema = [
      { name: 'root', num_children: columns.length },
      ...columns.map(({ name, type }) => ({ name, repetition_type: 'OPTIONAL' as const, ...PARQUET_TYPES[type] })),
    ];
    const kvMetadata: KeyValue[] = [
      { key: 'stockrate.formatVersion', value: String(formatVersion) },
      { key: 'stockrate.solverVersion', value: solverVersion },
      { key: 'stockrate.sweep', value: id },
    ];
    this.#writer = new ParquetWriter({ writer: this.#bytes, schema, kvMetadata });
  }

  /** Adds a row group. */
  add(table: Table): this {
    const columnData = this.#columns.map((column) => ({
      name: column.name,
      data: table[column.name],
      offsetIndex: false,
      ...(isNoise(column, table[column.name]) && AS_IT_IS),
    }));
    this.#writer.write({ columnData, rowGroupSize: Number.MAX_SAFE_INTEGER });
    return this;
  }

  /** The bytes made since the last call. */
  take(): Uint8Array {
    const bytes = this.#bytes.getBytes().slice();
    this.#bytes.index = 0;
    return bytes;
  }

  /** The rest of the file. */
  finish(): Uint8Array {
    this.#writer.finish();
    return this.take();
  }
}

/** Opens a Parquet file. The function that it returns decodes columns, each at most once. */
export async function openParquet(bytes: Uint8Array): Promise<(names: string[]) => Promise<Table>> {
  const scan = await parquetScan({
    file: { byteLength: bytes.length, slice: (start, end) => new Uint8Array(bytes.subarray(start, end)).buffer },
  });
  const rowEnd = Number(scan.metadata.num_rows);
  const table: Table = Object.create(null);
  return async (names) => {
    for (const column of names) {
      if (table[column]) continue;
      const cells = await scan.readColumn({ column, rowStart: 0, rowEnd });
      table[column] = Array.isArray(cells) ? cells : Array.from(cells as ArrayLike<number>);
    }
    return table;
  };
}
