// Far from the origin the queue and the stock each move like a birth-death chain, so their tails are geometric.

/** The error allowed in each metric of an unbounded model. */
export const METRIC_TOLERANCE = 1e-4;

/**
 * The ratio z of one level's share of time to that of the level below: the lesser root of
 * down·z² − (α + up + down)·z + up = 0. Returned as 1 − z, which keeps its digits in heavy traffic.
 */
export function tailGap(up: number, down: number, discount: number): number {
  const netRate = down - up;
  const root = Math.sqrt(netRate * netRate + discount * (discount + 2 * (up + down)));
  const rise = netRate >= 0 ? root + netRate : (discount * (discount + 2 * (up + down))) / (root - netRate);
  return (rise + discount) / (root + discount + up + down);
}

/** How many levels it takes a tail to fall by `factor`. */
export function levelsToFall(gap: number, factor: number): number {
  return factor > 1 ? Math.ceil(Math.log(factor) / -Math.log1p(-gap)) : 0;
}

/** How many levels it takes until the part of the mean that lies further out is below `error`. */
export function levelsForMean(gap: number, error: number): number {
  return levelsToFall(gap, (levelsToFall(gap, 1 / (gap * error)) + 1 / gap) / error);
}
