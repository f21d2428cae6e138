import { type Sample, sampleOf } from '../../../analysis/sensitivity/sample.js';
import { OUTPUTS, type OutputName, type Sensitivity } from '../../../analysis/sensitivity/types.js';
import type { Warning } from '../../../model/errors.js';
import { blockSize } from '../../../study/designs/points.js';
import type { DesignName, Study } from '../../../study/study.js';
import { formatNumber, plural } from '../../../wording/numbers.js';
import type { ColumnBlock } from '../../storage/read-rows.js';
import { FORMAT_VERSION, type SweepRecord } from '../../storage/records.js';
import { applyMethod } from './methods.js';
import { observe, variedKeys } from './observations.js';

/** The solver's default tolerance. An output that moves by less than this share of itself is constant. */
const RESOLUTION = 1e-6;
/** With fewer whole blocks than this, even the order of the inputs is in doubt. */
const FEW_BLOCKS: Partial<Record<DesignName, number>> = { sobol: 128, morris: 10, 'latin-hypercube': 30, table: 10 };

/** Analyses a study's rows. `blocks` have the `observedColumns`, in any order. */
export async function analyse(
  { id, solverVersion }: Pick<SweepRecord, 'id' | 'solverVersion'>,
  study: Study,
  blocks: AsyncIterable<ColumnBlock> | Iterable<ColumnBlock>,
): Promise<Sensitivity> {
  const { design, total } = study;
  const keys = variedKeys(study);
  const size = blockSize(design, keys.length);
  const { outputs, inputs, solved, failed, elasticities, regret } = await observe(study, blocks);
  const entries = OUTPUTS.map((name) => [name, sampleOf(outputs[name], size, RESOLUTION)]);
  const samples: Record<OutputName, Sample> = Object.fromEntries(entries);
  const counts = { total, solved, failed, missing: total - solved - failed, dropped: total - samples.cost.scenarios };
  return {
    formatVersion: FORMAT_VERSION,
    solverVersion,
    id,
    design,
    keys,
    counts,
    ...applyMethod(study, samples, inputs),
    elasticities,
    ...(regret ? { regret } : {}),
    warnings: [...gapWarnings(study, counts, samples, size), ...designWarnings(study, samples.cost.scenarios / size)],
  };
}

function gapWarnings(
  { design }: Study,
  { total, failed, missing, dropped }: Sensitivity['counts'],
  samples: Record<OutputName, Sample>,
  size: number,
): Warning[] {
  const warnings: Warning[] = [];
  const outOf = (count: number): string => `${formatNumber(count)} of ${plural(total, 'scenario')}`;
  const blocks = design === 'morris' ? 'trajectories' : 'blocks';
  const lost =
    size > 1
      ? `Each takes its whole ${design === 'morris' ? 'trajectory' : 'block'} with it, so ${formatNumber(dropped / size)} of ${formatNumber(total / size)} ${blocks} are dropped, and the indices may be biased.`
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

function designWarnings(study: Study, blocks: number): Warning[] {
  const warnings: Warning[] = [];
  const enough = FEW_BLOCKS[study.design] ?? 0;
  if (blocks < enough) {
    const fix = study.design === 'table' ? '' : ` Set samples to ${enough} or more.`;
    const count = plural(blocks, study.design === 'table' ? 'usable row' : 'usable sample');
    warnings.push({
      code: 'few-samples',
      message: `Too few samples to trust the ranking: it rests on ${count}.${fix}`,
    });
  }
  if (study.axes.some((axis) => axis.kind === 'list' && axis.values.includes('discounted') && axis.values.length > 1)) {
    const message =
      'criterion varies, so the cost mixes discounted totals with costs per unit time, which do not compare.';
    warnings.push({ code: 'mixed-criteria', message });
  }
  return warnings;
}
