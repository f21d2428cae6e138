import { extended } from '../../math/extended.js';
import type { PlanSetting } from '../../plan/facts.js';
import type { PlanItem } from '../../plan/types.js';
import type { RuledUnit } from '../../plan/unit/ruled.js';
import type { Store } from '../../store/store.js';
import type { Study } from '../../study/study.js';
import { ConflictError, InputError } from '../../vocabulary/errors.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import { RULES_COLUMN } from '../../vocabulary/outputs.js';
import { itemReader, recordOf } from '../../workloads/plan/row.js';
import { findSetting, type Unit, unitsIn } from '../../workloads/plan/stored.js';
import { rowColumns } from '../storage/columns.js';
import { scanColumns } from '../storage/read-rows.js';
import type { SweepRecord } from '../storage/records.js';
import { attachmentsOf } from '../storage/stored-sweep.js';

export type StoredUnit = Unit & RuledUnit;

export function checkIsPlan({ id, plan, whatIf }: SweepRecord): void {
  if (plan) return;
  const message = whatIf
    ? `Sweep ${id} is a what-if, whose rows are totals. Open one case to its items with: stockrate case ${id} INDEX`
    : `Sweep ${id} is not a plan: it has no order log. Make one with: stockrate plan LOG`;
  throw new InputError({ key: 'id', message });
}

export function checkFinishedPlan(sweep: SweepRecord): void {
  const { id, status } = sweep;
  checkIsPlan(sweep);
  if (status === 'succeeded') return;
  throw new ConflictError(
    `Plan ${id} is ${status}, so some rules are missing. Wait for it, or finish it with: stockrate resume ${id}`,
  );
}

export async function storedSetting(store: Store, { id }: SweepRecord, study: Study): Promise<PlanSetting> {
  const setting = await findSetting(study, attachmentsOf(store, id));
  if (setting) return setting;
  throw new ConflictError(`Plan ${id} has not made its forecast yet. Wait for it, or resume it.`);
}

/** The columns that an item and its record are read from. */
export function itemColumns(sweep: SweepRecord): string[] {
  return [...rowColumns(sweep).map(({ name }) => name), RULES_COLUMN];
}

export function rowAt(columns: Record<string, ArrayLike<Cell>>, at: number): Record<string, Cell> {
  const row: Record<string, Cell> = {};
  for (const name in columns) row[name] = columns[name][at];
  return row;
}

/** The units of each finished batch, from `fromBatch` on. No batch divides a unit. */
export async function* storedUnits(
  store: Store,
  sweep: SweepRecord,
  study: Study,
  setting: PlanSetting,
  fromBatch = 0,
): AsyncIterable<StoredUnit[]> {
  const itemOf = itemReader(sweep);
  for await (const { start, length, columns } of scanColumns(store, sweep.id, itemColumns(sweep), fromBatch)) {
    const units = await unitsIn(study, { start, end: start + length }, attachmentsOf(store, sweep.id), setting);
    yield units.map((unit) => {
      const rows = unit.rows.map((_, at) => rowAt(columns, unit.start - start + at));
      return extended(unit, { items: rows.map((row): PlanItem => itemOf(row)), records: rows.map(recordOf) });
    });
  }
}

/** A look at what might be must not become the day's orders just by being the last thing that was run. */
export function checkIsMeant(givenId: string, { id, name, plan }: SweepRecord): void {
  if (givenId !== 'latest' || !plan?.isSupposed) return;
  const message = `the latest plan, ${id} (${name}), is scaled or a case of a what-if, so it is not for the real figures. To order by it all the same, give ${id} in place of latest. "stockrate list" has the others.`;
  throw new InputError({ key: 'id', message });
}
