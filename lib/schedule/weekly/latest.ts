// The rules and the orders that hold now. The API and the files under `latest/` both come from here, and so agree.
import type { Store } from '../../store/store.js';
import { unlessDamaged } from '../../store/unreadable.js';
import { ConflictError, notesFrom, StoreError } from '../../vocabulary/errors.js';
import { folderOf, partitionsOf } from '../layout.js';
import type { RulesInForce, ScheduleOrders, ScheduleRun } from '../records.js';
import { rulesToWrite } from './changed-rules.js';
import { findRunFile } from './run-files.js';

/** As they are stored: nothing here ends a run. */
export interface LatestRuns {
  newest?: ScheduleRun;
  /** The newest that left rules. */
  ruling?: ScheduleRun;
}

export async function latestRuns({ records }: Store, schedule: string): Promise<LatestRuns> {
  const { runs, solves } = partitionsOf(schedule);
  const found: LatestRuns = {};
  // No earlier run may pass for a newest one that is damaged.
  let isDamaged = false;
  const onDamaged = (): void => {
    isDamaged = true;
  };
  for await (const { value } of records.query<ScheduleRun>(runs, { descending: true, limit: 1, onDamaged }))
    if (!isDamaged) found.newest = value;
  for await (const { key } of records.query(solves, { descending: true, onDamaged })) {
    const run = await records.get<ScheduleRun>({ partition: runs, key }).catch(unlessDamaged);
    if (run?.status === 'succeeded' && run.rules) return { ...found, ruling: run };
  }
  return found;
}

export async function rulesOfRun(store: Store, run: ScheduleRun, newest = run): Promise<RulesInForce> {
  const stored = run.status === 'succeeded' && run.rules && (await findRunFile(store, run, 'rules'));
  if (!stored) {
    const why = run.rules ? 'Its file of them is missing or damaged.' : 'Only a run of a plan that succeeds does.';
    throw new ConflictError(`Run ${run.id} of ${run.schedule} left no rules. ${why} Run the schedule with --force.`);
  }
  const warnings = notesFrom({
    'run-failed': newest.status === 'failed' && `the last run failed, so these rules are still those of run ${run.id}.`,
  });
  const distrust = (run.warnings ?? []).filter(({ code }) => code === 'stop-trusting');
  return {
    run: run.id,
    changedIn: run.rules?.changedIn,
    ...stored,
    warnings: [...warnings, ...distrust, ...stored.warnings],
  };
}

/** Why a run has no orders of its own, if it has none. */
function lackOf({ id, status, reason, orders }: ScheduleRun): string | undefined {
  if (status === 'running') return `Run ${id} is still running.`;
  if (status === 'failed') return `Run ${id} failed: ${reason}`;
  if (!orders) return `Run ${id} read no stock. Give the schedule one with --stock.`;
  return orders.withheld;
}

/** The run whose orders hold, or why none do. Only the newest run counts, or the one that it repeats on the same day. */
export function orderingRun({ newest, ruling }: LatestRuns): ScheduleRun | string {
  if (!newest) return 'It has no run that can be read.';
  const lack = lackOf(newest);
  if (lack || newest.status !== 'skipped') return lack ?? newest;
  if (!ruling || ruling.sweepId !== newest.sweepId) return 'The run that has the same inputs has not succeeded.';
  return lackOf(ruling) ?? ruling;
}

export async function ordersOfRun(store: Store, run: ScheduleRun): Promise<ScheduleOrders> {
  const today = await findRunFile(store, run, 'orders');
  if (!today) {
    const message = `The orders of run ${run.id} of ${run.schedule} are missing or damaged. Run the schedule with --force.`;
    throw new StoreError(message, { code: 'damaged-file' });
  }
  const ofRun = (run.warnings ?? []).filter(({ code }) => ORDER_WARNINGS.includes(code));
  return { run: run.id, ...today, warnings: [...ofRun, ...today.warnings] };
}

const ORDER_WARNINGS = ['orders-replaced', 'old-open-orders', 'stop-trusting'];

/** What `latest/status.json` holds. */
interface LatestStatus {
  run?: string;
  status?: ScheduleRun['status'];
  rules: { run: string; changed?: number } | null;
  orders: { run: string; date?: string; count?: number } | null;
  noOrders?: string;
  warnings?: ScheduleRun['warnings'];
}

/** Brings the files under `latest/` up to date. Old orders go first, and the status comes last. Safe to repeat. */
export async function writeLatest(store: Store, schedule: string): Promise<void> {
  const [{ files }, folder] = [store, `${folderOf(schedule)}latest/`];
  const runs = await latestRuns(store, schedule);
  const [{ newest, ruling }, ordering] = [runs, orderingRun(runs)];
  if (!newest) return;
  const status: LatestStatus = {
    run: newest.id,
    status: newest.status,
    rules: ruling ? { run: ruling.id, changed: ruling.rules?.changed } : null,
    ...(typeof ordering === 'string'
      ? { orders: null, noOrders: ordering }
      : { orders: { run: ordering.id, date: ordering.orders?.date, count: ordering.orders?.count } }),
    warnings: (typeof ordering === 'string' ? newest : ordering).warnings,
  };
  const [json, written] = [JSON.stringify(status), new TextDecoder().decode(await files.get(`${folder}status.json`))];
  if (json === written) return;
  if (typeof ordering === 'string') await files.delete(`${folder}orders.csv`);
  else {
    const { ordersFile } = await import('../../plan/erp/orders/file.js');
    const today = await findRunFile(store, ordering, 'orders');
    await (today ? files.put(`${folder}orders.csv`, await ordersFile(today)) : files.delete(`${folder}orders.csv`));
  }
  const isNew = ruling && !written.includes(`"rules":${JSON.stringify(status.rules)}`);
  const stored = isNew && (await findRunFile(store, ruling, 'rules'));
  if (ruling && stored) {
    const { rulesFile } = await import('../../plan/erp/rules/file.js');
    const changed = rulesToWrite({ run: ruling.id, changedIn: ruling.rules?.changedIn, ...stored }, { changes: true });
    await files.put(`${folder}rules.csv`, await rulesFile(stored.rules));
    await files.put(`${folder}changes.csv`, await rulesFile(changed));
  }
  await files.put(`${folder}status.json`, new TextEncoder().encode(json));
}
