import type { MorrisStep } from '../designs/morris.js';
import type { MorrisEffects } from './types.js';

/**
 * The mean, the mean size (Campolongo, Cariboni and Saltelli, 2007) and the standard deviation of each key's elementary
 * effects. `values` holds the trajectories end to end, with NaN throughout any that is dropped. Two must remain.
 */
export function morrisEffects(
  values: Float64Array,
  keys: string[],
  stepOf: (axis: number, trajectory: number) => MorrisStep,
): MorrisEffects {
  const size = keys.length + 1;
  const moments = keys.map(() => ({ count: 0, mean: 0, squares: 0, sizes: 0 }));
  for (let start = 0; start < values.length; start += size) {
    if (Number.isNaN(values[start])) continue;
    for (const [axis, moment] of moments.entries()) {
      const { position, change } = stepOf(axis, start / size);
      if (change === 0) continue;
      const effect = (values[start + position] - values[start + position - 1]) / change;
      const offset = effect - moment.mean;
      moment.mean += offset / ++moment.count;
      moment.squares += offset * (effect - moment.mean);
      moment.sizes += Math.abs(effect);
    }
  }
  const byKey = (figure: (moment: (typeof moments)[number]) => number): Record<string, number> =>
    Object.fromEntries(keys.map((key, axis) => [key, figure(moments[axis])]));
  return {
    mu: byKey(({ mean }) => mean),
    muStar: byKey(({ sizes, count }) => sizes / Math.max(1, count)),
    sigma: byKey(({ squares, count }) => Math.sqrt(squares / Math.max(1, count - 1))),
  };
}
