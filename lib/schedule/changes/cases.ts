// What became of each case between two runs of a what-if. Cases are paired by index, and their totals are compared.

import { batchOf } from '../../runs/storage/layout.js';
import { scanColumns } from '../../runs/storage/read-rows.js';
import type { SweepRecord } from '../../runs/storage/records.js';
import type { Store } from '../../store/store.js';
import { variedKeys } from '../../study/study.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import { formatNumber } from '../../wording/numbers.js';
import { CASE_TOTALS } from '../kinds.js';
import type { CaseTotals, Change } from '../records.js';

/** A total that differs by less than this share has not moved. */
const SAME = 0.001;

interface Case extends Pick<Change, 'index' | 'label'> {
  totals?: CaseTotals;
  error: string;
}

/** A change for each case from the index `from` on, or undefined where its totals stay. */
export async function* caseChanges(
  store: Store,
  before: SweepRecord,
  after: SweepRecord,
  from: number,
): AsyncIterable<Change | undefined> {
  const earlier = casesOf(store, before, from);
  for await (const { totals: now, error, ...named } of casesOf(store, after, from)) {
    const was = (await earlier.next()).value?.totals;
    const totals = { before: was, after: now };
    if (!now) yield { kind: 'failed', ...named, totals, reason: error };
    else if (!was) yield { kind: 'added', ...named, totals };
    else yield hasMoved(was, now) ? { kind: 'moved', ...named, totals } : undefined;
  }
}

function hasMoved(was: CaseTotals, now: CaseTotals): boolean {
  return CASE_TOTALS.some((name) => Math.abs((now[name] ?? 0) - (was[name] ?? 0)) > SAME * Math.abs(was[name] ?? 0));
}

async function* casesOf(store: Store, sweep: SweepRecord, from: number): AsyncGenerator<Case, undefined> {
  const varied = variedKeys(sweep);
  const names = [...varied, ...CASE_TOTALS, 'status', 'error'];
  const inWords = (cell: Cell): Cell => (typeof cell === 'number' ? formatNumber(cell) : cell);
  for await (const { start, length, columns } of scanColumns(store, sweep.id, names, batchOf(sweep, from))) {
    for (let at = Math.max(0, from - start); at < length; at++) {
      const totals = Object.fromEntries(CASE_TOTALS.map((name) => [name, columns[name][at] ?? null])) as CaseTotals;
      yield {
        index: start + at,
        label: varied.map((name) => `${name} ${inWords(columns[name][at])}`).join(', '),
        ...(columns.status[at] === 'solved' && { totals }),
        error: String(columns.error[at]),
      };
    }
  }
}
