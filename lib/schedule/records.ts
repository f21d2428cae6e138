import * as z from 'zod';
import type { LeftOut } from '../plan/erp/left-out.js';
import { todayOptionsSchema } from '../plan/today/options.js';
import type { Today } from '../plan/today/types.js';
import type { Rule } from '../plan/types.js';
import { policyTables } from '../runs/storage/records.js';
import type { Warning } from '../vocabulary/errors.js';
import { counts, dates, label, minMax, numbers, time, versions, warnings } from '../vocabulary/schemas.js';
import { CASE_TOTALS, CHANGE_KINDS } from './kinds.js';

// What is said of a schedule and its runs. Each schema is the source of its type and of its part of the OpenAPI document.

const share = z.number().nullable();
const errors = z.object({ error: share, bias: share });
const service = z.object({ fillRate: share, cost: z.number().describe('For a working day.') });
const period = dates.extend({ days: z.int().describe('Working days.') });

export const scoreSchema = period
  .extend({
    ...numbers('items', 'demand').shape,
    forecast: errors.describe("As shares of the demand: the items' absolute errors, and the whole's excess."),
    naive: errors.describe('The same for repeating the period before.'),
    withinBand: share.describe("The share of the items whose demand fell within the forecast's 80% band."),
    promised: service.describe('By the rules that were in force.'),
    achieved: service.describe('In a replay of them.'),
    trust: z.enum(['early', 'holds', 'watch', 'stop']).describe('Over the last four weeks of scores.'),
    verdict: z.string().describe('The same in words.'),
  })
  .meta({ id: 'Score' });
/** The last run's forecast and promise, against the steps since. A share is null where nothing was ordered. */
export type Score = z.output<typeof scoreSchema>;

const outline = z.object({
  cost: z.number(),
  thresholds: z.array(z.int()).describe('For the first few numbers of orders waiting, from 0.'),
  startBelow: z.int().optional().describe('With set-ups: a resting line starts below this net stock.'),
  steadyRate: policyTables.steadyRate,
  shipFromStock: z.literal(true).optional().describe('Then thresholds goes by the items owed.'),
  minMax,
});
export type PolicyOutline = z.output<typeof outline>;

const caseTotals = z.record(z.enum(CASE_TOTALS), share);
export type CaseTotals = z.output<typeof caseTotals>;

export const changeSchema = z
  .object({
    kind: z.enum(CHANGE_KINDS),
    label,
    index: z.int().describe("In the run's sweep; for a removed scenario, in the earlier one."),
    before: outline.optional(),
    after: outline.optional(),
    firstDifference: numbers('customers', 'stock', 'before', 'after')
      .extend({ start: z.literal(true).optional().describe('The start level moved, and not the rate.') })
      .optional(),
    extraCost: share.optional().describe("The old policy's cost now, less the new optimum. If null, see reason."),
    unstable: z.literal(true).optional().describe('The old policy is unstable now.'),
    missedTarget: numbers('fillRate', 'target').optional().describe('Its shortfall is then part of extraCost.'),
    why: z.enum(['saving', 'target', 'terms', 'line']).optional().describe('In a plan: why the rule gave way.'),
    totals: z.object({ before: caseTotals, after: caseTotals }).partial().optional().describe('In a what-if.'),
    reason: z.string().optional().describe('Why a scenario failed, or why an old policy has no price.'),
  })
  .meta({ id: 'Change' });
/** What became of one scenario. */
export type Change = z.output<typeof changeSchema>;

const changeReport = z.object({
  since: z.object({ run: z.string(), sweepId: z.string() }),
  ofCases: z.literal(true).optional().describe('In a what-if, a case has moved if its totals have.'),
  counts: numbers('unchanged', ...CHANGE_KINDS).describe('The failed have no policy now; the added had none before.'),
  extraCost: z.number().describe('What keeping the old policies would cost, over the moves that have a price.'),
  unstable: z.int().describe('Moves whose old policy is now unstable.'),
  unpriced: z.int().describe('Moves whose old policy would have taken too long to price.'),
  items: z.array(changeSchema).describe('Those that matter most: moves, dearest first, and then the other kinds.'),
  truncated: z.boolean().describe('Whether there are more. The route of changes pages through all of them.'),
});
export type ChangeReport = z.output<typeof changeReport>;

const rules = numbers('total').extend({
  changed: z.int().describe('Those in its file of changes.'),
  changedIn: z.string().optional().describe('Where only the stock is new: the run that changed them.'),
  kept: z.int().describe('Those that stay in force although the new plan has others.'),
  keptCost: z.number().describe("What the new plan's would save a working day."),
});
const orders = numbers('count', 'value')
  .partial()
  .extend({
    date: z.string().describe("The run's, in the schedule's time zone."),
    withheld: z.string().optional().describe('Why it gives none.'),
  });

export const runSchema = z
  .object({
    ...versions,
    schedule: z.string(),
    id: z.string().describe('Sorts by time.'),
    status: z.enum(['running', 'succeeded', 'skipped', 'failed']),
    tick: time.optional().describe('The time for which a clock asked for it.'),
    startedAt: time,
    finishedAt: time.optional(),
    reason: z.string().optional().describe('Why it was skipped, or failed, or had nothing to compare with.'),
    fault: z.enum(['input', 'sweep']).optional().describe('An input needs mending, or its sweep stopped short.'),
    sweepId: z.string().optional().describe('For a skipped run, the earlier sweep whose results still hold.'),
    counts: counts.optional(),
    period: period.optional().describe('In a plan: that of the demand that it read.'),
    comparing: numbers('done', 'total').optional().describe('While its sweep is being compared with the last.'),
    warnings: warnings.optional().describe('What to check, above all that its table is now read differently.'),
    changes: changeReport.optional().describe('Since the last run that succeeded.'),
    rules: rules.optional().describe('In a plan.'),
    orders: orders.optional().describe('In a plan with a stock.'),
    score: scoreSchema.optional().describe('In a plan whose history has grown since the last run that succeeded.'),
  })
  .meta({ id: 'Run' });
export type ScheduleRun = z.output<typeof runSchema>;
export type RunStatus = ScheduleRun['status'];

export const scheduleStatusSchema = z
  .object({
    formatVersion: z.int(),
    name: z.string(),
    cron: z.string(),
    timeZone: z.string(),
    inputs: z.array(z.string()).describe('The stored inputs that each run reads afresh.'),
    sweep: z.record(z.string(), z.unknown()).describe('A string for its base, table or log names a stored input.'),
    stock: z.string().optional(),
    open: z.string().optional(),
    todayOptions: todayOptionsSchema.omit({ date: true }).optional(),
    minSaving: z.union([z.number(), z.string()]).optional(),
    keep: z.int().optional().describe('How many runs the history keeps. Without it, all.'),
    createdAt: time,
    nextRunAt: time,
    lastRun: runSchema.optional().describe('Without the lists of its changes.'),
    lastSuccess: z.object({ run: z.string(), hasResults: z.boolean() }).optional().describe('A list leaves it out.'),
  })
  .meta({ id: 'ScheduleStatus' });
export type ScheduleStatus = z.output<typeof scheduleStatusSchema>;
/** A sweep that is solved again on a timetable, as it is stored. `scheduleSchema` explains its settings. */
export type Schedule = Omit<ScheduleStatus, 'nextRunAt' | 'lastRun' | 'lastSuccess'>;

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

/** Published when a run succeeds or fails. It is well under EventBridge's 256 KB. */
export interface ScheduleEvent {
  detailType: 'Schedule run succeeded' | 'Schedule run failed';
  detail: ScheduleRun;
}
