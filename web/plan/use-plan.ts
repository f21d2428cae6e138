import type { Period } from '../../lib/demand/types.js';
import type { Estimate } from '../../lib/runs/storage/records.js';
import { api } from '../api.js';
import { current, type Loaded, TYPING_MS, useLoad } from '../background/requests.js';
import { filled, readNumber } from '../scenario/draft.js';
import { idOf } from '../table/file-drop.js';
import { specOfTableOptions, type TableDraft } from '../table/table-fields.js';
import type { LogDraft } from './log-fields.js';
import { type GoalDraft, type PlanBase, planBaseOf, specOfBase, specOfGoal } from './plan-base.js';
import { type FittedLog, runTask, sendWithinLimit } from './tasks.js';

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
      draft.log &&
      runTask({ kind: 'fit', file: draft.log, options: { ...options, inStock }, table: draft.table }, wait),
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
  const table = draft.table && { file: draft.table, options: specOfTableOptions(draft.tableOptions) };
  const estimate = useLoad(
    JSON.stringify([log && fitKey, keys, idOf(draft.table), table?.options]),
    async (signal) =>
      log &&
      sendWithinLimit(async (maxBytes) => {
        const request = await runTask({ kind: 'request', log, keys, table, maxBytes }, { signal });
        return { ...(await api.sweeps.estimate(request)), request };
      }),
    { delayMs: TYPING_MS },
  );
  return { fitted, estimate };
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
