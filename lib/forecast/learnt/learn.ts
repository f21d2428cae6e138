// Learns from the earlier origins, is scored on the later ones and, if it is chosen, learns from all.
import type { Panel } from '../past/panel.js';
import type { Verdict } from '../rates.js';
import type { Score } from '../types.js';
import { choiceOf } from './choice.js';
import { examplesOf } from './examples.js';
import { SIZE_RATIO, SMOOTHED } from './features.js';
import { type Belief, Learner } from './learner.js';
import { contestOf } from './scores.js';

/** The last part of the log, on which kinds are scored: this share of it, and at most so many weeks. */
const HELD_OUT = { share: 0.3, weeks: 26 };
/** Fewer teach nothing. */
const LEAST_EXAMPLES = 200;
/** How many examples are shown before the scoring and after it: so many times each, up to a limit. */
const SHOWN = { before: { times: 6, most: 25_000 }, after: { times: 8, most: 15_000 } };
/** The forecast is the mean of so many, which leaves less to the luck of their first weights. */
const NETWORKS = 3;
const BELIEFS = ['near', 'far', 'dispersion', 'passing', 'lasting', 'weekly'] as const;

export type LearntBelief = Belief & { sizeRatio: number };

export interface Learnt {
  scores: Score[];
  /** Each track's level. Undefined where the mean of all was not beaten. */
  smoothed?: number[];
  /** For each track. Undefined where the learnt kind is not used. */
  beliefs?: LearntBelief[];
  /** Whether their levels are to be averaged with the plain kind's. */
  isBlended?: boolean;
}

export function learn(panel: Panel, verdict: Verdict): Learnt {
  const { periods, weeks } = panel;
  const examples = examplesOf(panel);
  const { all, views, present } = examples;
  const split = periods - Math.ceil(Math.min(HELD_OUT.share * periods, HELD_OUT.weeks / weeks));
  const early = all.filter(({ origin }) => origin < split);
  const learner = early.length >= LEAST_EXAMPLES ? new Learner(examples, early, 1) : undefined;
  learner?.learn(early, Math.min(SHOWN.before.times * early.length, SHOWN.before.most), split);
  const late = all.filter(({ origin }) => origin >= split);
  const contest = contestOf(panel, examples, late, learner);
  const [{ scores }, { plain, used }] = [contest, choiceOf(contest, verdict, panel.tracks.length)];
  for (const score of scores) score.isUsed = used.includes(score.kind);
  const smoothed = plain === 'smoothed' ? present.map((view) => views[view + SMOOTHED]) : undefined;
  if (!learner || !used.includes('learnt')) return { scores, smoothed };
  const beliefs = present.map((view) => {
    return { near: 0, far: 0, dispersion: 0, passing: 0, lasting: 0, weekly: 0, sizeRatio: views[view + SIZE_RATIO] };
  });
  for (let round = 1; round <= NETWORKS; round++) {
    if (round > 1) learner.restart(round);
    learner.learn(all, Math.min(SHOWN.after.times * all.length, SHOWN.after.most), periods);
    for (const [at, sum] of beliefs.entries()) {
      const belief = learner.believe(present[at]);
      for (const name of BELIEFS) sum[name] += belief[name] / NETWORKS;
    }
  }
  return { scores, smoothed, beliefs, isBlended: used.length > 1 };
}
