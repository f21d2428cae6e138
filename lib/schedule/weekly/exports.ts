// The stock and the open orders that a run begins with, and whether they are new enough to order from.
import { createHash } from 'node:crypto';
import { dayOfIso } from '../../demand/days.js';
import { requireInput } from '../../runs/inputs.js';
import type { Store } from '../../store/store.js';
import { base64Of } from '../../vocabulary/bytes/base64.js';
import { notesFrom } from '../../vocabulary/errors.js';
import type { Schedule, ScheduleRun } from '../records.js';
import { type Export, putRunFile } from './run-files.js';

/** A stock file that no run could use, because the runs failed, is good for so many days after the first of them. */
const FRESH_DAYS = 3;

/** What a run notes of its exports. A digest is of the figures, so a file that was only saved again has the same. */
export interface SeenExports {
  stock: string;
  open?: string;
  /** The date of the first run that found this stock, and of the one that ordered from it. */
  seen: string;
  used?: string;
  /** The last earlier day on which anything was ordered, with the open orders that it had. */
  ordered?: { date: string; open?: string };
}

type Earlier = ScheduleRun & { exports?: SeenExports };

export interface Opening extends Pick<ScheduleRun, 'orders' | 'warnings'> {
  exports: SeenExports;
  /** Keeps the files for the end of the run with this ID. */
  keep(id: string): Promise<void>;
}

export function areRenewed(before?: SeenExports, now?: SeenExports): boolean {
  return before?.stock !== now?.stock || before?.open !== now?.open;
}

export function exportRoleOf(input: string, schedule: Pick<Schedule, 'stock' | 'open'>): 'stock' | 'open' | undefined {
  return (['stock', 'open'] as const).find((role) => schedule[role] === input);
}

/** Reads a schedule's stock or open orders, which refuses a file that is neither. */
export async function digestOfExport(
  role: 'stock' | 'open',
  bytes: Uint8Array,
  { todayOptions = {}, [role]: name = role }: Pick<Schedule, 'todayOptions' | 'stock' | 'open'>,
): Promise<string> {
  const { stockColumns, openColumns, countDrafts, ...notation } = todayOptions;
  const { rows } = await (role === 'stock'
    ? (await import('../../plan/erp/exports/stock.js')).readStock(bytes, name, { ...notation, columns: stockColumns })
    : (await import('../../plan/erp/exports/open-orders.js')).readOpenOrders(bytes, name, {
        ...notation,
        columns: openColumns,
        countDrafts,
      }));
  const lines = rows.map(({ line, ...row }) => JSON.stringify(row)).sort();
  return createHash('sha256').update(lines.join('\n')).digest('hex').slice(0, 24);
}

/** `previous` is the run before, whatever became of it, and `last` the last that planned and did not fail. */
export async function openingOf(
  store: Store,
  schedule: Schedule,
  date: string,
  { previous, last }: { previous?: Earlier; last?: Earlier },
): Promise<Opening | undefined> {
  if (!schedule.stock) return undefined;
  const read = async (role: 'stock' | 'open', fileName: string): Promise<{ digest: string; file: Export }> => {
    const bytes = await requireInput(store, fileName);
    return { digest: await digestOfExport(role, bytes, schedule), file: { fileName, base64: base64Of(bytes) } };
  };
  const stock = await read('stock', schedule.stock);
  const open = schedule.open === undefined ? undefined : await read('open', schedule.open);
  const [before, planned] = [previous, last].map((run) =>
    run?.exports?.stock === stock.digest ? run.exports : undefined,
  );
  const [seen, used] = [(planned ?? before)?.seen ?? date, planned?.used];
  const isStale = used ? used !== date : (dayOfIso(date) as number) - (dayOfIso(seen) as number) > FRESH_DAYS;
  const repeats = used ? ', and orders from it would repeat those of that day' : '';
  const withheld = `${schedule.stock} has not changed since ${used ?? seen}${repeats}. Store the stock as it is now, and run again.`;
  const given = last?.orders?.count ? last.orders : undefined;
  const ordered =
    given && given.date !== date ? { date: given.date, open: last?.exports?.open } : last?.exports?.ordered;
  return {
    exports: { stock: stock.digest, open: open?.digest, seen, used: isStale ? used : date, ordered },
    orders: { date, ...(isStale && { withheld }) },
    warnings: notesFrom({
      'orders-replaced':
        given?.date === date &&
        `these orders take the place of those of run ${last?.id}, for the same day. Do not place both.`,
      'old-open-orders':
        !isStale &&
        ordered &&
        ordered.open === open?.digest &&
        `${schedule.open ? `${schedule.open} has not changed since the last orders` : 'the schedule reads no open orders'}. What was ordered on ${ordered.date} and has not arrived is advised again, unless the files show it as coming.`,
    }),
    keep: async (id) => {
      if (isStale) return;
      await putRunFile(store, { schedule: schedule.name, id }, 'exports', { stock: stock.file, open: open?.file });
    },
  };
}
