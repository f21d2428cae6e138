// A stored plan's attachments: its table, its demand history, and the facts that are worked out from the two.

import { openLog } from '../../demand/history/open.js';
import type { OrderLog } from '../../demand/types.js';
import type { FactsOptions, ItemFacts, PlanSetting } from '../../plan/facts.js';
import { forecastPlan } from '../../plan/forecast-plan.js';
import { keysOf } from '../../plan/join/keys.js';
import type { PlanRow } from '../../plan/join/rows.js';
import { entryOf, unitsOf } from '../../plan/unit/entries.js';
import type { Supposing } from '../../plan/unit/stocked.js';
import type { Entry } from '../../plan/unit/unit.js';
import { chunkedRows, chunksOf, readJson } from '../../study/designs/table.js';
import type { Attachments, IndexRange, ReadBytes, Study, StudyPlan } from '../../study/study.js';
import { jsonBytes } from '../../vocabulary/bytes/json.js';
import { StoreError } from '../../vocabulary/errors.js';
import { entryOfFormat2, settingOfFormat2 } from './format-2.js';

export const HISTORY_FILE = 'history.bin';
export const TABLE_FILE = 'items.bin';
const SETTING_FILE = 'setting.json';

type PlanStudy = Pick<Study, 'base' | 'columns' | 'table' | 'plan' | 'total' | 'together'>;

/** Rows that are planned together. */
export interface Unit {
  start: number;
  rows: PlanRow[];
  entries: Entry[];
}

export function planOf({ plan }: PlanStudy): StudyPlan {
  return plan as StudyPlan;
}

/** A row's keys in the plan or, with other factors and some keys replaced, in a case of it. */
export function keysIn(
  study: PlanStudy,
  scale = planOf(study).scale,
  override: object = {},
): (row: PlanRow) => Entry['keys'] {
  const names = study.columns.map(({ name, varied }) => (varied && !(name in override) ? name : undefined));
  const base = { ...study.base, ...override };
  return ({ cells }) => keysOf(base, names, cells, scale);
}

export function supposingOf(study: PlanStudy): Supposing {
  return { demand: planOf(study).scale?.demand };
}

export function factFiles(
  study: PlanStudy,
  log: OrderLog,
  rows: PlanRow[],
  options?: Pick<FactsOptions, 'fit' | 'isRough'>,
): Attachments {
  const { period, replanEvery, goal } = planOf(study);
  const { setting, facts } = forecastPlan(log, rows, rows.map(keysIn(study)), {
    period,
    replanEvery,
    goal,
    lines: study.together ?? [],
    supposing: supposingOf(study),
    ...options,
  });
  return chunksOf('facts', facts, study.table?.rowsPerChunk).set(SETTING_FILE, jsonBytes(setting));
}

export async function missingFactFiles(study: Study, read: ReadBytes): Promise<Attachments> {
  if (await findSetting(study, read)) return new Map();
  const rows = await chunkedRows<PlanRow>(study, 'table', { start: 0, end: study.total }, read);
  return factFiles(study, await historyOf(study, read), rows);
}

export async function historyOf(study: Study, read: ReadBytes): Promise<OrderLog> {
  const bytes = await read(HISTORY_FILE);
  if (!bytes) throw new StoreError(`The plan's copy of its log (${HISTORY_FILE}) is missing. Make the plan again.`);
  return openLog(bytes, planOf(study).source.fileName);
}

/** Undefined until the run's first step has worked it out. */
export async function findSetting(study: Study, read: ReadBytes): Promise<PlanSetting | undefined> {
  const old = settingOfFormat2(study);
  if (old) return old;
  const bytes = await read(SETTING_FILE);
  return bytes && readJson(SETTING_FILE, async () => bytes);
}

/** The units that hold these rows. Their entries have no facts where there is no `setting` yet. */
export async function unitsIn(
  study: Study,
  range: IndexRange,
  read: ReadBytes,
  setting?: PlanSetting,
): Promise<Unit[]> {
  const units = unitsOf(study.together ?? [], range);
  if (units.length === 0) return [];
  const whole = { start: units[0].start, end: units[units.length - 1].end };
  const rows = await chunkedRows<PlanRow>(study, 'table', whole, read);
  const facts =
    setting && !settingOfFormat2(study) ? await chunkedRows<ItemFacts | null>(study, 'facts', whole, read) : [];
  const keysOfRow = keysIn(study);
  const entries = rows.map((row, at) =>
    Object.assign(entryOf(row, keysOfRow(row), facts[at] ?? undefined), entryOfFormat2(row)),
  );
  return units.map(({ start, end }) => {
    const [from, to] = [start - whole.start, end - whole.start];
    return { start, rows: rows.slice(from, to), entries: entries.slice(from, to) };
  });
}
