// The kinds of forecast that are scored side by side.
import type { Panel, Shares } from '../past/panel.js';
import type { Score } from '../types.js';
import { END, type Example, type Examples, FAR, NEAR } from './examples.js';
import { MEAN_OF_ALL, SMOOTHED } from './features.js';
import type { Learner } from './learner.js';

const AVERAGE_WEEKS = 13;

/** From what was known at an origin, an item's expected total over one of its spans. Undefined where the log is too short for it. */
export type Forecaster = (example: Example, span: number) => number | undefined;

/** The learnt kind comes first, where there is one, and then the steady kind. */
export function forecastersOf(
  { tracks, weeks, periodsInYear }: Panel,
  { views, spans }: Examples,
  learner: Learner | undefined,
): Partial<Record<Score['kind'], Forecaster>> {
  const sumIn = (values: Shares, from: number, to: number): number => {
    let sum = 0;
    for (let at = Math.max(0, from); at < to; at++) sum += values[at];
    return sum;
  };
  const like = ({ track, origin }: Example, span: number, from: number, to: number): number => {
    const { quantity, seen } = tracks[track];
    return (sumIn(quantity, from, to) * sumIn(seen, origin, spans[span + END])) / sumIn(seen, from, to) || 0;
  };
  const year = Math.round(periodsInYear);
  return {
    ...(learner && {
      learnt: ({ view }, span) => {
        const { near, far } = learner.believe(view);
        return near * spans[span + NEAR] + far * spans[span + FAR];
      },
    }),
    steady: ({ view }, span) => views[view + MEAN_OF_ALL] * (spans[span + NEAR] + spans[span + FAR]),
    smoothed: ({ view }, span) => views[view + SMOOTHED] * (spans[span + NEAR] + spans[span + FAR]),
    'moving-average': (at, span) => like(at, span, at.origin - Math.round(AVERAGE_WEEKS / weeks), at.origin),
    naive: (at, span) => like(at, span, at.origin - 1, at.origin),
    'seasonal-naive': (at, span) =>
      at.origin < year ? undefined : like(at, span, at.origin - year, spans[span + END] - year),
  };
}
