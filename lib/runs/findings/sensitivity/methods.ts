import { morrisTrajectories } from '../../../study/designs/morris.js';
import { blockSize } from '../../../study/designs/points.js';
import { factorsOf } from '../../../study/designs/steps.js';
import {
  explain,
  MAIN_EFFECTS_WORDING,
  MORRIS_WORDING,
  RANK_WORDING,
  SOBOL_WORDING,
  TABLE_WORDING,
  TORNADO_WORDING,
  type Wording,
} from '../../../study/sensitivity/findings.js';
import { mainEffects } from '../../../study/sensitivity/main-effects.js';
import { morrisEffects } from '../../../study/sensitivity/morris.js';
import type { Sample } from '../../../study/sensitivity/sample.js';
import { sobolIndices } from '../../../study/sensitivity/sobol.js';
import { tornado } from '../../../study/sensitivity/tornado.js';
import { type MethodResult, OUTPUTS, type OutputName, type OutputSummary } from '../../../study/sensitivity/types.js';
import { type Study, variedKeys } from '../../../study/study.js';
import { rankCorrelations } from './correlations.js';
import type { Rows } from './merge.js';

type Samples = Record<OutputName, Sample>;

/** Applies the one method that suits the design. It may overwrite the samples' values. */
export function applyMethod(study: Study, samples: Samples, rows: Rows): MethodResult {
  const { indices } = rows;
  const keys = variedKeys(study);
  const size = blockSize(study.design, keys.length);
  const each = <Figures>(
    wording: Wording<Figures>,
    estimate: (sample: Sample, name: OutputName) => Figures | undefined,
  ): Record<OutputName, OutputSummary & Figures> => {
    const entries = OUTPUTS.map((name) => {
      const figures = samples[name].scenarios >= 2 * size ? estimate(samples[name], name) : undefined;
      return [name, explain(name, samples[name], figures, wording)];
    });
    return Object.fromEntries(entries);
  };

  switch (study.design) {
    case 'sobol':
      return { method: 'sobol', outputs: each(SOBOL_WORDING, ({ values }) => sobolIndices(values, keys)) };
    case 'morris': {
      const { stepOf } = morrisTrajectories(study);
      const stepAt: typeof stepOf = (axis, block) => stepOf(axis, indices[block * size] / size);
      return { method: 'morris', outputs: each(MORRIS_WORDING, ({ values }) => morrisEffects(values, keys, stepAt)) };
    }
    case 'one-at-a-time': {
      const isRefused = (row: number): boolean => Number.isNaN(samples.cost.values[row]);
      const outputs = each(TORNADO_WORDING, ({ values }) =>
        tornado({ indices, values, isRefused }, factorsOf(study.axes)),
      );
      return { method: 'tornado', outputs };
    }
    case 'grid': {
      const outputs = each(MAIN_EFFECTS_WORDING, (sample) => mainEffects(sample, indices, factorsOf(study.axes)));
      return { method: 'main-effects', outputs };
    }
    case 'latin-hypercube':
    case 'table': {
      const correlations = rankCorrelations(study, samples, rows);
      const wording = study.design === 'table' ? TABLE_WORDING : RANK_WORDING;
      return { method: 'rank-correlation', outputs: each(wording, (_, name) => correlations.get(name)) };
    }
  }
}
