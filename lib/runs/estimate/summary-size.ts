import { meanOf } from '../../math/sums.js';
import { SOLVER_VERSION } from '../../queue/solver/version.js';
import { type Item, toItem } from '../../store/aws/item.js';
import type { Study } from '../../study/study.js';
import { rowColumns } from '../storage/columns.js';
import { newSweepId } from '../storage/ids.js';
import { FORMAT_VERSION, summaryAddress } from '../storage/layout.js';
import type { Table } from '../storage/parquet.js';

const BYTES_PER_WRITE_UNIT = 1024;
/** Stands in for each cell of a row that took too long to try. */
const LONG_NUMBER = Math.PI;

/** The mean write units of a summary, going by the first `count` rows of a sample. An item is billed by whole KB. */
export function summaryUnitsOf(study: Study, table: Table, count: number): number {
  const sweep = newSweepId();
  const stamp = { formatVersion: FORMAT_VERSION, solverVersion: SOLVER_VERSION, sweep };
  const units = Array.from({ length: Math.max(1, count) }, (_, at) => {
    const row = Object.fromEntries(
      rowColumns(study).map(({ name }) => [name, count > 0 ? table[name][at] : LONG_NUMBER]),
    );
    const item = toItem(summaryAddress(sweep, at), { ...row, ...stamp }, crypto.randomUUID());
    return Math.ceil(bytesOf(item) / BYTES_PER_WRITE_UNIT);
  });
  return meanOf(units);
}

/** DynamoDB counts names and text in UTF-8, and a number as one byte and one more for every two significant digits. */
function bytesOf(item: Item): number {
  let bytes = 0;
  for (const [name, { S = '', N }] of Object.entries(item)) {
    const digits = N?.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '').length ?? 0;
    bytes += Buffer.byteLength(name + S) + (S === '' ? 1 + Math.ceil(digits / 2) : 0);
  }
  return bytes;
}
