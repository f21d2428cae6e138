import { axesOf, isSampled } from '../study/designs/axes.js';
import { DEFAULT_LEVELS } from '../study/designs/morris.js';
import { countScenarios } from '../study/designs/points.js';
import type { SweepSpec } from '../study/spec.js';
import type { DesignName, Layout } from '../study/study.js';
import { InputError, type Warning } from '../vocabulary/errors.js';
import { cellTypeOf } from '../vocabulary/keys/cells.js';
import { checkCount } from './references.js';

const DEFAULT_SAMPLES: Partial<Record<DesignName, number>> = { 'latin-hypercube': 1000, sobol: 1024, morris: 50 };

/** The rows and columns of a design that varies keys. */
export function designLayout(
  spec: SweepSpec,
  design: Exclude<DesignName, 'table'>,
  maxScenarios: number,
  known?: string[],
): Omit<Layout, 'outputGroups'> {
  const warnings: Warning[] = [];
  const axes = axesOf(spec.vary, design, warnings, known);
  const idle = [...(spec.set ?? []), ...Object.keys(spec.override ?? {})].find((key) =>
    axes.some((axis) => axis.key === key),
  );
  if (idle) {
    throw new InputError({
      key: 'set',
      message: `setting ${idle} would have no effect, since the sweep varies it. Take it out of vary.`,
    });
  }
  const samples = isSampled(design) ? (spec.samples ?? DEFAULT_SAMPLES[design] ?? 0) : 0;
  const total = countScenarios(design, axes, samples);
  if (samples > 0) checkCount(total, maxScenarios, 'samples', 'Use fewer samples.');
  else checkCount(total, maxScenarios, 'vary', 'Use fewer steps or keys, or design: latin-hypercube.');
  if (design === 'sobol' && !Number.isInteger(Math.log2(samples))) {
    const power = 2 ** Math.round(Math.log2(samples));
    const message = `samples is ${samples}. Sobol points are most evenly spread at a power of 2, such as ${power}.`;
    warnings.push({ code: 'uneven-samples', message });
  }
  return {
    axes,
    samples,
    ...(design === 'morris' ? { levels: spec.levels ?? DEFAULT_LEVELS, strata: true as const } : {}),
    total,
    columns: axes.map(({ key }) => ({ name: key, type: cellTypeOf(key), varied: true })),
    warnings,
    attachments: new Map(),
  };
}
