import { meanOf } from '../../math/sums.js';
import { formatNumber, formatPercent, plural } from '../../wording/numbers.js';
import type { RegretSummary } from './types.js';

const BINS = 20;

const OF_SCENARIOS = { kept: 'the base policy', best: 'The base policy is optimal', row: 'scenario' };
export const OF_PLANS = { kept: "today's rules", best: "Today's rules cost no more", row: 'case' };

/** `regrets` are those of the scenarios in which the base policy is stable. They are sorted in place. */
export function summariseRegret(
  regrets: Float64Array,
  unstable: number,
  worst: RegretSummary['worst'],
  { kept, best, row } = OF_SCENARIOS,
): RegretSummary {
  const scenarios = regrets.length;
  const instability = `is unstable in ${plural(unstable, 'scenario')}, where the queue or the stock would grow without end`;
  if (!worst) {
    const finding =
      unstable > 0 ? `The base policy ${instability}.` : 'No scenario is solved, so there is no regret to report.';
    return { scenarios, unstable, mean: null, percentile95: null, worst, histogram: [], finding };
  }
  regrets.sort();
  const mean = meanOf(regrets);
  const position = 0.95 * (scenarios - 1);
  const [below, above] = [regrets[Math.floor(position)], regrets[Math.ceil(position)]];
  const percentile95 = below + (position % 1) * (above - below);

  const share =
    worst.cost > 0 ? `, which is ${formatPercent(worst.regret / worst.cost)} above that ${row}'s optimum` : '';
  const loss =
    worst.regret === 0
      ? `${best} in every ${unstable > 0 ? `${row} where it is stable` : `solved ${row}`}.`
      : `Keeping ${kept} costs ${formatNumber(mean)} extra on average, and ${formatNumber(worst.regret)} at worst${worst.label ? `, for ${worst.label}` : ''}${share}.`;
  const finding = unstable > 0 ? `${loss} It ${instability}; the figures leave those out.` : loss;
  return { scenarios, unstable, mean, percentile95, worst, histogram: histogramOf(regrets, worst.regret), finding };
}

function histogramOf(regrets: Float64Array, worst: number): RegretSummary['histogram'] {
  if (worst === 0) return [{ from: 0, to: 0, count: regrets.length }];
  const bins = Array.from({ length: BINS }, (_, bin) => ({
    from: (worst * bin) / BINS,
    to: (worst * (bin + 1)) / BINS,
    count: 0,
  }));
  for (const regret of regrets) bins[Math.min(BINS - 1, Math.floor((BINS * regret) / worst))].count++;
  return bins;
}
