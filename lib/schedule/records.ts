import type { LeftOut } from '../plan/erp/left-out.js';
import type { TodayOptions } from '../plan/today/options.js';
import type { Today } from '../plan/today/types.js';
import type { Rule } from '../plan/types.js';
import type { Difference } from '../queue/model/policy/comparison.js';
import type { Warning } from '../vocabulary/errors.js';

/** A sweep that is solved again on a timetable. */
export interface Schedule {
  formatVersion: number;
  /** Up to 40 letters, digits, dots, hyphens and underscores. */
  name: string;
  /** Five fields: minute, hour, day of month, month, day of week. */
  cron: string;
  /** An IANA name, such as `Europe/Berlin`. */
  timeZone: string;
  /** The stored inputs that each run reads afresh. */
  inputs: string[];
  /** The sweep, in which a string for `base` or `table` names a stored input. */
  sweep: Record<string, unknown>;
  /** In a plan: the stored inputs with the stock and the open orders, and how to read them. With a stock, each run gives orders. */
  stock?: string;
  open?: string;
  todayOptions?: Omit<TodayOptions, 'date'>;
  /** In a plan: what a new rule must save to take the place of the one in force. Default: `DEFAULT_MIN_SAVING`. */
  minSaving?: MinSaving;
  /** How many runs the history keeps. Without it, all. */
  keep?: number;
  createdAt: string;
}

/** An amount a working day, or a share such as `5%` of what the item's stock, set-ups and shortages cost. */
export type MinSaving = number | string;
export const DEFAULT_MIN_SAVING = '5%';

/** Whether each run makes one plan. With `vary`, a log makes a what-if. */
export function isPlanSweep({ log, vary }: Schedule['sweep']): boolean {
  return log !== undefined && vary === undefined;
}

/** A schedule as it is listed. */
export interface ScheduleStatus extends Schedule {
  nextRunAt: string;
  /** Without the lists of its `changes`. */
  lastRun?: ScheduleRun;
  /** The newest run that succeeded, and whether its sweep is still there. A list leaves it out. */
  lastSuccess?: { run: string; hasResults: boolean };
}

export const RUN_STATUSES = ['running', 'succeeded', 'skipped', 'failed'] as const;
export type RunStatus = (typeof RUN_STATUSES)[number];

export interface ScheduleRun {
  formatVersion: number;
  solverVersion: string;
  schedule: string;
  /** Sorts by time. */
  id: string;
  status: RunStatus;
  /** The time for which a clock asked for this run. Absent when a person or a program did. */
  tick?: string;
  startedAt: string;
  finishedAt?: string;
  /** Why the run was skipped, or failed, or succeeded with nothing to compare with. */
  reason?: string;
  /** What a failed run is put down to: an input that needs mending, or a sweep that stopped short. */
  fault?: 'input' | 'sweep';
  /** The sweep with this run's results. For a skipped run, the earlier sweep whose results still hold. */
  sweepId?: string;
  counts?: { total: number; solved: number; failed: number };
  /** In a plan: the first and the last working day of the demand that it read, and their number. */
  period?: { from: string; to: string; days: number };
  /** While a running run's sweep is being compared with the last. */
  comparing?: { done: number; total: number };
  /** What to check in this run's table, above all that it is now read differently. */
  warnings?: Warning[];
  /** What changed since the last run that succeeded. */
  changes?: ChangeReport;
  /**
   * In a plan. `changed` are in its file of changes: its own or, where only the stock is new, those of the run `changedIn`.
   * `kept` stay in force although the new plan has others, which would save `keptCost` a working day.
   */
  rules?: { total: number; changed: number; changedIn?: string; kept: number; keptCost: number };
  /** In a plan with a stock. `date` is the run's, in the schedule's time zone. `withheld` says why it gives none. */
  orders?: { date: string; count?: number; value?: number; withheld?: string };
  /** In a plan whose history has grown since the last run that succeeded. */
  score?: Score;
}

export const TRUSTS = ['early', 'holds', 'watch', 'stop'] as const;

/** The last run's forecast and promise, against what then happened. A share is null where nothing was ordered. */
export interface Score {
  /** The first days of the first and of the last new step, and the working days in them all. */
  from: string;
  to: string;
  days: number;
  items: number;
  demand: number;
  /** As shares of the demand: the items' absolute errors together, and by how much the whole was too high. */
  forecast: { error: number | null; bias: number | null };
  /** The same for repeating the period before. */
  naive: Score['forecast'];
  /** The share of the items whose demand fell within the forecast's 80% band. */
  withinBand: number | null;
  /** Of the rules that were in force, and in a replay of them. The cost is for a working day. */
  promised: { fillRate: number | null; cost: number };
  achieved: Score['promised'];
  /** Over the last four weeks of scores, and the same in words. */
  trust: (typeof TRUSTS)[number];
  verdict: string;
}

