// Inputs that are drawn apart no longer are once some scenarios are refused: where the queue must be stable, high demand
// survives only beside fast service, and fast service then seems dear. The part (semipartial) correlation takes out of
// each input what the others explain. With R the inputs' correlations and r theirs with the output, it is
//
//   (R⁻¹r)ₖ / √(R⁻¹)ₖₖ
//
// which is rₖ itself where the inputs are unrelated.
import { rankCorrelation } from './ranks.js';

/** A correlation between inputs is put down to chance within this many standard deviations. */
const CHANCE = 2.5;
const NEGLIGIBLE = 0.02;
/** Keeps R invertible where two inputs go together exactly. */
const RIDGE = 1e-9;

/** `inputs` are centred ranks. Undefined where they go together no more than chance would have it. */
export function partCorrelations(inputs: Float64Array[], withOutput: number[]): number[] | undefined {
  const bound = Math.max(NEGLIGIBLE, CHANCE / Math.sqrt(inputs[0].length - 1));
  const matrix = inputs.map((a) => inputs.map((b) => (a === b ? 1 + RIDGE : rankCorrelation(a, b))));
  if (!matrix.some((row, at) => row.some((value, other) => other < at && Math.abs(value) > bound))) return undefined;
  return inverseOf(matrix).map((row, at) => {
    const weight = row.reduce((sum, value, other) => sum + value * withOutput[other], 0);
    return Math.max(-1, Math.min(1, weight / Math.sqrt(row[at]))) + 0;
  });
}

/** Gauss-Jordan elimination in place. A positive definite matrix needs no pivoting. */
function inverseOf(matrix: number[][]): number[][] {
  for (const [at, pivotRow] of matrix.entries()) {
    const pivot = pivotRow[at];
    pivotRow[at] = 1;
    for (let column = 0; column < pivotRow.length; column++) pivotRow[column] /= pivot;
    for (const row of matrix) {
      if (row === pivotRow) continue;
      const factor = row[at];
      row[at] = 0;
      for (let column = 0; column < row.length; column++) row[column] -= factor * pivotRow[column];
    }
  }
  return matrix;
}
