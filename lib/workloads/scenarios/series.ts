// Along a grid's last key, each scenario starts from the two before it. A series begins at fixed indices, and a batch
// that begins inside one first goes over it again. So a row is a function of the sweep and its index alone.

import type { Scenario } from '../../queue/model/scenario.js';
import { retrace } from '../../queue/solver/optimise.js';
import { Trail } from '../../queue/solver/paper/iteration/trail.js';
import { lengthsOf } from '../../study/designs/steps.js';
import type { Case, Study } from '../../study/study.js';
import { caught, StockrateError } from '../../vocabulary/errors.js';

const LONGEST_SERIES = 32;

/** How many values a grid's last key has. Any other design has no series, as if that were 1. */
function lastLength({ design, axes }: Study): number {
  return design === 'grid' && axes.length > 0 ? lengthsOf(axes)[axes.length - 1] : 1;
}

/** The index at which the series that holds `index` begins. Outside a grid, every scenario stands alone. */
export function seriesStart(study: Study, index: number): number {
  return index - ((index % lastLength(study)) % LONGEST_SERIES);
}

/** A batch size near `size`, and not above it, at which batches begin with a series, so that none is gone over twice. */
export function wholeSeries(study: Study, size: number): number {
  const length = lastLength(study);
  return 4 * length <= size ? size - (size % length) : size;
}

export class Series {
  readonly #study: Study;
  readonly #trail = new Trail();

  /** `before` are the cases from the start of the series up to the first that will be solved. */
  constructor(study: Study, before: Case[], parse: (item: Case) => Scenario, maxWork: number) {
    this.#study = study;
    for (const item of before) {
      const trail = this.trailTo(item);
      if (trail) caught(() => retrace(parse(item), trail, maxWork), StockrateError);
    }
  }

  /** To be called for each case in turn. */
  trailTo({ index, inputs }: Case): Trail | undefined {
    const { design, axes } = this.#study;
    if (design !== 'grid' || axes.length === 0) return undefined;
    const position = inputs[axes[axes.length - 1].key];
    this.#trail.moveTo(typeof position === 'number' ? position : Number.NaN);
    if (seriesStart(this.#study, index) === index) this.#trail.clear();
    return this.#trail;
  }
}
