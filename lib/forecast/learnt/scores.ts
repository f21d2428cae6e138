// Kinds of forecast side by side, on origins that the learner has not seen.
import { groupBy } from '../../math/group-by.js';
import { meanOf, sumOf } from '../../math/sums.js';
import type { Panel } from '../past/panel.js';
import type { Score } from '../types.js';
import { type Example, type Examples, SOLD, SPAN, WEEKS } from './examples.js';
import { DISPERSION, UNIT } from './features.js';
import { forecastersOf } from './forecasters.js';
import type { Learner } from './learner.js';

/** The span on which kinds of forecast are scored. */
const SCORED_WEEKS = 4;
/** With fewer items than this, each item's months count as separate trials. */
export const MANY_ITEMS = 30;

/** One huge order does not decide between two kinds: it counts for at most this much deviance. */
const WIDEST_GAP = 10;

/** How much better one kind did than another: in standard errors, and as a share of the other's deviance. */
export interface Lead {
  errors: number;
  saving: number;
}

const NO_LEAD: Lead = { errors: Number.NEGATIVE_INFINITY, saving: 0 };

interface Result {
  score: Score;
  /** For each trial. */
  deviances: number[];
}

export interface Contest {
  scores: Score[];
  leadOf(kind: Score['kind'], rival: Score['kind']): Lead;
}

export function contestOf(panel: Panel, examples: Examples, late: readonly Example[], learner?: Learner): Contest {
  const { tracks, weeks } = panel;
  const { views, spans } = examples;
  const trials: { example: Example; span: number; sold: number; unit: number }[] = [];
  for (const example of late) {
    const { view, from, to } = example;
    let span = to - SPAN;
    while (span >= from && spans[span + WEEKS] > Math.fround(Math.max(weeks, SCORED_WEEKS))) span -= SPAN;
    if (span < from || spans[span + WEEKS] < Math.fround(weeks)) continue;
    const unit = Math.max(views[view + UNIT], views[view + DISPERSION]);
    trials.push({ example, span, sold: spans[span + SOLD], unit });
  }
  const all = trials.reduce((sum, { sold }) => sum + sold, 0);
  if (!(all > 0)) return { scores: [], leadOf: () => NO_LEAD };
  const results = Object.entries(forecastersOf(panel, examples, learner)).flatMap(([kind, forecaster]) => {
    const score = { kind: kind as Score['kind'], error: 0, bias: -1, deviance: 0, isUsed: false };
    const deviances = trials.map(({ example, span, sold, unit }) => {
      const total = forecaster(example, span) ?? Number.NaN;
      score.error += Math.abs(total - sold) / all;
      score.bias += total / all;
      return deviance(sold, total, unit);
    });
    score.deviance = meanOf(deviances);
    return Number.isNaN(score.error) ? [] : [{ score, deviances }];
  });
  const scores = results.map(({ score }) => score);
  // Origins of one item overlap, so the item is the trial (Diebold and Mariano, 1995, with clustered errors).
  const clusterOf = ({ track, origin }: Example): number =>
    tracks.length >= MANY_ITEMS ? track : track + MANY_ITEMS * Math.floor((origin * weeks) / SCORED_WEEKS);
  const clusters = [...groupBy(trials.keys(), (at) => clusterOf(trials[at].example)).values()];
  const resultOf = (kind: Score['kind']): Result | undefined => results.find(({ score }) => score.kind === kind);
  const leadOf = (kind: Score['kind'], rival: Score['kind']): Lead => {
    const [ours, theirs] = [resultOf(kind), resultOf(rival)];
    if (!ours || !theirs) return NO_LEAD;
    const gainAt = (at: number): number =>
      Math.max(-WIDEST_GAP, Math.min(WIDEST_GAP, theirs.deviances[at] - ours.deviances[at]));
    const gains = clusters.map((members) => sumOf(members.map(gainAt)));
    const errors = sumOf(gains) / Math.sqrt(sumOf(gains.map((gain) => gain * gain))) || 0;
    return { errors, saving: 1 - ours.score.deviance / theirs.score.deviance };
  };
  return { scores, leadOf };
}

/** Poisson's, in units of the item's dispersion, with half a unit added to both sides so that a forecast of 0 has one. */
function deviance(sold: number, expected: number, dispersion: number): number {
  const real = sold / dispersion + 0.5;
  const mean = expected / dispersion + 0.5;
  return Math.max(0, 2 * (real * Math.log(real / mean) - real + mean));
}
