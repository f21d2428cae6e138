import { isPeaked } from '../../../study/designs/morris.js';
import { blockSize } from '../../../study/designs/points.js';
import { WIDE_INTERVAL, widestMargin } from '../../../study/sensitivity/findings.js';
import type { Sample } from '../../../study/sensitivity/sample.js';
import type { MethodResult, OutputName, Sensitivity } from '../../../study/sensitivity/types.js';
import type { DesignName, Study } from '../../../study/study.js';
import type { Warning } from '../../../vocabulary/errors.js';
import { formatNumber, plural } from '../../../wording/numbers.js';

/** With fewer whole blocks than this, even the order of the inputs is in doubt. */
const FEW_BLOCKS: Partial<Record<DesignName, number>> = { sobol: 128, morris: 10, 'latin-hypercube': 30 };

type Counts = Sensitivity['counts'];
type Samples = Record<OutputName, Sample>;

/** What limits the trust that an analysis deserves. */
export function warningsOf(study: Study, counts: Counts, result: MethodResult, samples: Samples): Warning[] {
  const size = blockSize(study.design, study.axes.length);
  return [
    ...gapWarnings(study, counts, samples, size),
    ...sampleWarnings(study, counts, result, samples.cost.scenarios / size),
    ...designWarnings(study),
  ];
}

function gapWarnings({ design }: Study, counts: Counts, samples: Samples, size: number): Warning[] {
  const { total, failed, missing, dropped } = counts;
  const warnings: Warning[] = [];
  const outOf = (count: number): string => `${formatNumber(count)} of ${plural(total, 'scenario')}`;
  const blocks = design === 'morris' ? 'trajectories' : 'blocks';
  const lost =
    size > 1
      ? `Each takes its whole ${design === 'morris' ? 'trajectory' : 'block'} with it, so ${formatNumber(dropped / size)} of ${formatNumber(total / size)} ${blocks} are dropped, and the indices may be biased.`
      : design === 'grid'
        ? 'The figures cover only a part of the grid in which every combination is solved.'
        : 'They are left out, so the figures may be biased.';
  if (failed > 0) {
    const fix = design === 'table' ? 'Mend those rows.' : 'Narrow the ranges to where the model can be solved.';
    warnings.push({ code: 'failed-scenarios', message: `${outOf(failed)} failed. ${lost} ${fix}` });
  }
  if (missing > 0) {
    const message = `${outOf(missing)} have no result yet. ${lost} Let the sweep finish, or resume it.`;
    warnings.push({ code: 'missing-scenarios', message });
  }
  const withoutMetrics = samples.cost.scenarios - samples.fillRate.scenarios;
  if (withoutMetrics > 0) {
    const message = `Some discounted scenarios are unstable, and have no fill rate or mean stock. The figures for those two leave out ${outOf(withoutMetrics)} more, and may be biased.`;
    warnings.push({ code: 'no-metrics', message });
  }
  return warnings;
}

/** The one place that says how many samples a study needs: enough for every output, after the share that fails. */
function sampleWarnings(study: Study, counts: Counts, result: MethodResult, usable: number): Warning[] {
  const fewest = FEW_BLOCKS[study.design] ?? 0;
  const margin = result.method === 'sobol' ? Math.max(...Object.values(result.outputs).map(widestMargin)) : 0;
  if (usable >= fewest && margin <= WIDE_INTERVAL) return [];
  // An interval narrows with the square root of the samples. Its width is itself an estimate, hence the half more.
  const needed = Math.max(fewest, 1.5 * usable * (margin / WIDE_INTERVAL) ** 2);
  const usableShare = usable / (study.samples * (1 - counts.missing / counts.total));
  const setting = usable > 0 ? needed / Math.min(1, usableShare) : needed;
  const advised = study.design === 'sobol' ? 2 ** Math.ceil(Math.log2(setting)) : Math.ceil(setting);
  const fix = advised > study.samples ? ` Set samples to ${advised} or more.` : '';
  const doubt = usable < fewest ? 'to trust the ranking: it rests' : 'for firm figures: they rest';
  return [{ code: 'few-samples', message: `Too few samples ${doubt} on ${plural(usable, 'usable sample')}.${fix}` }];
}

function designWarnings({ design, axes, strata }: Study): Warning[] {
  const warnings: Warning[] = [];
  if (axes.some((axis) => axis.kind === 'list' && axis.values.includes('discounted') && axis.values.length > 1)) {
    const message =
      'criterion varies, so the cost mixes discounted totals with costs per unit time, which do not compare.';
    warnings.push({ code: 'mixed-criteria', message });
  }
  const overstated = design === 'morris' && !strata ? axes.filter(isPeaked).map(({ key }) => key) : [];
  if (overstated.length > 0) {
    const message = `This sweep took ${overstated.join(' and ')} to the very ends of the range, however unlikely those are, so the figures may not hold for likely values. Run the sweep again.`;
    warnings.push({ code: 'range-ends', message });
  }
  return warnings;
}
