import {
  cellCount,
  cellOf,
  type Policy,
  rowLength,
  type Shape,
  startBelowOf,
  steadyModes,
  steadyRateOf,
  thresholdsOf,
} from '../policy.js';
import { modesOf, type Scenario } from '../scenario.js';

/** A policy as a few cells of a row. The texts are JSON, which DuckDB and Athena can cast to arrays. */
export interface EncodedPolicy {
  /** For each number of orders waiting, the first stock level at which the lowest rate is used. */
  policyThresholds: string;
  policyStockLevels: number;
  /**
   * Null where the policy is "fastest mode below the threshold, slowest from it on". Otherwise the modes of all states,
   * row after row, as `[mode, count, mode, count, …]`. Modes are numbered from the slowest. A steady rate
   * inside a range is the fraction of the way from its mode 0 to its mode 1.
   */
  policyRuns: string | null;
  /** With set-ups: for each number of orders waiting, the first stock level at which a resting line does not start. */
  policyStartBelow?: string | null;
  /** Null where a resting line starts below those levels only. Otherwise runs as above, of 1 for "start" and 0. */
  policyStartRuns?: string | null;
}

export function encodePolicy(policy: Policy): Required<EncodedPolicy> {
  const { choice, starts, modes } = policy;
  const thresholds = thresholdsOf(policy);
  const startBelow = starts && startBelowOf(policy);
  return {
    policyThresholds: JSON.stringify(thresholds),
    policyStockLevels: policy.columns,
    policyRuns: steadyRateOf(policy)
      ? steadyRuns(policy)
      : runsUnlessStepped(policy, choice, thresholds, modes.length - 1),
    policyStartBelow: startBelow ? JSON.stringify(startBelow) : null,
    policyStartRuns: starts && startBelow ? runsUnlessStepped(policy, starts, startBelow, 1) : null,
  };
}

/** The policy that was encoded for this scenario, which supplies the modes and the kind of shape. */
export function decodePolicy(encoded: EncodedPolicy, scenario: Scenario): Policy {
  const thresholds: number[] = JSON.parse(encoded.policyThresholds);
  const size = { rows: thresholds.length, columns: encoded.policyStockLevels };
  const shape: Shape = scenario.shipFromStock ? { ...size, owing: true } : size;
  const ends = modesOf(scenario);
  const runs: number[] | null = JSON.parse(encoded.policyRuns ?? 'null');
  const fraction = runs?.find((mode) => !Number.isInteger(mode));
  const modes = fraction ? steadyModes(ends, ends[0].rate + fraction * (ends[1].rate - ends[0].rate)) : ends;
  const choice = new Uint16Array(cellCount(shape));
  fill(shape, choice, runs?.map(Math.ceil) ?? null, thresholds, modes.length - 1);
  if (!encoded.policyStartBelow) return { modes, ...shape, choice };
  const starts = new Uint8Array(choice.length);
  fill(shape, starts, JSON.parse(encoded.policyStartRuns ?? 'null'), JSON.parse(encoded.policyStartBelow), 1);
  return { modes, ...shape, choice, starts };
}

type Cells = Uint16Array | Uint8Array;

/** Null where each row holds `below` up to its level and 0 from there on, so that the levels say it all. */
function runsUnlessStepped(shape: Shape, cells: Cells, levels: number[], below: number): string | null {
  for (let row = 0; row < shape.rows; row++) {
    const start = cellOf(shape, row, 0);
    const step = start + levels[row];
    const end = start + rowLength(shape, row);
    let cell = start;
    while (cell < step && cells[cell] === below) cell++;
    if (cell === step) while (cell < end && cells[cell] === 0) cell++;
    if (cell < end) return JSON.stringify(runsOf(cells));
  }
  return null;
}

function steadyRuns({ modes: [lowest, steady, highest], choice }: Policy): string {
  const fraction = (steady.rate - lowest.rate) / (highest.rate - lowest.rate);
  return JSON.stringify(runsOf(choice).map((part, at) => (at % 2 === 0 ? part * fraction : part)));
}

function runsOf(cells: Cells): number[] {
  const runs: number[] = [];
  for (const value of cells) {
    if (runs[runs.length - 2] === value) runs[runs.length - 1]++;
    else runs.push(value, 1);
  }
  return runs;
}

function fill(shape: Shape, cells: Cells, runs: number[] | null, levels: number[], below: number): void {
  if (runs === null) {
    for (const [row, level] of levels.entries()) {
      const start = cellOf(shape, row, 0);
      cells.fill(below, start, start + level);
    }
    return;
  }
  for (let at = 0, cell = 0; at < runs.length; cell += runs[at + 1], at += 2) {
    cells.fill(runs[at], cell, cell + runs[at + 1]);
  }
}
