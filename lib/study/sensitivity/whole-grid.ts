// A mean over the solved scenarios at one value of a key cannot be set beside the mean at another, if the two cover
// different values of the other keys. So a grid with holes is cut down to one without. Finding the largest such grid is
// NP-hard; this drops the emptiest values first, and then takes back any that fit.

import { stridesOf } from '../designs/steps.js';

/** A grid's solved cells. The last axis is the fastest. */
interface Cells {
  lengths: number[];
  strides: number[];
  /** A bit for each index. */
  solved: Uint8Array;
  /** For each axis, the number of solved cells at each position. */
  counts: Uint32Array[];
}

/**
 * For each axis, the positions to keep, ascending, so that every combination of them has a figure. `values[row]` is that
 * of the cell `indices[row]`, or NaN, and at least one is a figure.
 */
export function wholeGrid(values: Float64Array, indices: Uint32Array, lengths: number[]): number[][] {
  const strides = stridesOf(lengths);
  const solved = new Uint8Array(Math.ceil((strides[0] * lengths[0]) / 8));
  const counts = lengths.map((length) => new Uint32Array(length));
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) continue;
    const index = indices[row];
    solved[index >>> 3] |= 1 << (index & 7);
    for (let axis = 0; axis < lengths.length; axis++) counts[axis][Math.floor(index / strides[axis]) % lengths[axis]]++;
  }
  const cells = { lengths, strides, solved, counts };
  const present = counts.map((atPositions) => {
    const positions: number[] = [];
    for (let at = 0; at < atPositions.length; at++) if (atPositions[at] > 0) positions.push(at);
    return positions;
  });
  // A key needs two values to have an effect, so the first try spares those while it can.
  const [sparing, free] = [2, 1].map((fewest) => restored(cells, peeled(cells, present, fewest), present));
  const compared = (kept: number[][]): number => kept.filter((positions) => positions.length > 1).length;
  return (compared(free) - compared(sparing) || sizeOf(free) - sizeOf(sparing)) > 0 ? free : sparing;
}

function sizeOf(kept: number[][]): number {
  return kept.reduce((product, positions) => product * positions.length, 1);
}

function peeled(cells: Cells, present: number[][], fewest: number): number[][] {
  const kept = [...present];
  const counts = present.map((positions, axis) => {
    const copy = new Uint32Array(cells.lengths[axis]);
    for (const position of positions) copy[position] = cells.counts[axis][position];
    return copy;
  });
  for (;;) {
    const size = sizeOf(kept);
    const [worst] = kept
      .map((positions, axis) => {
        const least = positions.reduce((lowest, position) => Math.min(lowest, counts[axis][position]), Infinity);
        const isSpared = least > 0 && positions.length <= fewest;
        return { axis, least, isSpared, filled: (least * positions.length) / size };
      })
      .filter(({ axis, filled }) => filled < 1 && kept[axis].length > 1)
      .sort((a, b) => +a.isSpared - +b.isSpared || a.filled - b.filled || kept[b.axis].length - kept[a.axis].length);
    if (!worst) return kept;
    const { axis, least } = worst;
    // Equally empty values go together, which keeps a long axis quick; but never so many that the choice is forced.
    const most = least === 0 ? Infinity : Math.max(1, kept[axis].length >> 3);
    const dropped = new Set(kept[axis].filter((position) => counts[axis][position] === least).slice(-most));
    everyCell(cells, kept.with(axis, [...dropped]), (isSolved, at) => {
      if (isSolved) for (let other = 0; other < at.length; other++) counts[other][at[other]]--;
      return true;
    });
    kept[axis] = kept[axis].filter((position) => !dropped.has(position));
  }
}

function restored(cells: Cells, kept: number[][], present: number[][]): number[][] {
  for (const [axis, positions] of present.entries()) {
    if (kept[axis].length === positions.length) continue;
    kept[axis] = positions.filter((position) => everyCell(cells, kept.with(axis, [position]), (isSolved) => isSolved));
  }
  return kept;
}

/** Goes through the combinations of these positions for as long as `holds` does, and says whether it always did. */
function everyCell(
  { strides, solved }: Cells,
  positions: number[][],
  holds: (isSolved: boolean, at: number[]) => boolean,
): boolean {
  const at = positions.map(() => 0);
  const from = (axis: number, index: number): boolean =>
    axis === positions.length
      ? holds((solved[index >>> 3] & (1 << (index & 7))) !== 0, at)
      : positions[axis].every((position) => {
          at[axis] = position;
          return from(axis + 1, index + position * strides[axis]);
        });
  return from(0, 0);
}
