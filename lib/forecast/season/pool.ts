// The items of one family, added up, and what their other years say about each period.
import type { Panel, Track } from '../past/panel.js';
import { Series } from './series.js';

/** In weeks to each side: the broad shape of a year, and the neighbours against which a single week stands out. */
const BROAD_WEEKS = 4;
const NEIGHBOUR_WEEKS = 6;
/** A period's own quarters are left out of what is said about it. */
const APART_WEEKS = 13;
/** The expected orders that it takes to believe half of: a level among neighbours, a sensitivity, a week and a broad shape. */
const PRIORS = { level: 5, sensitivity: 15, week: 20, broad: 30 };

/** What all items together did, and are expected to do, as logarithms about their mean. */
export interface Common {
  real: Float64Array;
  foretold: Float64Array;
}

export class Pool {
  readonly sold: Series;
  /** By the members' levels and all items' real demand; and with their seasons so far as well. */
  readonly usual: Series;
  readonly expected: Series;
  readonly broad: number;
  readonly #neighbours: number;
  readonly #apart: number;
  readonly #levelled: Series;
  readonly #others: [Float64Array, Float64Array];

  constructor(panel: Panel) {
    const { periods, periodsInYear, weeks } = panel;
    [this.broad, this.#neighbours, this.#apart] = [BROAD_WEEKS, NEIGHBOUR_WEEKS, APART_WEEKS].map((span) =>
      Math.round(span / weeks),
    );
    [this.sold, this.usual, this.expected, this.#levelled] = [0, 1, 2, 3].map(
      () => new Series(panel, this.#neighbours),
    );
    const length = periods + Math.round(periodsInYear);
    this.#others = [new Float64Array(length), new Float64Array(length)];
  }

  /** Adds a member, whose level leads one to expect `own`. */
  add({ quantity, season, first }: Track, weight: number, own: Float32Array): void {
    const [sold, usual, expected] = [this.sold.values, this.usual.values, this.expected.values];
    for (let at = first; at < sold.length; at++) {
      sold[at] += weight * quantity[at];
      usual[at] += own[at];
      expected[at] += season ? own[at] * season[at] : own[at];
    }
  }

  /** `series` at the level of what was sold in the neighbouring periods. The result holds until the next call. */
  levelled(series: Series): Float64Array {
    const [sold, values, levelled] = [this.sold.values, series.values, this.#levelled.values];
    const [nearSold, near] = [this.sold.near(this.#neighbours), series.near(this.#neighbours)];
    for (let at = 0; at < sold.length; at++) {
      levelled[at] = (values[at] * (nearSold[at] - sold[at] + PRIORS.level)) / (near[at] - values[at] + PRIORS.level);
    }
    return levelled;
  }

  /**
   * The family feels the common season to a power of 1 plus this, which lies within ±1. It is one step of a Poisson
   * regression. It comes before `week`, which uses its working.
   */
  power({ real }: Common, power: Float64Array): Float64Array {
    const [sold, levelled, apart] = [this.sold.values, this.levelled(this.usual), this.#apart];
    const [scores, information] = this.#others;
    const periods = sold.length;
    scores[0] = information[0] = 0;
    for (let at = 0; at < periods; at++) {
      scores[at + 1] = scores[at] + (sold[at] - levelled[at]) * real[at];
      information[at + 1] = information[at] + levelled[at] * real[at] * real[at];
    }
    const [score, known] = [scores[periods], information[periods] + PRIORS.sensitivity];
    for (let at = 0; at < periods; at++) {
      const from = Math.max(0, at - apart);
      const to = Math.min(periods, at + apart);
      power[at] = withinOne((score - scores[to] + scores[from]) / (known - information[to] + information[from]));
    }
    return power.fill(withinOne(score / known), periods);
  }

  /** By what share its single weeks stand out. */
  week(shares: Float64Array): Float64Array {
    return this.#against(this.#levelled, 0, PRIORS.week, shares);
  }

  /** And the broad shape of its year. */
  shape(shares: Float64Array): Float64Array {
    return this.surplus(this.broad, PRIORS.broad, shares);
  }

  /** By what share the other years' demand passed the usual, within `width` periods. */
  surplus(width: number, prior: number, shares: Float64Array): Float64Array {
    return this.#against(this.usual, width, prior, shares);
  }

  #against(series: Series, width: number, prior: number, shares: Float64Array): Float64Array {
    const [sold, usual] = [this.sold.otherYears(width, this.#others[0]), series.otherYears(width, this.#others[1])];
    for (let at = 0; at < shares.length; at++) {
      shares[at] = usual[at] > 1e-9 ? (sold[at] - usual[at]) / (usual[at] + prior) : 0;
    }
    return shares;
  }
}

function withinOne(value: number): number {
  return Math.max(-1, Math.min(1, value));
}
