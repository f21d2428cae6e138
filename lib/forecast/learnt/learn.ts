// Learns from the earlier origins, is scored on the later ones and, if it did better than the steady kind, learns from all.
import type { Panel } from '../past/panel.js';
import type { Verdict } from '../rates.js';
import type { Score } from '../types.js';
import { examplesOf } from './examples.js';
import { type View, Viewer } from './features.js';
import { type Belief, Learner } from './learner.js';
import { contestOf } from './scores.js';

/** The last part of the log, on which kinds are scored: this share of it, and at most so many weeks. */
const HELD_OUT = { share: 0.3, weeks: 26 };
/** Fewer teach nothing. */
const LEAST_EXAMPLES = 200;
/** How many examples are shown before the scoring and after it: so many times each, up to a limit. */
const SHOWN = { before: { times: 6, most: 25_000 }, after: { times: 12, most: 60_000 } };
/**
 * The lead that the learnt kind needs, in standard errors, and the share of the steady kind's deviance that it must save.
 * Where demand drifts it is preferred, for its spread, unless it does worse.
 */
const PROOF: Record<Verdict, { lead: number; saving: number }> = {
  steady: { lead: 2, saving: 0.2 },
  unknown: { lead: 2, saving: 0 },
  drifting: { lead: -1, saving: -0.05 },
};

export type LearntBelief = Belief & Pick<View, 'sizeRatio'>;

export interface Learnt {
  scores: Score[];
  /** For each track. Undefined where the steady kind was not beaten. */
  beliefs?: LearntBelief[];
}

export function learn(panel: Panel, verdict: Verdict): Learnt {
  const { periods, weeks, tracks } = panel;
  const viewer = new Viewer(panel);
  const examples = examplesOf(panel, viewer);
  const split = periods - Math.ceil(Math.min(HELD_OUT.share * periods, HELD_OUT.weeks / weeks));
  const early = examples.filter(({ origin }) => origin < split);
  const learner = early.length >= LEAST_EXAMPLES ? new Learner(early, 1) : undefined;
  learner?.learn(early, Math.min(SHOWN.before.times * early.length, SHOWN.before.most), split);
  const late = examples.filter(({ origin }) => origin >= split);
  const { scores, lead } = contestOf(panel, late, learner);
  const isBetter =
    !!learner && lead >= PROOF[verdict].lead && 1 - scores[0]?.deviance / scores[1]?.deviance >= PROOF[verdict].saving;
  for (const score of scores) score.isUsed = score.kind === (isBetter ? 'learnt' : 'steady');
  if (!isBetter) return { scores };
  learner.learn(examples, Math.min(SHOWN.after.times * examples.length, SHOWN.after.most), periods);
  const beliefs = tracks.map((_, at) => {
    const [view] = viewer.viewsOf(at, [periods]);
    const belief = learner.believe(view);
    return { ...belief, sizeRatio: view.sizeRatio };
  });
  return { scores, beliefs };
}
