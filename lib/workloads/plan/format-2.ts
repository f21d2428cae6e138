// Opens a plan of format 2. It has no demand history: each row holds its item's forecast and its daily totals.
import type { SteadyItem } from '../../forecast/steady.js';
import type { Habits } from '../../forecast/types.js';
import { demandOf, momentsOfTotals, type PlanSetting, positionsOf, type Series } from '../../plan/facts.js';
import type { PlanRow } from '../../plan/join/rows.js';
import type { Past } from '../../plan/unit/past.js';
import type { Entry } from '../../plan/unit/unit.js';
import type { Levels } from '../../replay/policy.js';
import type { Study, StudyPlan } from '../../study/study.js';
import type { Warning } from '../../vocabulary/errors.js';

interface OldPlan {
  source: StudyPlan['source'] & { habits: Habits };
  setting?: { dates: string[]; laterDates?: string[] };
}

interface OldRow extends PlanRow {
  facts?: { demand: SteadyItem & { notes: Warning[]; history: Series; later?: Series }; today?: Levels };
}

/** Undefined for a plan of a later format, as are the answers below. */
export function settingOfFormat2({ plan }: Study): PlanSetting | undefined {
  const { source, setting } = plan as unknown as OldPlan;
  if (!setting) return undefined;
  const { weekdays, habits } = source;
  return {
    ...{ step: 'day', weekdays, lastStep: setting.dates[setting.dates.length - 1], laterDates: setting.laterDates },
    ...{ origins: [0], shared: [{ ...habits, stepDays: 1 }], report: { habits, warnings: [] } },
  };
}

export function entryOfFormat2({ facts }: OldRow): Pick<Entry, 'facts' | 'today'> | undefined {
  if (!facts) return undefined;
  const { sizes, days, arrivalCv, pace, scale, drift, notes, history, later } = facts.demand;
  const trial = later && { moments: [momentsOfTotals(history.quantity, days)], orders: later };
  return { facts: { forecasts: [{ sizes, days, arrivalCv, pace, scale, drift }], notes, trial }, today: facts.today };
}

/** It has no single orders before its back-test. */
export function pastOfFormat2({ plan }: Study, { facts }: OldRow): Past | undefined {
  const { setting } = plan as unknown as OldPlan;
  if (!setting || !facts) return undefined;
  const { sizes, history, later } = facts.demand;
  const dates = [...setting.dates, ...(setting.laterDates ?? [])];
  const quantity = dates.map(() => 0);
  for (const [at, day] of positionsOf(history).entries()) quantity[day] = history.quantity[at];
  const times = Array.from(later ? demandOf(later).time : []);
  for (const [at, time] of times.entries())
    quantity[setting.dates.length + Math.floor(time)] += (later as Series).quantity[at];
  const orders = sizes.reduce((sum, [, count]) => sum + count, 0);
  return { history: { dates, quantity }, orderSizes: sizes.map(([size, count]) => ({ size, share: count / orders })) };
}
