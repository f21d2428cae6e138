import {
  explain,
  MAIN_EFFECTS_WORDING,
  MORRIS_WORDING,
  RANK_WORDING,
  SOBOL_WORDING,
  TABLE_WORDING,
  TORNADO_WORDING,
  type Wording,
} from '../../../analysis/sensitivity/findings.js';
import { mainEffects } from '../../../analysis/sensitivity/main-effects.js';
import { morrisEffects } from '../../../analysis/sensitivity/morris.js';
import { rank, rankCorrelation } from '../../../analysis/sensitivity/ranks.js';
import type { Sample } from '../../../analysis/sensitivity/sample.js';
import { sobolIndices } from '../../../analysis/sensitivity/sobol.js';
import { type Factor, tornado } from '../../../analysis/sensitivity/tornado.js';
import {
  type MethodResult,
  OUTPUTS,
  type OutputName,
  type OutputSummary,
  type RankCorrelations,
} from '../../../analysis/sensitivity/types.js';
import { morrisTrajectories } from '../../../study/designs/morris.js';
import { blockSize, coordinatesOf } from '../../../study/designs/points.js';
import { lengthOf, valuesOf } from '../../../study/designs/steps.js';
import type { ListAxis, StepsAxis, Study } from '../../../study/study.js';
import { sortable, variedKeys } from './observations.js';

type Samples = Record<OutputName, Sample>;

/** Two points always lie on a line. */
const FEWEST_RANKED = 3;

/** Applies the one method that suits the design. It may overwrite the samples' values. */
export function applyMethod(study: Study, samples: Samples, tableInputs: Float64Array[]): MethodResult {
  const keys = variedKeys(study);
  const twoBlocks = 2 * blockSize(study.design, keys.length);
  const each = <Figures>(
    wording: Wording<Figures>,
    estimate: (sample: Sample, name: OutputName) => Figures | undefined,
  ): Record<OutputName, OutputSummary & Figures> => {
    const entries = OUTPUTS.map((name) => {
      const figures = samples[name].scenarios >= twoBlocks ? estimate(samples[name], name) : undefined;
      return [name, explain(name, samples[name], figures, wording)];
    });
    return Object.fromEntries(entries);
  };

  switch (study.design) {
    case 'sobol':
      return { method: 'sobol', outputs: each(SOBOL_WORDING, ({ values }) => sobolIndices(values, keys)) };
    case 'morris': {
      const { stepOf } = morrisTrajectories(study);
      return { method: 'morris', outputs: each(MORRIS_WORDING, ({ values }) => morrisEffects(values, keys, stepOf)) };
    }
    case 'one-at-a-time':
      return { method: 'tornado', outputs: each(TORNADO_WORDING, ({ values }) => tornado(values, factorsOf(study))) };
    case 'grid': {
      const outputs = each(MAIN_EFFECTS_WORDING, ({ values, spread }) =>
        mainEffects(values, factorsOf(study), spread?.mean ?? 0),
      );
      return { method: 'main-effects', outputs };
    }
    case 'latin-hypercube':
    case 'table': {
      const correlations = rankCorrelations(study, samples, tableInputs);
      const wording = study.design === 'table' ? TABLE_WORDING : RANK_WORDING;
      return { method: 'rank-correlation', outputs: each(wording, (_, name) => correlations.get(name)) };
    }
  }
}

function factorsOf({ axes }: Study): Factor[] {
  return (axes as (ListAxis | StepsAxis)[]).map((axis) => ({
    key: axis.key,
    length: lengthOf(axis),
    valueAt: valuesOf(axis),
  }));
}

/** Holds one input at a time. Its ranks serve every output that leaves out the same scenarios. */
function rankCorrelations(
  study: Study,
  samples: Samples,
  tableInputs: Float64Array[],
): Map<OutputName, RankCorrelations> {
  const scratch = new BigUint64Array(study.total);
  const names = OUTPUTS.filter((name) => samples[name].scenarios >= FEWEST_RANKED);
  // Only the metrics are ever absent from a solved row, so outputs with one count have the same scenarios.
  names.sort((a, b) => samples[a].scenarios - samples[b].scenarios);
  const results = new Map(names.map((name): [OutputName, RankCorrelations] => [name, { rankCorrelation: {} }]));
  for (const name of names) rank(samples[name].values, scratch);

  const coordinates = study.design === 'table' ? undefined : coordinatesOf(study);
  const ranks = new Float64Array(study.total);
  for (const [axis, key] of variedKeys(study).entries()) {
    let rankedFor = 0;
    for (const [name, result] of results) {
      const { values, scenarios } = samples[name];
      if (scenarios !== rankedFor) {
        for (let index = 0; index < ranks.length; index++) {
          const input = coordinates ? sortable(key, coordinates[axis](index)) : tableInputs[axis][index];
          ranks[index] = Number.isNaN(values[index]) ? Number.NaN : input;
        }
        rank(ranks, scratch);
        rankedFor = scenarios;
      }
      result.rankCorrelation[key] = rankCorrelation(ranks, values);
    }
  }
  return results;
}
