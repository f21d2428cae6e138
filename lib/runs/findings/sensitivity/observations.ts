import { emptyItemTally, type ItemTally, tallyItem } from '../../../study/sensitivity/catalogue.js';
import { type Elasticity, OUTPUTS, type RegretSummary } from '../../../study/sensitivity/types.js';
import { type Study, variedKeys } from '../../../study/study.js';
import type { Cell } from '../../../vocabulary/keys/cells.js';
import { GRADIENT_PREFIX } from '../../../vocabulary/outputs.js';
import { gradientKeys } from '../../storage/columns.js';
import type { ColumnBlock } from '../../storage/read-rows.js';
import { descriptionColumn, shortText } from '../names.js';

/** What a pass over the rows adds up as it goes. Plain data of bounded size, so that a checkpoint can hold it. */
export interface Tallies {
  solved: number;
  failed: number;
  elasticities: Record<string, ElasticityTally>;
  /** The solved scenarios in which the base policy is unstable. */
  unstable: number;
  worst: RegretSummary['worst'];
  /** For a table. */
  items?: ItemTally;
}

interface ElasticityTally {
  figures: Elasticity;
  count: number;
  /** Σ θ·∂cost/∂θ, and Σ cost over the same rows. */
  change: number;
  cost: number;
}

/** The numbers that are kept of one batch: its `keptColumns` end to end, with NaN where a row has no figure. */
export interface Piece {
  start: number;
  length: number;
  values: Float64Array;
}

/** An input as a number to rank by. A cap that is left out is the largest, and the two long-run criteria are alike. */
export function sortable(key: string, value: Cell): number {
  if (typeof value === 'number') return value;
  if (value === null) return key === 'maxStock' || key === 'maxCustomers' ? Infinity : 0;
  return value === 'discounted' || value === 'true' ? 1 : 0;
}

/** The columns that `observe` needs. */
export function observedColumns(study: Study): string[] {
  const gradients = gradientKeys(study).map((key) => GRADIENT_PREFIX + key);
  const names = study.regret || study.design === 'table' ? ['label', descriptionColumn(study) ?? []].flat() : [];
  return [...OUTPUTS, ...variedKeys(study), ...gradients, ...(study.regret ? ['regret'] : []), ...names];
}

/** Only a table's inputs are kept: the other designs can compute their own. */
export function keptColumns(study: Study): { results: string[]; inputs: string[] } {
  return {
    results: [...OUTPUTS, ...(study.regret ? ['regret'] : [])],
    inputs: study.design === 'table' ? variedKeys(study) : [],
  };
}

export function emptyTallies(study: Study): Tallies {
  const elasticities = gradientKeys(study).map((key): [string, ElasticityTally] => [
    key,
    { figures: { mean: 0, least: Infinity, greatest: -Infinity }, count: 0, change: 0, cost: 0 },
  ]);
  return {
    ...{ solved: 0, failed: 0, unstable: 0, worst: null },
    elasticities: Object.fromEntries(elasticities),
    ...(study.design === 'table' && { items: emptyItemTally() }),
  };
}

/** Adds a batch to the tallies, and returns what must be kept of it. */
export function observe(study: Study, tallies: Tallies, block: ColumnBlock): Piece {
  const { start, length, columns } = block;
  for (let at = 0; at < length; at++) tallies[columns.cost[at] === null ? 'failed' : 'solved']++;
  for (const [key, tally] of Object.entries(tallies.elasticities)) {
    tallyElasticity(tally, key, block, study.design === 'one-at-a-time');
  }
  if (study.regret) tallyRegret(tallies, variedKeys(study), block);
  if (tallies.items) tallyItems(tallies.items, study, block);

  const { results, inputs } = keptColumns(study);
  const values = new Float64Array((results.length + inputs.length) * length);
  let to = 0;
  for (const cells of results.map((name) => columns[name])) {
    for (let at = 0; at < length; at++) values[to++] = (cells[at] as number | null) ?? Number.NaN;
  }
  for (const key of inputs) for (let at = 0; at < length; at++) values[to++] = sortable(key, columns[key][at]);
  return { start, length, values };
}

/** (θ / cost)·∂cost/∂θ for one key θ, from the exact gradient that each row holds. */
function tallyElasticity(tally: ElasticityTally, key: string, block: ColumnBlock, startsWithBase: boolean): void {
  const { start, length, columns } = block;
  const { figures } = tally;
  const [inputs, gradients, costs] = [columns[key], columns[GRADIENT_PREFIX + key], columns.cost];
  for (let at = 0; at < length; at++) {
    if (!costs[at]) continue;
    const cost = costs[at] as number;
    tally.cost += cost;
    if (gradients[at] === null) continue;
    const change = (inputs[at] as number) * (gradients[at] as number);
    const elasticity = change / cost + 0;
    if (!Number.isFinite(elasticity)) continue;
    if (startsWithBase && start + at === 0) figures.base = elasticity;
    tally.change += change;
    figures.mean += (elasticity - figures.mean) / ++tally.count;
    figures.least = Math.min(figures.least, elasticity);
    figures.greatest = Math.max(figures.greatest, elasticity);
  }
}

function tallyRegret(tallies: Tallies, keys: string[], { start, length, columns }: ColumnBlock): void {
  for (let at = 0; at < length; at++) {
    const [index, regret, cost] = [start + at, columns.regret[at], columns.cost[at]];
    if (typeof cost !== 'number') continue;
    if (typeof regret !== 'number') {
      tallies.unstable++;
      continue;
    }
    const { worst } = tallies;
    if (worst && (regret < worst.regret || (regret === worst.regret && index > worst.index))) continue;
    const inputs = Object.fromEntries(keys.map((key) => [key, columns[key][at]]));
    tallies.worst = { index, label: columns.label[at] as string | null, regret, cost, inputs };
  }
}

function tallyItems(tally: ItemTally, study: Study, { start, length, columns }: ColumnBlock): void {
  const descriptions = columns[descriptionColumn(study) ?? ''];
  for (let at = 0; at < length; at++) {
    const figure = (name: string): number | null => columns[name][at] as number | null;
    const description = shortText(descriptions?.[at]);
    tallyItem(
      tally,
      { index: start + at, label: shortText(columns.label[at]), ...(description && { description }) },
      {
        cost: figure('cost'),
        fillRate: figure('fillRate'),
        meanStock: figure('meanStock'),
        baseStock: figure('baseStock'),
        ...(study.regret && { regret: figure('regret') }),
      },
    );
  }
}
