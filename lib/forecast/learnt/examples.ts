// Rolling origins of the log's own past: what was known of an item then, and what it went on to sell.
import { hash, toUnit } from '../../math/hashing.js';
import type { Panel, Track } from '../past/panel.js';
import { firstFrom } from '../past/stock-outs.js';
import { farShare } from '../stored.js';
import type { View, Viewer } from './features.js';

/** The spans after an origin whose totals are learnt from. */
const SPAN_WEEKS = [1, 4, 10, 20];
/** The span on which kinds of forecast are scored. */
export const SCORED_WEEKS = 4;
/** About how many examples are drawn, however large the log. */
const EXAMPLES = 24_000;
/** An origin of so many weeks ago is half as likely to be drawn. */
const HALF_LIFE_WEEKS = 150;

/** A span's expected demand is `near` times the near level plus `far` times the far one. */
export interface Span {
  weeks: number;
  /** The period after its last. */
  end: number;
  near: number;
  far: number;
  sold: number;
}

export interface Example {
  track: number;
  origin: number;
  view: View;
  spans: Span[];
}

export function examplesOf(panel: Panel, viewer: Viewer): Example[] {
  const { tracks, periods, weeks } = panel;
  const recency = Float64Array.from(
    { length: periods },
    (_, at) => 0.5 ** (((periods - at) * weeks) / HALF_LIFE_WEEKS),
  );
  const after = new Float64Array(periods + 1);
  for (let at = periods - 1; at >= 0; at--) after[at] = after[at + 1] + recency[at];
  const starts = tracks.map(({ quantity }) => quantity.findIndex(Boolean) + 1);
  // Busy items hold most of the stock, so they are drawn more often.
  const weights = tracks.map(({ item }) => (item.orders / item.days) ** 0.25);
  const all = starts.reduce((sum, start, at) => sum + weights[at] * after[start], 0);
  return tracks.flatMap((track, at) => {
    const origins: number[] = [];
    const [share, key] = [(EXAMPLES * weights[at]) / all, hash(1, at)];
    for (let origin = starts[at]; origin < periods; origin++) {
      if (toUnit(hash(key, origin)) < share * recency[origin]) origins.push(origin);
    }
    return viewer
      .viewsOf(at, origins)
      .map(
        (view, k): Example => ({ track: at, origin: origins[k], view, spans: spansOf(panel, track, origins[k], key) }),
      )
      .filter(({ spans }) => spans.length > 0);
  });
}

function spansOf(panel: Panel, track: Track, origin: number, key: number): Span[] {
  const { periods, weeks, stepsPerPeriod, periodOf, phaseOf } = panel;
  const { quantity, seen, guessed, season, weekdays, item, outOfStock } = track;
  const spans: Span[] = [];
  // A silence that had begun by the origin is not known to be a stock-out, and may as well go on.
  let isSilent = !!guessed && guessed[origin - 1] > 0 && quantity[origin - 1] === 0;
  if (stepsPerPeriod > 1) {
    const first = firstFrom(periodOf, origin);
    const step = first + (hash(key, origin) % stepsPerPeriod);
    if (periodOf[step] === origin && (isSilent || !outOfStock.some(([from, to]) => from <= step && step < to))) {
      const sale = firstFrom(item.history.day, step);
      const near = ((season ? season[origin] : 1) * (weekdays ? weekdays[phaseOf[step]] : 1)) / stepsPerPeriod;
      const sold = item.history.day[sale] === step ? item.history.quantity[sale] : 0;
      spans.push({ weeks: 1 / stepsPerPeriod, end: origin + 1, near, far: 0, sold });
    }
  }
  let [period, near, far, sold] = [origin, 0, 0, 0];
  for (const length of SPAN_WEEKS) {
    const [end, before] = [Math.min(periods, origin + Math.max(1, Math.round(length / weeks))), near + far];
    for (; period < end; period++) {
      const exposure = (seen[period] + (isSilent && guessed ? guessed[period] : 0)) * (season ? season[period] : 1);
      const share = farShare((period - origin) * weeks);
      isSilent &&= quantity[period] === 0;
      near += exposure * (1 - share);
      far += exposure * share;
      sold += quantity[period];
    }
    if (near + far > before) spans.push({ weeks: (end - origin) * weeks, end, near, far, sold });
  }
  return spans;
}
