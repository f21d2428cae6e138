// Solves with the band's factors, for the pairs in `reduced`. Values pass against the moves, and flows with them.
import { lower, STEP, stepOf, upper, weighted } from './band';
import { firstStepOf, PAIR, reduced, size } from './layout';

/** Turns a cost in each row into the cost that builds up from there until the exit. */
export function solveBandValues(): void {
  for (let row = 0; row < size; row += 4) {
    collect(reduced + PAIR * row, stepOf(lower, row, row), row - firstStepOf(row));
    multiply(reduced + PAIR * row, stepOf(upper, row, row), STEP, 8);
  }
  for (let row = size - 4; row > 0; row -= 4)
    handBack(reduced + PAIR * row, stepOf(upper, row, row), row - firstStepOf(row));
}

/** Turns a flow into each row, of which there is none before `first`, into the visits to each until the exit. */
export function solveBandFlows(first: i32): void {
  for (let row = first & ~3; row < size; row += 4) {
    collect(reduced + PAIR * row, stepOf(upper, row, row), row - firstStepOf(row));
  }
  for (let row = size - 4; row >= 0; row -= 4) {
    multiply(reduced + PAIR * row, stepOf(upper, row, row), 8, STEP);
    handBack(reduced + PAIR * row, stepOf(lower, row, row), row - firstStepOf(row));
  }
}

/** Adds to four pairs the `count` before them, weighted by the panel that ends at `panelEnd`. */
function collect(own: usize, panelEnd: usize, count: i32): void {
  let sum0 = v128.load(own);
  let sum1 = v128.load(own, 16);
  let sum2 = v128.load(own, 32);
  let sum3 = v128.load(own, 48);
  for (let at = panelEnd - STEP * count, from = own - PAIR * count; at < panelEnd; at += 2 * STEP, from += 2 * PAIR) {
    const first = v128.load(from);
    const second = v128.load(from, 16);
    sum0 = f64x2.add(sum0, weighted(v128.load64_splat(at), first, v128.load64_splat(at, 32), second));
    sum1 = f64x2.add(sum1, weighted(v128.load64_splat(at, 8), first, v128.load64_splat(at, 40), second));
    sum2 = f64x2.add(sum2, weighted(v128.load64_splat(at, 16), first, v128.load64_splat(at, 48), second));
    sum3 = f64x2.add(sum3, weighted(v128.load64_splat(at, 24), first, v128.load64_splat(at, 56), second));
  }
  v128.store(own, sum0);
  v128.store(own, sum1, 16);
  v128.store(own, sum2, 32);
  v128.store(own, sum3, 48);
}

/** The reverse: adds four pairs to each of the `count` before them, the nearest first. */
function handBack(own: usize, panelEnd: usize, count: i32): void {
  const pair0 = v128.load(own);
  const pair1 = v128.load(own, 16);
  const pair2 = v128.load(own, 32);
  const pair3 = v128.load(own, 48);
  for (let at = panelEnd, to = own, end = panelEnd - STEP * count; at > end; ) {
    at -= STEP;
    to -= PAIR;
    const low = weighted(v128.load64_splat(at), pair0, v128.load64_splat(at, 8), pair1);
    const high = weighted(v128.load64_splat(at, 16), pair2, v128.load64_splat(at, 24), pair3);
    v128.store(to, f64x2.add(f64x2.add(v128.load(to), low), high));
  }
}

/** Multiplies four pairs by a 4 × 4 block. Swapping the two steps transposes it. */
function multiply(own: usize, block: usize, rowStep: usize, columnStep: usize): void {
  const pair0 = v128.load(own);
  const pair1 = v128.load(own, 16);
  const pair2 = v128.load(own, 32);
  const pair3 = v128.load(own, 48);
  for (let at = block, to = own; to < own + 4 * PAIR; at += rowStep, to += PAIR) {
    const half = at + 2 * columnStep;
    const low = weighted(v128.load64_splat(at), pair0, v128.load64_splat(at + columnStep), pair1);
    const high = weighted(v128.load64_splat(half), pair2, v128.load64_splat(half + columnStep), pair3);
    v128.store(to, f64x2.add(low, high));
  }
}
