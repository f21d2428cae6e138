// Random times and order sizes. A time is drawn whole from its two-moment fit, where the solver steps through phases.
import type { OrderSize } from '../../../vocabulary/order-sizes.js';

export interface RandomSource {
  random(): number;
}
export type Draw = (source: RandomSource) => number;

/** A steadier time is drawn as this steady. */
const STEADIEST = 0.25;
/** Keeps 1/c² from rounding up past a whole number that it should equal. */
const ROUNDING = 1e-9;

/** Times with mean 1 and the coefficient of variation `cv`. */
export function timesWith(cv = 1): Draw {
  const squared = Math.max(cv, STEADIEST) ** 2;
  if (squared === 1) return (source) => -Math.log(source.random());
  if (squared > 1) {
    // One of two exponential times, each of which gives half of the mean.
    const quick = (1 + Math.sqrt((squared - 1) / (squared + 1))) / 2;
    return (source) => {
      const rate = 2 * (source.random() < quick ? quick : 1 - quick);
      return -Math.log(source.random()) / rate;
    };
  }
  // The sum of k exponential times, or with chance `early` of k − 1.
  const phases = Math.ceil(1 / squared - ROUNDING);
  const root = Math.sqrt(Math.max(0, phases * (1 + squared) - phases * phases * squared));
  const early = (phases * squared - root) / (1 + squared);
  return (source) => {
    let product = 1;
    for (let left = source.random() < early ? phases - 1 : phases; left > 0; left--) product *= source.random();
    return -Math.log(product) / (phases - early);
  };
}

/** Order sizes, each as often as its share. */
export function sizesWith(sizes: readonly OrderSize[] = [{ size: 1, share: 1 }]): Draw {
  if (sizes.length === 1) return () => sizes[0].size;
  const upTo: number[] = [];
  for (const { share } of sizes) upTo.push((upTo.at(-1) ?? 0) + share);
  return (source) => {
    const pick = source.random() * upTo[upTo.length - 1];
    let [low, high] = [0, upTo.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (pick < upTo[middle]) high = middle;
      else low = middle + 1;
    }
    return sizes[low].size;
  };
}
