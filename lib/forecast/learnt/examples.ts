// Rolling origins of the log's own past: what was known of an item then, and what it went on to sell.
import { hash, toUnit } from '../../math/hashing.js';
import type { Panel, Track } from '../past/panel.js';
import { firstFrom } from '../past/stock-outs.js';
import { farShare } from '../stored.js';
import { VIEW, Viewer } from './features.js';

/** The spans after an origin whose totals are learnt from. In a daily log, one day comes before them. */
const SPAN_WEEKS = [1, 4, 10, 20];
/** About how many examples are drawn, however large the log. */
const EXAMPLES = 24_000;
/** An origin of so many weeks ago is half as likely to be drawn. */
const HALF_LIFE_WEEKS = 150;

/** A span is a row of numbers: its weeks, the period after its last, and what it sold. Its expected demand is `NEAR` times the near level plus `FAR` times the far one. */
export const WEEKS = 0;
export const END = 1;
export const SOLD = 2;
export const NEAR = 3;
export const FAR = 4;
export const SPAN = 5;

export interface Example {
  track: number;
  origin: number;
  /** Where its view starts in `views`, and where its spans start and end in `spans`. */
  view: number;
  from: number;
  to: number;
}

export interface Examples {
  all: Example[];
  views: Float32Array;
  spans: Float32Array;
  /** For each track, where its view from the log's end starts. */
  present: number[];
}

export function examplesOf(panel: Panel): Examples {
  const { tracks, periods } = panel;
  const origins = originsOf(panel);
  const rows = origins.reduce((sum, { length }) => sum + length, 0);
  const views = new Float32Array((rows + tracks.length) * VIEW);
  const spans = new Spans(panel, rows);
  const viewer = new Viewer(panel);
  const all: Example[] = [];
  let row = 0;
  const present = origins.map((own, track) => {
    viewer.write(track, [...own, periods], views, row);
    for (const origin of own) {
      const from = spans.length;
      spans.add(tracks[track], origin, hash(hash(1, track), origin));
      if (spans.length > from) all.push({ track, origin, view: row * VIEW, from, to: spans.length });
      row++;
    }
    return VIEW * row++;
  });
  return { all, views, spans: spans.cells, present };
}

/** For each track, after its first sale. Busy items hold most of the stock, so they are drawn more often. */
function originsOf({ tracks, periods, weeks }: Panel): number[][] {
  const recency = new Float64Array(periods).map((_, at) => 0.5 ** (((periods - at) * weeks) / HALF_LIFE_WEEKS));
  const after = new Float64Array(periods + 1);
  for (let at = periods - 1; at >= 0; at--) after[at] = after[at + 1] + recency[at];
  const weights = tracks.map(({ item }) => (item.orders / item.days) ** 0.25);
  const all = tracks.reduce((sum, { firstSale }, at) => sum + weights[at] * after[firstSale + 1], 0);
  return tracks.map(({ firstSale }, at) => {
    const origins: number[] = [];
    const share = (EXAMPLES * weights[at]) / all;
    const key = hash(1, at);
    for (let origin = firstSale + 1; origin < periods; origin++) {
      if (toUnit(hash(key, origin)) < share * recency[origin]) origins.push(origin);
    }
    return origins;
  });
}

class Spans {
  readonly cells: Float32Array;
  length = 0;
  readonly #panel: Panel;
  readonly #lengths: number[];
  readonly #farShares: Float64Array;

  constructor(panel: Panel, examples: number) {
    this.cells = new Float32Array(examples * (SPAN_WEEKS.length + 1) * SPAN);
    this.#panel = panel;
    this.#lengths = SPAN_WEEKS.map((weeks) => Math.max(1, Math.round(weeks / panel.weeks)));
    this.#farShares = new Float64Array(Math.max(...this.#lengths)).map((_, at) => farShare(at * panel.weeks));
  }

  /** Those after an origin. `draw` picks the single day. */
  add(track: Track, origin: number, draw: number): void {
    const { periods, weeks, stepsPerPeriod, periodOf, phaseOf } = this.#panel;
    const { quantity, seen, guessed, season, weekdays, item, outOfStock } = track;
    // A silence that had begun by the origin is not known to be a stock-out, and may as well go on.
    let silent = guessed && guessed[origin - 1] > 0 && quantity[origin - 1] === 0 ? guessed : undefined;
    if (stepsPerPeriod > 1) {
      const step = firstFrom(periodOf, origin) + (draw % stepsPerPeriod);
      if (periodOf[step] === origin && (silent || !outOfStock.some((run) => run[0] <= step && step < run[1]))) {
        const sale = firstFrom(item.history.day, step);
        const near = ((season ? season[origin] : 1) * (weekdays ? weekdays[phaseOf[step]] : 1)) / stepsPerPeriod;
        const sold = item.history.day[sale] === step ? item.history.quantity[sale] : 0;
        this.#push(1 / stepsPerPeriod, origin + 1, sold, near, 0);
      }
    }
    let period = origin;
    let all = 0;
    let far = 0;
    let sold = 0;
    for (const length of this.#lengths) {
      const end = Math.min(periods, origin + length);
      const before = all;
      for (; period < end; period++) {
        const exposure = (silent ? seen[period] + silent[period] : seen[period]) * (season ? season[period] : 1);
        if (quantity[period] > 0) silent = undefined;
        all += exposure;
        far += exposure * this.#farShares[period - origin];
        sold += quantity[period];
      }
      if (all > before) this.#push((end - origin) * weeks, end, sold, all - far, far);
    }
  }

  #push(weeks: number, end: number, sold: number, near: number, far: number): void {
    const { cells, length } = this;
    cells[length + WEEKS] = weeks;
    cells[length + END] = end;
    cells[length + SOLD] = sold;
    cells[length + NEAR] = near;
    cells[length + FAR] = far;
    this.length += SPAN;
  }
}
