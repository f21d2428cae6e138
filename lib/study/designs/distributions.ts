import { normalProbability, normalQuantile } from '../../math/normal.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import type { Distribution, DrawnAxis, ListAxis } from '../study.js';

/** The value below which a given share of an axis's draws lie. A list's values are equally likely. */
export function quantileOf(axis: DrawnAxis | ListAxis): (share: number) => Cell {
  if (axis.kind === 'list') {
    const { values } = axis;
    return (share) => values[Math.min(values.length - 1, Math.floor(share * values.length))];
  }
  const { from, to, whole } = axis;
  if (from === to) return () => from;
  // Each whole number stands for the half unit on either side of it, so the two ends are not short-changed.
  const quantile = continuousQuantile(whole ? { ...axis, from: from - 0.5, to: to + 0.5 } : axis);
  return (share) => {
    if (share === 0 || share === 1) return share === 0 ? from : to;
    const value = Math.min(to, Math.max(from, quantile(share)));
    return whole ? Math.round(value) : value;
  };
}

function continuousQuantile(shape: Distribution): (share: number) => number {
  const { from, to } = shape;
  const width = to - from;
  switch (shape.distribution) {
    case 'uniform':
      return (share) => from + share * width;
    case 'log-uniform': {
      const [start, span] = [Math.log(from), Math.log(to) - Math.log(from)];
      return (share) => Math.exp(start + share * span);
    }
    case 'triangular': {
      const peak = (shape.mode - from) / width;
      return (share) =>
        share < peak ? from + width * Math.sqrt(share * peak) : to - width * Math.sqrt((1 - share) * (1 - peak));
    }
    case 'truncated-normal': {
      const { mean, sd } = shape;
      // A bell this much wider than the range is flat to rounding, and its two probabilities would coincide.
      if (sd > 1e6 * width) return (share) => from + share * width;
      const [low, high] = [normalProbability((from - mean) / sd), normalProbability((to - mean) / sd)];
      return (share) => mean + sd * normalQuantile(low + share * (high - low));
    }
  }
}
