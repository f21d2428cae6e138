import type { Period } from '../../lib/demand/types.js';
import { tableOptionsSchema } from '../../lib/input/table/options.js';
import type { ItemsFile } from '../../lib/plan/join/items-table.js';
import { planRequest } from '../../lib/plan/request.js';
import type { Estimate } from '../../lib/runs/storage/records.js';
import { parseSweep } from '../../lib/study/spec.js';
import { api } from '../api.js';
import { current, type Loaded, TYPING_MS, useLoad } from '../background/requests.js';
import { filled, readNumber } from '../scenario/draft.js';
import { bytesOfFile } from '../table/file-bytes.js';
import { idOf } from '../table/file-drop.js';
import { specOfTableOptions, type TableDraft } from '../table/table-fields.js';
import type { LogDraft } from './log-fields.js';
import { type GoalDraft, type PlanBase, planBaseOf, specOfBase, specOfGoal } from './plan-base.js';
import { type FittedLog, fitInWorker } from './tasks.js';

/** A plan as it stands in the form. */
export interface PlanDraft {
  log?: File;
  logOptions: LogDraft;
  backtest?: string;
  replanEvery?: string;
  table?: File;
  tableOptions: TableDraft;
  base: PlanBase;
  goal: GoalDraft;
}

export interface PreparedPlan {
  fitted: Loaded<FittedLog | undefined>;
  /** With the sweep to start. There is none until the log has been fitted. */
  estimate: Loaded<(Estimate & { request: object }) | undefined>;
}

export const EMPTY_PLAN: PlanDraft = {
  logOptions: {},
  tableOptions: {},
  base: planBaseOf({}),
  goal: { kind: '', overallFill: '95%', stockBudget: '' },
};

/** Fits the log in the browser, and asks the server how it would plan it. Each step runs again only when it must. */
export function usePlan(draft: PlanDraft): PreparedPlan {
  const options = specOfLogOptions(draft.logOptions);
  const { inStock } = draft.logOptions;
  const fitKey = JSON.stringify([idOf(draft.log), idOf(draft.table), idOf(inStock), options]);
  const fitted = useLoad(
    fitKey,
    async (_, wait) =>
      draft.log && fitInWorker({ file: draft.log, options: { ...options, inStock }, table: draft.table }, wait),
    { delayMs: TYPING_MS },
  );
  const log = current(fitted);
  const { since, before } = options as Period;
  const keys = {
    base: specOfBase(draft.base),
    ...specOfGoal(draft.goal),
    since,
    before,
    ...(draft.backtest && {
      backtest: draft.backtest,
      replanEvery: readNumber(draft.replanEvery) as number | undefined,
    }),
  };
  const tableOptions = draft.table && specOfTableOptions(draft.tableOptions);
  const estimate = useLoad(
    JSON.stringify([log && fitKey, keys, idOf(draft.table), tableOptions]),
    async () => {
      if (!log) return undefined;
      const request = planRequest(log, {
        ...keys,
        items: draft.table && (await itemsFileOf(draft.table, tableOptions)),
      });
      return { ...(await api.sweeps.estimate(request)), request };
    },
    { delayMs: TYPING_MS },
  );
  return { fitted, estimate };
}

async function itemsFileOf(file: File, options?: object): Promise<ItemsFile> {
  const checked = tableOptionsSchema.parse(parseSweep({ table: file.name, ...options }));
  return { fileName: file.name, bytes: await bytesOfFile(file), options: checked };
}

/** The options that were set, as `LogOptions`. They are not checked here. */
export function specOfLogOptions({
  keepFees,
  headerRow,
  count,
  inStock: _,
  ...texts
}: LogDraft): Record<string, unknown> {
  return {
    ...filled(texts),
    ...(headerRow?.trim() && { headerRow: readNumber(headerRow) }),
    ...(count && { count: count.split('\n') }),
    ...(keepFees && { keepFees: true }),
  };
}
