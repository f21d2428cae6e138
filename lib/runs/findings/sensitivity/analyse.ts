import { blockSize } from '../../../study/designs/points.js';
import { catalogueOf, leadWithItems } from '../../../study/sensitivity/catalogue.js';
import { OF_PLANS, summariseRegret } from '../../../study/sensitivity/regret-summary.js';
import { type Sample, sampleOf } from '../../../study/sensitivity/sample.js';
import { OUTPUTS, type OutputName, type Sensitivity } from '../../../study/sensitivity/types.js';
import { type Study, variedKeys } from '../../../study/study.js';
import { FORMAT_VERSION } from '../../storage/layout.js';
import type { ColumnBlock } from '../../storage/read-rows.js';
import type { SweepRecord } from '../../storage/records.js';
import { mergePieces, wholeBlocks } from './merge.js';
import { applyMethod } from './methods.js';
import { emptyTallies, observe, type Piece, type Tallies } from './observations.js';
import { warningsOf } from './warnings.js';

type Stamp = Pick<SweepRecord, 'id' | 'solverVersion'>;

/** Analyses a study's rows in one go. `blocks` have the `observedColumns`, in any order. */
export async function analyse(
  sweep: Stamp,
  study: Study,
  blocks: AsyncIterable<ColumnBlock> | Iterable<ColumnBlock>,
): Promise<Sensitivity> {
  const tallies = emptyTallies(study);
  const pieces: Piece[] = [];
  for await (const block of blocks) pieces.push(observe(study, tallies, block));
  pieces.sort((a, b) => a.start - b.start);
  return conclude(sweep, study, tallies, pieces);
}

/** The analysis, from what `observe` made of each batch. The pieces come in index order. */
export async function conclude(
  { id, solverVersion }: Stamp,
  study: Study,
  tallies: Tallies,
  pieces: AsyncIterable<Piece> | Iterable<Piece>,
): Promise<Sensitivity> {
  const { design, total } = study;
  const { solved, failed } = tallies;
  const keys = variedKeys(study);
  const size = blockSize(design, keys.length);
  const all = await mergePieces(study, pieces, solved + failed);
  const regret =
    study.regret &&
    summariseRegret(withoutGaps(all.results.regret), tallies.unstable, tallies.worst, study.whatIf && OF_PLANS);
  const rows = wholeBlocks(all, size);
  const entries = OUTPUTS.map((name) => [name, sampleOf(rows.results[name], size)]);
  const samples: Record<OutputName, Sample> = Object.fromEntries(entries);
  const counts = { total, solved, failed, missing: total - solved - failed, dropped: total - samples.cost.scenarios };
  const result = applyMethod(study, samples, rows);
  const gradients = Object.entries(tallies.elasticities).filter(([, { count }]) => count > 0);
  const drivers = gradients.map(([key, { change, cost }]) => ({ key, elasticity: change / cost + 0 }));
  const catalogue = tallies.items && catalogueOf(tallies.items, drivers);
  if (catalogue) leadWithItems(result.outputs, catalogue);
  return {
    formatVersion: FORMAT_VERSION,
    solverVersion,
    id,
    design,
    keys,
    counts,
    ...result,
    elasticities: Object.fromEntries(gradients.map(([key, { figures }]) => [key, figures])),
    ...(regret && { regret }),
    ...(catalogue && { catalogue }),
    ...(study.whatIf && { isWhatIf: true }),
    warnings: warningsOf(study, counts, result, samples),
  };
}

/** Closes up the figures in place. */
function withoutGaps(values: Float64Array): Float64Array {
  let count = 0;
  for (let at = 0; at < values.length; at++) if (!Number.isNaN(values[at])) values[count++] = values[at];
  return values.subarray(0, count);
}
