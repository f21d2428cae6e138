// Which scenarios of a large sweep are looked at: a seeded sample, and those at the edges, where a rule does worst.

import { hash, permutation } from '../../math/hashing.js';
import type { InputValue } from '../study.js';

/** Up to this many scenarios, all are searched and priced. */
export const MOST_WHOLE = 2500;
export const SAMPLES = { least: 100, most: 50_000 };
/** By default a rule is priced on one scenario in so many, within these bounds. */
const PRICED = { oneIn: 50, least: 400, most: 10_000 };
const MOST_SEARCHED = 2000;
/** A scenario's own rule costs nothing to read, so more are read than priced, to lay the sample out evenly. */
const READ = { forEachPriced: 4, mostUnpriced: 8000 };
const MOST_CORNERS = 32;
const SEED = hash(0, 0);

export interface Sizes {
  read: number;
  searched: number;
  priced: number;
}

/** Undefined where nothing is sampled. */
export function sizesFor(scenarios: number, samples?: number): Sizes | undefined {
  const usual = Math.min(PRICED.most, Math.max(PRICED.least, Math.round(scenarios / PRICED.oneIn)));
  const priced = samples ?? usual;
  const searched = Math.min(MOST_SEARCHED, Math.ceil(priced / 4));
  if (priced + searched >= scenarios || (samples === undefined && scenarios <= MOST_WHOLE)) return undefined;
  return { read: Math.min(scenarios, priced + READ.mostUnpriced, READ.forEachPriced * priced), searched, priced };
}

/** What is known of a solved scenario before it is read in full. */
export interface Outline {
  inputs: InputValue[];
  cost: number;
  /** Further figures whose extremes are worth a look, such as its own base stock. */
  marks: (number | null)[];
}

/** From a first pass over the solved scenarios. */
export interface Census {
  count: number;
  totalCost: number;
  least: number[];
  most: number[];
}

export function emptyCensus(inputs: number): Census {
  const filled = (value: number): number[] => new Array(inputs).fill(value);
  return { count: 0, totalCost: 0, least: filled(Number.POSITIVE_INFINITY), most: filled(Number.NEGATIVE_INFINITY) };
}

export function countIn(census: Census, { inputs, cost }: Outline): void {
  census.count++;
  census.totalCost += cost;
  for (let at = 0; at < inputs.length; at++) {
    const value = inputs[at];
    if (typeof value !== 'number') continue;
    census.least[at] = Math.min(census.least[at], value);
    census.most[at] = Math.max(census.most[at], value);
  }
}

/** From a second pass, in the same order. `Entry` is whatever the caller needs to read a scenario in full. */
export interface Draw<Entry> {
  seen: number;
  sample: Entry[];
  /** The scenario that lies furthest in each direction. */
  edges: ({ score: number; entry: Entry } | undefined)[];
}

export function emptyDraw<Entry>(): Draw<Entry> {
  return { seen: 0, sample: [], edges: [] };
}

/** A function that offers each solved scenario in turn to a draw. */
export function drawing<Entry>(
  { count, totalCost, least, most }: Census,
  sizes: Sizes | undefined,
): (draw: Draw<Entry>, outline: Outline, entryOf: () => Entry) => void {
  if (!sizes) return (draw, _, entryOf) => void draw.sample.push(entryOf());
  const placeOf = permutation(count, SEED);
  const axes = least.flatMap((low, at) => (most[at] > low ? at : []));
  const isEvery = 2 ** axes.length <= MOST_CORNERS;
  const corners = Array.from({ length: Math.min(MOST_CORNERS, 2 ** axes.length) }, (_, corner) =>
    axes.map((axis, at) => ((isEvery ? corner >> at : hash(corner, at)) & 1 ? 1 : -1) / (most[axis] - least[axis])),
  );
  return (draw, { inputs, cost, marks }, entryOf) => {
    if (placeOf(draw.seen++) < sizes.read) draw.sample.push(entryOf());
    let direction = 0;
    const offer = (score: number): void => {
      if (score > (draw.edges[direction]?.score ?? Number.NEGATIVE_INFINITY)) {
        draw.edges[direction] = { score, entry: entryOf() };
      }
      direction++;
    };
    for (const weights of corners) {
      let score = 0;
      for (let at = 0; at < axes.length; at++) score += weights[at] * ((inputs[axes[at]] ?? most[axes[at]]) as number);
      offer(score);
    }
    offer(cost);
    // Of scenarios with the same level, the dearest has most to lose.
    const dearness = (1e-6 * cost) / (cost + totalCost / count || 1);
    for (const mark of marks) for (const sign of [1, -1]) offer(sign * (mark ?? Number.NaN) + dearness);
  };
}

/** The items of a sorted list, in an order of which every first part is spread evenly over it. */
export function spreadOut<Item>(sorted: Item[]): Item[] {
  const golden = (Math.sqrt(5) - 1) / 2;
  return sorted
    .map((item, at) => ({ item, turn: ((at + 0.5) * golden) % 1 }))
    .sort((a, b) => a.turn - b.turn)
    .map(({ item }) => item);
}
