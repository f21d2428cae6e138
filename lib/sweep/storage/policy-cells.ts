import { type Policy, thresholdsOf } from '../../model/policy.js';
import type { Mode } from '../../model/scenario.js';

/** A policy as three cells of a row. The texts are JSON, which DuckDB and Athena can cast to arrays. */
export interface PolicyCells {
  /** For each number of orders waiting, the first stock level at which the lowest rate is used. */
  policyThresholds: string;
  policyStockLevels: number;
  /**
   * Null where the policy is "fastest mode below the threshold, slowest from it on". Otherwise the modes of all states,
   * row after row, as `[mode, count, mode, count, …]`. Modes are numbered from the slowest.
   */
  policyRuns: string | null;
}

export function encodePolicy(policy: Policy): PolicyCells & { baseStock: number } {
  const thresholds = thresholdsOf(policy);
  return {
    baseStock: thresholds[0],
    policyThresholds: JSON.stringify(thresholds),
    policyStockLevels: policy.columns,
    policyRuns: followsThresholds(policy, thresholds) ? null : JSON.stringify(runsOf(policy.choice)),
  };
}

export function decodePolicy(cells: PolicyCells, modes: Mode[]): Policy {
  const thresholds: number[] = JSON.parse(cells.policyThresholds);
  const columns = cells.policyStockLevels;
  const choice = new Uint16Array(thresholds.length * columns);
  if (cells.policyRuns === null) {
    for (const [row, threshold] of thresholds.entries()) {
      choice.fill(modes.length - 1, row * columns, row * columns + threshold);
    }
  } else {
    const runs: number[] = JSON.parse(cells.policyRuns);
    for (let at = 0, state = 0; at < runs.length; state += runs[at + 1], at += 2) {
      choice.fill(runs[at], state, state + runs[at + 1]);
    }
  }
  return { modes, rows: thresholds.length, columns, choice };
}

function followsThresholds({ modes, rows, columns, choice }: Policy, thresholds: number[]): boolean {
  const fastest = modes.length - 1;
  for (let row = 0; row < rows; row++) {
    for (let stock = 0; stock < columns; stock++) {
      if (choice[row * columns + stock] !== (stock < thresholds[row] ? fastest : 0)) return false;
    }
  }
  return true;
}

function runsOf(choice: Uint16Array): number[] {
  const runs: number[] = [];
  for (const mode of choice) {
    if (runs[runs.length - 2] === mode) runs[runs.length - 1]++;
    else runs.push(mode, 1);
  }
  return runs;
}
