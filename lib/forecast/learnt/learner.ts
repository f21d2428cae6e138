// One model for the whole catalogue. From an item's features, the network says how to weigh the plain estimates of its
// level, for the next week and for later, and how far demand will stray from that. It maximises a negative binomial's
// likelihood of the totals that followed each origin.
import { digamma } from '../../math/gamma.js';
import { Random } from '../../math/random.js';
import type { Example } from './examples.js';
import { ESTIMATES, FEATURES, type View } from './features.js';
import { Network } from './network.js';

/** The outputs: for the near and the far level, a weight for each estimate and a factor; and then the spread's logarithms. */
const LEVEL_OUTPUTS = ESTIMATES + 1;
const [DISPERSION, PASSING, LASTING, WEEKLY] = [0, 1, 2, 3].map((at) => 2 * LEVEL_OUTPUTS + at);
/** Before any learning: equal weights, the dispersion as measured, and a level that is known to about a quarter. */
const BIASES = [...new Array(2 * LEVEL_OUTPUTS).fill(0), 0, -3.5, -3, -5];
const BATCH = 32;
const PACE = 0.01;
/** The prior's precision for each weight, against the likelihood of all examples. */
const PRECISION = 100;
/** No example pulls harder than this. */
const STEEPEST = 30;
/** The logarithms of a level's factor, and of the spread's terms, stay within these. */
const BOUNDS = { factor: 3, spread: 2.5 };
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
  readonly #network: Network;
  readonly #random: Random;
  readonly #means = new Float64Array(FEATURES);
  readonly #scales = new Float64Array(FEATURES);
  readonly #features = new Float32Array(FEATURES);
  /** Each estimate's part in the near and in the far level, as of the last `believe`. */
  readonly #parts = new Float64Array(2 * LEVEL_OUTPUTS);
  readonly #weights = new Float64Array(2 * LEVEL_OUTPUTS);
  readonly #slopes = new Float64Array(BIASES.length);

  /** The features are scaled to the examples'. */
  constructor(examples: readonly Example[], seed: number) {
    this.#network = new Network(FEATURES, BIASES, seed);
    this.#random = new Random(seed + 1);
    const [means, scales] = [this.#means, this.#scales];
    for (const { view } of examples) {
      for (let at = 0; at < FEATURES; at++) {
        means[at] += view.features[at] / examples.length;
        scales[at] += view.features[at] ** 2 / examples.length;
      }
    }
    // A feature that hardly varies is not blown up.
    for (let at = 0; at < FEATURES; at++) scales[at] = 1 / Math.sqrt(Math.max(0, scales[at] - means[at] ** 2) + 0.003);
  }

  believe({ features, estimates, dispersion, unit }: View): Belief {
    const scaled = this.#features;
    for (let at = 0; at < FEATURES; at++) {
      scaled[at] = Math.max(-FURTHEST, Math.min(FURTHEST, (features[at] - this.#means[at]) * this.#scales[at]));
    }
    const outputs = this.#network.forward(scaled);
    return {
      near: this.#level(outputs, 0, estimates),
      far: this.#level(outputs, LEVEL_OUTPUTS, estimates),
      dispersion: unit + Math.max(dispersion - unit, unit / 3) * Math.exp(Math.min(BOUNDS.spread, outputs[DISPERSION])),
      passing: Math.exp(Math.min(BOUNDS.spread, outputs[PASSING])),
      lasting: Math.exp(Math.min(BOUNDS.spread, outputs[LASTING])),
      weekly: Math.exp(Math.min(0, outputs[WEEKLY])),
    };
  }

  /** So many examples, drawn at random, with a pace that falls to 0. Only spans that end by the period `end` are seen. */
  learn(examples: readonly Example[], count: number, end: number): void {
    const batches = Math.ceil(count / BATCH);
    for (let batch = 0; batch < batches; batch++) {
      for (let drawn = 0; drawn < BATCH; drawn++)
        this.#pull(examples[Math.floor(this.#random.unit() * examples.length)], end);
      this.#network.update(PACE * (1 - batch / batches), (PRECISION * BATCH) / examples.length);
    }
  }

  #level(outputs: Float64Array, from: number, estimates: Float32Array): number {
    const [parts, weights] = [this.#parts, this.#weights];
    let [all, level] = [0, 1e-12];
    for (let at = 0; at < ESTIMATES; at++) {
      const weight = Math.exp(Math.min(30, outputs[from + at]));
      weights[from + at] = weight;
      parts[from + at] = weight * estimates[at];
      all += weight;
      level += weight * estimates[at];
    }
    // From here on, each part is the slope of the level's logarithm by its output.
    for (let at = from; at < from + ESTIMATES; at++) parts[at] = parts[at] / level - weights[at] / all;
    parts[from + ESTIMATES] = 1;
    return (level / all) * Math.exp(Math.min(BOUNDS.factor, outputs[from + ESTIMATES]));
  }

  #pull({ view, spans }: Example, end: number): void {
    const { near, far, dispersion, passing, lasting, weekly } = this.believe(view);
    const { unit } = view;
    const slopes = this.#slopes.fill(0);
    let [byNear, byFar] = [0, 0];
    for (const span of spans) {
      if (span.end > end) break;
      // In units: the mean, the variance over the mean less 1, and the shape.
      const mean = (near * span.near + far * span.far) / unit + 1e-9;
      const [brief, walked] = [passing / Math.max(1, span.weeks), (weekly * span.weeks) / 3];
      const error = brief + lasting + walked;
      const odds = dispersion / unit - 1 + error * mean + 1e-6;
      const [shape, sold] = [mean / odds, span.sold / unit];
      const byShape = (sold > 0 ? digamma(shape) - digamma(shape + sold) : 0) + Math.log1p(odds);
      const byOdds = (shape + sold) / (1 + odds) - sold / odds - (byShape * shape) / odds;
      // The mean follows the quasi-likelihood (Wedderburn, 1974), which is unbiased whatever the law.
      const byMean = (mean - sold) / (mean * (1 + odds));
      byNear += (byMean * near * span.near) / unit;
      byFar += (byMean * far * span.far) / unit;
      slopes[DISPERSION] += byOdds * (dispersion / unit - 1);
      slopes[PASSING] += byOdds * mean * brief;
      slopes[LASTING] += byOdds * mean * lasting;
      slopes[WEEKLY] += byOdds * mean * walked;
    }
    const steepest = Math.max(Math.abs(byNear), Math.abs(byFar), -slopes[DISPERSION], -slopes[LASTING]);
    for (let at = 0; at < LEVEL_OUTPUTS; at++) {
      slopes[at] = byNear * this.#parts[at];
      slopes[LEVEL_OUTPUTS + at] = byFar * this.#parts[LEVEL_OUTPUTS + at];
    }
    if (steepest > STEEPEST) for (let at = 0; at < slopes.length; at++) slopes[at] *= STEEPEST / steepest;
    this.#network.backward(slopes);
  }
}
