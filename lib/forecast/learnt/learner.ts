// One model for the whole catalogue. From an item's features, the network says how to weigh the plain estimates of its
// level, for the next week and for later, and how far demand will stray from that. It maximises a negative binomial's
// likelihood of the totals that followed each origin.
import { digammaRise } from '../../math/gamma.js';
import { Random } from '../../math/random.js';
import { END, type Example, type Examples, FAR, NEAR, SOLD, SPAN, WEEKS } from './examples.js';
import { DISPERSION, ESTIMATES, FEATURES, UNIT } from './features.js';
import { Network } from './network.js';

/** The outputs: for the near and the far level, a weight for each estimate and a factor; and then the spread's terms. */
const LEVEL_OUTPUTS = 12;
const SPREAD = 24;
const PASSING = 25;
const LASTING = 26;
const WEEKLY = 27;
/** Before any learning: equal weights, the dispersion as measured, and a level that is known to about a quarter. */
const BIASES = [...new Array(2 * LEVEL_OUTPUTS).fill(0), 0, -3.5, -3, -5];
const BATCH = 32;
const LEARNING_RATE = 0.01;
/** How hard each example draws a weight towards 0. */
const DECAY = 0.012;
/**
 * Single items that stop or run out fall much further than they ever rise, and stock is held against the rise. So a fall
 * counts towards the spread for at most so many standard deviations. That does not hold for demand in lumps, which has a larger unit or dispersion than these.
 */
const DEEPEST_FALL = 0.8;
const LUMP = { unit: 1.5, dispersion: 15 };
/** No example pulls harder than this. */
const STEEPEST = 30;
/** A level's factor, and the spread's terms, stay below these. */
const MOST_FACTOR = 20;
const MOST_SPREAD = 12;
/** Features are cut off at so many standard deviations. */
const FURTHEST = 4;

/** Levels are in items a period, before the season. The rest is as in `Process`. */
export interface Belief {
  near: number;
  far: number;
  dispersion: number;
  passing: number;
  lasting: number;
  weekly: number;
}

export class Learner {
  readonly #views: Float32Array;
  readonly #spans: Float32Array;
  #network: Network;
  readonly #random: Random;
  /** Each output's part in the logarithm of its level, as of the last `believe`. */
  readonly #parts = new Float64Array(2 * LEVEL_OUTPUTS);
  readonly #belief: Belief = { near: 0.5, far: 0.5, dispersion: 0.5, passing: 0.5, lasting: 0.5, weekly: 0.5 };

  /** It scales the features of all views, in place, to those of the examples `known`. */
  constructor({ views, spans, all, present }: Examples, known: readonly Example[], seed: number) {
    this.#views = views;
    this.#spans = spans;
    this.#network = new Network(BIASES, seed);
    this.#random = new Random(seed + 1);
    const [means, scales] = [new Float64Array(FEATURES), new Float64Array(FEATURES)];
    for (const { view } of known) {
      for (let at = 0; at < FEATURES; at++) {
        means[at] += views[view + at];
        scales[at] += views[view + at] * views[view + at];
      }
    }
    for (let at = 0; at < FEATURES; at++) {
      means[at] /= known.length;
      // A feature that hardly varies is not blown up.
      scales[at] = 1 / Math.sqrt(Math.max(0, scales[at] / known.length - means[at] ** 2) + 0.003);
    }
    const scale = (view: number): void => {
      for (let at = 0; at < FEATURES; at++) {
        views[view + at] = Math.max(-FURTHEST, Math.min(FURTHEST, (views[view + at] - means[at]) * scales[at]));
      }
    };
    for (const { view } of all) scale(view);
    present.forEach(scale);
  }

  /** Forgets all that was learnt. */
  restart(seed: number): void {
    this.#network = new Network(BIASES, seed);
  }

  /** The result holds until the next call. */
  believe(view: number): Belief {
    const views = this.#views;
    const belief = this.#belief;
    const { inputs, outputs } = this.#network;
    for (let at = 0; at < FEATURES; at++) inputs[at + 1] = views[view + at];
    this.#network.forward();
    const unit = views[view + UNIT];
    belief.near = this.#level(0, view + FEATURES);
    belief.far = this.#level(LEVEL_OUTPUTS, view + FEATURES);
    belief.dispersion =
      unit + Math.max(views[view + DISPERSION] - unit, unit / 3) * Math.min(MOST_SPREAD, outputs[SPREAD]);
    belief.passing = Math.min(MOST_SPREAD, outputs[PASSING]);
    belief.lasting = Math.min(MOST_SPREAD, outputs[LASTING]);
    belief.weekly = Math.min(1, outputs[WEEKLY]);
    return belief;
  }

