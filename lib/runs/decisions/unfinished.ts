import type { Warning } from '../../vocabulary/errors.js';
import { formatNumber, plural } from '../../wording/numbers.js';
import type { SweepRecord } from '../storage/records.js';

/** Batches finish in order of index, so the `rows` that an unfinished sweep has are no fair sample of it. */
export function unfinishedWarnings({ counts: { total } }: SweepRecord, rows: number): Warning[] {
  if (rows === total) return [];
  const message = `${formatNumber(total - rows)} of ${plural(total, 'scenario')} have no result yet, and the answer may not hold for them. Let the sweep finish, or resume it.`;
  return [{ code: 'missing-scenarios', message }];
}
