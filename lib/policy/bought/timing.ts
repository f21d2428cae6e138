// A supplier's times, in the forecast's steps.
import { normalQuantile } from '../../math/normal.js';
import { meanOf } from '../../math/sums.js';
import { leadTimeAt, reviewSteps, type Supplier, stepsIn } from '../../supply/supply.js';

/** The normal deviates of the equally likely lead times that stand for one that has a spread. */
const DEVIATES = Array.from({ length: 64 }, (_, at) => normalQuantile((at + 0.5) / 64));

export interface Timing {
  review: number;
  /** The mean and the variance of the whole steps until an order can be sold. */
  lead: number;
  leadVariance: number;
  /** Equally likely numbers of those steps. */
  leads: number[];
}

export function timingOf(supply: Supplier, stepDays: number): Timing {
  const deviates = supply.leadTimeSd > 0 ? DEVIATES : [0];
  const leads = deviates.map((deviate) => stepsIn(leadTimeAt(supply, deviate), stepDays));
  const lead = meanOf(leads);
  const leadVariance = meanOf(leads.map((steps) => (steps - lead) ** 2));
  return { review: reviewSteps(supply, stepDays), lead, leadVariance, leads };
}

/**
 * Orders that are placed `cycle` steps apart may overtake each other, and one that is late is then made up for by one
 * that is early. The number on order varies by ΣF(1 − F), which is σ/√π for a normal lead time (Robinson, Bradley and
 * Thomas, 2001).
 */
export function effectiveVariance({ leadVariance }: Timing, cycle: number): number {
  return Math.min(leadVariance, cycle * Math.sqrt(leadVariance / Math.PI));
}