  /** So many examples, drawn at random, with a pace that falls to 0. Only spans that end by the period `end` are seen. */
  learn(examples: readonly Example[], count: number, end: number): void {
    const batches = Math.ceil(count / BATCH);
    for (let batch = 0; batch < batches; batch++) {
      for (let drawn = 0; drawn < BATCH; drawn++)
        this.#pull(examples[Math.floor(this.#random.unit() * examples.length)], end);
      this.#network.update(LEARNING_RATE * (1 - batch / batches), DECAY * BATCH);
    }
  }

  #level(from: number, estimates: number): number {
    const views = this.#views;
    const parts = this.#parts;
    const weights = this.#network.outputs;
    let all = 0;
    let sum = 0;
    for (let at = 0; at < ESTIMATES; at++) {
      all += weights[from + at];
      sum += weights[from + at] * views[estimates + at];
    }
    const level = sum / all + 1e-12;
    const perLevel = 1 / level;
    const perWeight = 1 / all;
    for (let at = 0; at < ESTIMATES; at++) {
      parts[from + at] = weights[from + at] * perWeight * (views[estimates + at] * perLevel - 1);
    }
    parts[from + ESTIMATES] = 1;
    return level * Math.min(MOST_FACTOR, weights[from + ESTIMATES]);
  }

  #pull({ view, from, to }: Example, end: number): void {
    const { near, far, dispersion, passing, lasting, weekly } = this.believe(view);
    const spans = this.#spans;
    const perUnit = 1 / this.#views[view + UNIT];
    const isInLumps = this.#views[view + UNIT] > LUMP.unit || this.#views[view + DISPERSION] > LUMP.dispersion;
    const excess = dispersion * perUnit - 1;
    let byNear = 0;
    let byFar = 0;
    let bySpread = 0;
    let byPassing = 0;
    let byLasting = 0;
    let byWeekly = 0;
    for (let span = from; span < to && spans[span + END] <= end; span += SPAN) {
      // In units: the mean, the variance over the mean less 1, and the shape.
      const fromNear = near * spans[span + NEAR] * perUnit;
      const fromFar = far * spans[span + FAR] * perUnit;
      const mean = fromNear + fromFar + 1e-9;
      const brief = passing / Math.max(1, spans[span + WEEKS]);
      const walked = (weekly * spans[span + WEEKS]) / 3;
      const odds = excess + (brief + lasting + walked) * mean + 1e-6;
      const shape = mean / odds;
      const sold = spans[span + SOLD] * perUnit;
      const seen = isInLumps ? sold : Math.max(sold, mean - DEEPEST_FALL * Math.sqrt(mean * (1 + odds)));
      const byShape = Math.log(1 + odds) - (seen > 0 ? digammaRise(shape, seen) : 0);
      const byOdds = (shape + seen) / (1 + odds) - (seen + byShape * shape) / odds;
      // The mean follows the quasi-likelihood (Wedderburn, 1974), which is unbiased whatever the law.
      const byMean = (mean - sold) / (mean * (1 + odds));
      byNear += byMean * fromNear;
      byFar += byMean * fromFar;
      bySpread += byOdds * excess;
      byPassing += byOdds * mean * brief;
      byLasting += byOdds * mean * lasting;
      byWeekly += byOdds * mean * walked;
    }
    const share = STEEPEST / Math.max(STEEPEST, Math.abs(byNear), Math.abs(byFar), -bySpread, -byLasting);
    const { slopes } = this.#network;
    const parts = this.#parts;
    for (let at = 0; at < LEVEL_OUTPUTS; at++) {
      slopes[at] = share * byNear * parts[at];
      slopes[LEVEL_OUTPUTS + at] = share * byFar * parts[LEVEL_OUTPUTS + at];
    }
    slopes[SPREAD] = share * bySpread;
    slopes[PASSING] = share * byPassing;
    slopes[LASTING] = share * byLasting;
    slopes[WEEKLY] = share * byWeekly;
    this.#network.backward();
  }
}
