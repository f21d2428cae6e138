import { coordinatesOf } from '../../../study/designs/points.js';
import { partCorrelations } from '../../../study/sensitivity/part-correlations.js';
import { rank, rankCorrelation } from '../../../study/sensitivity/ranks.js';
import type { Sample } from '../../../study/sensitivity/sample.js';
import { OUTPUTS, type OutputName, type RankCorrelations } from '../../../study/sensitivity/types.js';
import { type Study, variedKeys } from '../../../study/study.js';
import type { Rows } from './merge.js';
import { sortable } from './observations.js';

/** Two points always lie on a line. */
const FEWEST_RANKED = 3;
/** How closely the inputs go together is measured on at most this many rows. */
const MOST_CROSS_RANKED = 50_000;

type InputAt = (row: number) => number;

/** Holds one input at a time. Its ranks serve every output that leaves out the same scenarios. */
export function rankCorrelations(
  study: Study,
  samples: Record<OutputName, Sample>,
  rows: Rows,
): Map<OutputName, RankCorrelations> {
  const count = rows.indices.length;
  const scratch = new BigUint64Array(count);
  const names = OUTPUTS.filter((name) => samples[name].scenarios >= FEWEST_RANKED);
  // Only the metrics are ever absent from a solved row, so outputs with one count have the same scenarios.
  names.sort((a, b) => samples[a].scenarios - samples[b].scenarios);
  const results = new Map(names.map((name): [OutputName, RankCorrelations] => [name, { rankCorrelation: {} }]));
  for (const name of names) rank(samples[name].values, scratch);

  const keys = variedKeys(study);
  const inputs = inputsOf(study, rows);
  const ranks = new Float64Array(count);
  for (const [axis, key] of keys.entries()) {
    let rankedFor = 0;
    for (const [name, result] of results) {
      const { values, scenarios } = samples[name];
      if (scenarios !== rankedFor) {
        for (let row = 0; row < count; row++) ranks[row] = Number.isNaN(values[row]) ? Number.NaN : inputs[axis](row);
        rank(ranks, scratch);
        rankedFor = scenarios;
      }
      result.rankCorrelation[key] = rankCorrelation(ranks, values);
    }
  }
  if (study.design === 'table') return results;
  for (const [name, { rankCorrelation: plain }] of results) {
    if (samples[name].scenarios === count) continue;
    const parts = partCorrelations(inputRanks(inputs, samples[name]), Object.values(plain));
    if (!parts) continue;
    results.set(name, { rankCorrelation: Object.fromEntries(keys.map((key, at) => [key, parts[at]])), adjusted: true });
  }
  return results;
}

function inputsOf(study: Study, { indices, inputs }: Rows): InputAt[] {
  if (study.design === 'table') return inputs.map((values) => (row) => values[row]);
  return coordinatesOf(study).map((valueAt, at): InputAt => {
    const axis = study.axes[at];
    // Order sizes have no order of their own, so they take that of their list.
    if (axis.key === 'orderSizes' && axis.kind === 'list')
      return (row) => axis.values.indexOf(`${valueAt(indices[row])}`);
    return (row) => sortable(axis.key, valueAt(indices[row]));
  });
}

/** A Latin hypercube's rows are in random order, so the first ones are a fair sample. */
function inputRanks(inputs: InputAt[], { values }: Sample): Float64Array[] {
  const rows: number[] = [];
  for (let row = 0; row < values.length && rows.length < MOST_CROSS_RANKED; row++) {
    if (!Number.isNaN(values[row])) rows.push(row);
  }
  return inputs.map((inputAt) => {
    const ranks = Float64Array.from(rows, inputAt);
    rank(ranks);
    return ranks;
  });
}
