// The kinds of forecast that are scored side by side.
import type { Panel } from '../past/panel.js';
import type { Score } from '../types.js';
import type { Example, Span } from './examples.js';
import { MEAN_OF_ALL } from './features.js';
import type { Learner } from './learner.js';

const AVERAGE_WEEKS = 13;

/** From what was known at an origin, an item's expected total over a span. Undefined where the log is too short for it. */
export type Forecaster = (example: Example, span: Span) => number | undefined;

/** The learnt kind comes first, where there is one, and then the steady kind. */
export function forecastersOf(panel: Panel, learner: Learner | undefined): Partial<Record<Score['kind'], Forecaster>> {
  const { tracks, weeks, periodsInYear } = panel;
  const sumIn = (values: Float32Array, from: number, to: number): number => {
    let sum = 0;
    for (let at = Math.max(0, from); at < to; at++) sum += values[at];
    return sum;
  };
  const like = ({ track, origin }: Example, { end }: Span, from: number, to: number): number => {
    const { quantity, seen } = tracks[track];
    return (sumIn(quantity, from, to) * sumIn(seen, origin, end)) / sumIn(seen, from, to) || 0;
  };
  const year = Math.round(periodsInYear);
  return {
    ...(learner && {
      learnt: ({ view }, span) => {
        const { near, far } = learner.believe(view);
        return near * span.near + far * span.far;
      },
    }),
    steady: ({ view }, { near, far }) => view.estimates[MEAN_OF_ALL] * (near + far),
    'moving-average': (at, span) => like(at, span, at.origin - Math.round(AVERAGE_WEEKS / weeks), at.origin),
    naive: (at, span) => like(at, span, at.origin - 1, at.origin),
    'seasonal-naive': (at, span) => (at.origin < year ? undefined : like(at, span, at.origin - year, span.end - year)),
  };
}
