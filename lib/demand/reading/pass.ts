import type { Cells } from '../../input/stream/rows.js';
import type { Ledger } from '../orders/ledger.js';
import type { Doubts } from './doubts.js';
import type { Layout } from './layout.js';
import type { Notation } from './notation.js';
import type { Statuses } from './status/statuses.js';

/** One reading of the file from top to bottom. */
export interface Pass {
  layout: Layout;
  notation: Notation;
  ledger: Ledger;
  doubts: Doubts;
  statuses: Statuses;
  /** Whether a label is an item, however much it looks like a fee. */
  isItem(label: string): boolean;
  /** The repeated headers above the row being read. */
  part: number;
}

/** Enters rows into the ledger. It outlives a pass, and keeps what it has learned for the next. */
export interface RowReader {
  start(pass: Pass): (cells: Cells, line: number) => void;
  /** Whether the pass has shown that its `lines` must be read in another way. */
  needsPass(pass: Pass, lines: number): boolean;
  /** Whether it looks at the columns that have no role. */
  needsRows(): boolean;
}
