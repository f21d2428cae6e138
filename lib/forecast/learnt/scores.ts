// Kinds of forecast side by side, on origins that the learner has not seen.

import { groupBy } from '../../math/group-by.js';
import type { Panel } from '../past/panel.js';
import type { Score } from '../types.js';
import { type Example, SCORED_WEEKS } from './examples.js';
import { forecastersOf } from './forecasters.js';
import type { Learner } from './learner.js';

/** With fewer items than this, each item's months count as separate trials. */
const MANY_ITEMS = 30;

/** One huge order does not decide between two kinds: it counts for at most this much deviance. */
const WIDEST_GAP = 10;

export interface Contest {
  scores: Score[];
  /** In standard errors: how much better the learnt kind did than the steady one. */
  lead: number;
}

export function contestOf(panel: Panel, examples: readonly Example[], learner: Learner | undefined): Contest {
  const { tracks, weeks } = panel;
  const trials = examples.flatMap((example) => {
    const span = example.spans.findLast(({ weeks: length }) => length <= Math.max(weeks, SCORED_WEEKS));
    return span && span.weeks >= weeks ? [{ example, span }] : [];
  });
  const results = Object.entries(forecastersOf(panel, learner)).flatMap(([kind, forecaster]) => {
    const totals = trials.map(({ example, span }) => forecaster(example, span));
    return totals.includes(undefined) ? [] : [{ kind: kind as Score['kind'], totals: totals as number[] }];
  });
  const sold = trials.reduce((sum, { span }) => sum + span.sold, 0);
  if (!(sold > 0)) return { scores: [], lead: 0 };
  const deviancesOf = (totals: number[]): number[] =>
    trials.map(({ example: { view }, span }, at) =>
      deviance(span.sold, totals[at], Math.max(view.unit, view.dispersion)),
    );
  const scores = results.map(({ kind, totals }) => ({
    kind,
    error: trials.reduce((sum, { span }, at) => sum + Math.abs(totals[at] - span.sold), 0) / sold,
    bias: totals.reduce((sum, total) => sum + total, 0) / sold - 1,
    deviance: deviancesOf(totals).reduce((sum, value) => sum + value, 0) / trials.length,
    isUsed: false,
  }));
  if (!learner) return { scores, lead: 0 };
  // Origins of one item overlap, so the item is the trial (Diebold and Mariano, 1995, with clustered errors).
  const [learnt, steady] = results.slice(0, 2).map(({ totals }) => deviancesOf(totals));
  const clusterOf = ({ track, origin }: Example): string =>
    tracks.length >= MANY_ITEMS ? `${track}` : `${track} ${Math.floor((origin * weeks) / SCORED_WEEKS)}`;
  const gains = [...groupBy(trials.keys(), (at) => clusterOf(trials[at].example)).values()].map((members) =>
    members.reduce((sum, at) => sum + Math.max(-WIDEST_GAP, Math.min(WIDEST_GAP, steady[at] - learnt[at])), 0),
  );
  const lead =
    gains.reduce((sum, gain) => sum + gain, 0) / Math.sqrt(gains.reduce((sum, gain) => sum + gain * gain, 0));
  return { scores, lead: lead || 0 };
}

/** Poisson's, in units of the item's dispersion, with half a unit added to both sides so that a forecast of 0 has one. */
function deviance(sold: number, expected: number, dispersion: number): number {
  const [real, mean] = [sold / dispersion + 0.5, expected / dispersion + 0.5];
  return Math.max(0, 2 * (real * Math.log(real / mean) - real + mean));
}
