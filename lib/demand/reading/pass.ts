import type { Ledger } from '../orders/ledger.js';
import type { Doubts } from './doubts.js';
import type { Layout } from './layout.js';
import type { Notation } from './notation.js';
import type { Statuses } from './status/statuses.js';
import type { Sums } from './totals/sums.js';

/** One reading of the file from top to bottom. */
export interface Pass {
  layout: Layout;
  notation: Notation;
  ledger: Ledger;
  doubts: Doubts;
  statuses: Statuses;
  sums: Sums;
  /** Whether a label is an item, however much it looks like a fee or a total. */
  isItem(label: string): boolean;
  /** The repeated headers above the row being read. */
  part: number;
}

/** What one pass does with each row or line, by what the passes before it have shown. */
export interface Step<Take> {
  take: Take;
  /** Once all the `lines` are read: what to do in another pass, if one is needed. */
  next?(lines: number): ((pass: Pass) => Step<Take>) | undefined;
  /** It looks at the columns that have no role. */
  needsRows?: boolean;
}
