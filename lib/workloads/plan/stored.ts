// A stored plan's attachments: its table, its demand history, and the facts that are worked out from the two.
import { openLog } from '../../demand/history/open.js';
import type { OrderLog } from '../../demand/types.js';
import { type FactsOptions, factsOf, type ItemFacts, type PlanSetting } from '../../plan/facts.js';
import { keysOf } from '../../plan/join/keys.js';
import type { PlanRow } from '../../plan/join/rows.js';
import { entryOf, unitsOf } from '../../plan/unit/entries.js';
import type { Supposing } from '../../plan/unit/stocked.js';
import type { Entry } from '../../plan/unit/unit.js';
import { chunkedRows, chunksOf, readJson } from '../../study/designs/table.js';
import type { Attachments, IndexRange, ReadBytes, Study, StudyPlan } from '../../study/study.js';
import { StoreError } from '../../vocabulary/errors.js';
import { entryOfFormat2, settingOfFormat2 } from './format-2.js';

export const HISTORY_FILE = 'history.bin';
const SETTING_FILE = 'setting.json';

type PlanStudy = Pick<Study, 'base' | 'columns' | 'table' | 'plan'>;

/** Rows that are planned together. */
export interface Unit {
  start: number;
  rows: PlanRow[];
  entries: Entry[];
}

export function planOf({ plan }: PlanStudy): StudyPlan {
  return plan as StudyPlan;
}

function keysIn(study: PlanStudy): (row: PlanRow) => Entry['keys'] {
  const names = study.columns.map(({ name, varied }) => (varied ? name : undefined));
  return ({ cells }) => keysOf(study.base, names, cells, planOf(study).scale);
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
  const [{ period, replanEvery }, keysOfRow] = [planOf(study), keysIn(study)];
  const wanted = rows.map((row) => ({ demandKey: row.demandKey, group: keysOfRow(row).group?.toString() }));
  const { setting, facts } = factsOf(log, wanted, { period, replanEvery, ...options });
  return chunksOf('facts', facts, study.table?.rowsPerChunk).set(
    SETTING_FILE,
    new TextEncoder().encode(JSON.stringify(setting)),
  );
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
  const entries = rows.map((row, at) => ({
    ...entryOf(row, keysOfRow(row), facts[at] ?? undefined),
    ...entryOfFormat2(row),
  }));
  return units.map(({ start, end }) => {
    const [from, to] = [start - whole.start, end - whole.start];
    return { start, rows: rows.slice(from, to), entries: entries.slice(from, to) };
  });
}
