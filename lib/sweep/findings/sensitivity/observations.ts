import { summariseRegret } from '../../../analysis/sensitivity/regret-summary.js';
import { type Elasticity, OUTPUTS, type OutputName, type RegretSummary } from '../../../analysis/sensitivity/types.js';
import type { Cell, Study } from '../../../study/study.js';
import { GRADIENT_PREFIX, gradientKeys } from '../../storage/columns.js';
import type { ColumnBlock } from '../../storage/read-rows.js';

/** What one pass over a sweep's rows leaves in memory: eight bytes an output a scenario. */
export interface Observations {
  /** By index. NaN where there is no row, or no figure in it. */
  outputs: Record<OutputName, Float64Array>;
  /** A table's varied columns, as `sortable` numbers. The other designs can compute their own. */
  inputs: Float64Array[];
  solved: number;
  failed: number;
  elasticities: Record<string, Elasticity>;
  regret?: RegretSummary;
}

export function variedKeys({ columns }: Study): string[] {
  return columns.filter(({ varied }) => varied).map(({ name }) => name);
}

/** An input as a number to rank by. A cap that is left out is the largest, and the two long-run criteria are alike. */
export function sortable(key: string, value: Cell): number {
  if (typeof value === 'number') return value;
  if (value === null) return key === 'maxStock' || key === 'maxCustomers' ? Infinity : 0;
  return value === 'discounted' ? 1 : 0;
}

/** The columns that `observe` needs. */
export function observedColumns(study: Study): string[] {
  const gradients = gradientKeys(study).map((key) => GRADIENT_PREFIX + key);
  return [...OUTPUTS, ...variedKeys(study), ...gradients, ...(study.regret ? ['regret', 'label'] : [])];
}

/** Puts each row in its place by index, so the blocks may come in any order. */
export async function observe(
  study: Study,
  blocks: AsyncIterable<ColumnBlock> | Iterable<ColumnBlock>,
): Promise<Observations> {
  const keys = variedKeys(study);
  const column = (): Float64Array => new Float64Array(study.total).fill(Number.NaN);
  const outputs = { cost: column(), fillRate: column(), meanStock: column(), baseStock: column() };
  const inputs = study.design === 'table' ? keys.map(column) : [];
  const elasticities = gradientKeys(study).map((key) => new ElasticityTally(key, study.design === 'one-at-a-time'));
  const regret = study.regret ? new RegretTally(study.total, keys) : undefined;
  let [rows, solved] = [0, 0];
  for await (const block of blocks) {
    const { start, length, columns } = block;
    for (const name of OUTPUTS) {
      const [from, to] = [columns[name], outputs[name]];
      for (let at = 0; at < length; at++) to[start + at] = (from[at] as number | null) ?? Number.NaN;
    }
    for (const [axis, values] of inputs.entries()) {
      for (let at = 0; at < length; at++) values[start + at] = sortable(keys[axis], columns[keys[axis]][at]);
    }
    for (let at = 0; at < length; at++) if (columns.cost[at] !== null) solved++;
    rows += length;
    for (const tally of elasticities) tally.add(block);
    regret?.add(block);
  }
  return {
    outputs,
    inputs,
    solved,
    failed: rows - solved,
    elasticities: Object.fromEntries(elasticities.flatMap((tally) => tally.entries())),
    regret: regret?.summary(),
  };
}

/** (θ / cost)·∂cost/∂θ for one key θ, from the exact gradient that each row holds. */
class ElasticityTally {
  readonly #key: string;
  readonly #startsWithBase: boolean;
  readonly #figures: Elasticity = { mean: 0, least: Infinity, greatest: -Infinity };
  #count = 0;

  constructor(key: string, startsWithBase: boolean) {
    this.#key = key;
    this.#startsWithBase = startsWithBase;
  }

  add({ start, length, columns }: ColumnBlock): void {
    const figures = this.#figures;
    const [inputs, gradients, costs] = [columns[this.#key], columns[GRADIENT_PREFIX + this.#key], columns.cost];
    for (let at = 0; at < length; at++) {
      if (gradients[at] === null || !costs[at]) continue;
      const elasticity = ((inputs[at] as number) * (gradients[at] as number)) / (costs[at] as number) + 0;
      if (!Number.isFinite(elasticity)) continue;
      if (this.#startsWithBase && start + at === 0) figures.base = elasticity;
      figures.mean += (elasticity - figures.mean) / ++this.#count;
      figures.least = Math.min(figures.least, elasticity);
      figures.greatest = Math.max(figures.greatest, elasticity);
    }
  }

  /** Empty where no row has a gradient. */
  entries(): [string, Elasticity][] {
    return this.#count > 0 ? [[this.#key, this.#figures]] : [];
  }
}

class RegretTally {
  readonly #keys: string[];
  readonly #regrets: Float64Array;
  #count = 0;
  #unstable = 0;
  #worst: RegretSummary['worst'] = null;

  constructor(total: number, keys: string[]) {
    this.#keys = keys;
    this.#regrets = new Float64Array(total);
  }

  add({ start, length, columns }: ColumnBlock): void {
    for (let at = 0; at < length; at++) {
      const [index, regret, cost] = [start + at, columns.regret[at], columns.cost[at]];
      if (typeof cost !== 'number') continue;
      if (typeof regret !== 'number') {
        this.#unstable++;
        continue;
      }
      this.#regrets[this.#count++] = regret;
      const worst = this.#worst;
      if (worst && (regret < worst.regret || (regret === worst.regret && index > worst.index))) continue;
      const inputs = Object.fromEntries(this.#keys.map((key) => [key, columns[key][at]]));
      this.#worst = { index, label: columns.label[at] as string | null, regret, cost, inputs };
    }
  }

  summary(): RegretSummary {
    return summariseRegret(this.#regrets.subarray(0, this.#count), this.#unstable, this.#worst);
  }
}