/** With what it promises on the newest forecast. */
export interface RuleInForce extends Rule {
  /** The item's, in the run's plan. */
  index: number;
  /** The run that set it. */
  since: string;
}

export interface RulesInForce {
  run: string;
  /** As in the run's `rules`. */
  changedIn?: string;
  rules: RuleInForce[];
  leftOut: LeftOut[];
  warnings: Warning[];
}

export interface ScheduleOrders extends Today {
  run: string;
}

export interface ChangeReport {
  since: { run: string; sweepId: string };
  /** In a what-if, a case has moved if its totals have, and nothing is priced. */
  ofCases?: true;
  /** Scenarios by what became of them. `failed` ones have no policy now; `added` ones had none before. */
  counts: { unchanged: number; moved: number; added: number; removed: number; failed: number };
  /** What keeping the old policies would cost above the new optimum, summed over the moved scenarios with a price. */
  extraCost: number;
  /** Moved scenarios whose old policy is now unstable: keeping it has no finite cost. */
  unstable: number;
  /** Moved scenarios whose old policy was not priced, because that would have taken too long. */
  unpriced: number;
  /** The changes that matter most: moves, dearest first, then failures, additions and removals. */
  items: Change[];
  /** Whether there are more changes than `items` holds. `schedules.changes` pages through all of them. */
  truncated: boolean;
}

export const CHANGE_KINDS = ['moved', 'failed', 'added', 'removed'] as const;

export const MOVE_CAUSES = ['saving', 'target', 'terms', 'line'] as const;

export const CASE_TOTALS = ['cost', 'overallFillRate', 'stockValue', 'fullestLoad'] as const;
export type CaseTotals = Record<(typeof CASE_TOTALS)[number], number | null>;

/** What became of one scenario. */
export interface Change {
  kind: (typeof CHANGE_KINDS)[number];
  label: string | null;
  /** In the run's sweep; for a removed scenario, in the earlier one. */
  index: number;
  before?: PolicyOutline;
  after?: PolicyOutline;
  /** Moved: the first state in which the rate, or the decision to start, differs. */
  firstDifference?: Difference;
  /** Moved: the old policy's cost in the new scenario, less the new optimum. Null if there is no price; see `reason`. */
  extraCost?: number | null;
  /** Moved: the old policy is unstable in the new scenario. */
  unstable?: true;
  /** Moved: the old policy misses `minFillRate`. `extraCost` then charges the shortfall at the `shortagePrice`. */
  missedTarget?: { fillRate: number; target: number };
  /** Moved, in a plan: why the rule in force gave way. */
  why?: (typeof MOVE_CAUSES)[number];
  /** In a what-if, in place of `before` and `after`. */
  totals?: { before?: CaseTotals; after?: CaseTotals };
  /** Why a scenario failed, or why an old policy has no price. */
  reason?: string;
}

/** Orders changes by kind, and moves by what is at stake. */
export function byImportance(a: Change, b: Change): number {
  const stake = ({ unstable, extraCost, totals }: Change): number =>
    unstable ? Number.MAX_VALUE : (extraCost ?? Math.abs((totals?.after?.cost ?? 0) - (totals?.before?.cost ?? 0)));
  return CHANGE_KINDS.indexOf(a.kind) - CHANGE_KINDS.indexOf(b.kind) || stake(b) - stake(a);
}

export interface PolicyOutline {
  cost: number;
  /** For the first few numbers of orders waiting, from 0. */
  thresholds: number[];
  /** With set-ups: a resting line starts below this stock, net of what is owed, when no order is waiting. */
  startBelow?: number;
  /** Then `thresholds` goes by the items owed. */
  shipFromStock?: true;
  /** In a table: the best min/max rule. */
  minMax?: { min: number; max: number };
  /** Only where the line keeps to one rate inside its range. */
  steadyRate?: number;
}

/** Published when a run succeeds or fails. It is well under EventBridge's 256 KB. */
export interface ScheduleEvent {
  detailType: 'Schedule run succeeded' | 'Schedule run failed';
  detail: ScheduleRun;
}
