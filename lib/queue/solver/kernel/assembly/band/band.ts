// Block LU factors of a band matrix of rates, four rows and columns at a time, in Crout's order.
//
// Each block of four has two panels: its rows left of the diagonal, and its columns down to and with the diagonal
// block. A panel holds four numbers side by side for each step k of the elimination, so that every product runs along
// two panels with its sums in registers. The rows' panels end up as L, the columns' as D⁻¹U, and the diagonal as D⁻¹.
import { solvePivotRows } from '../pivots';
import { exits, firstStepOf, mostRows, phases, size } from './layout';

/** A double of these bytes is 4.5e-120. A trace of every move keeps products clear of denormals, which are slow. */
const TRACE_BYTE: u8 = 0x27;
export const TRACE: f64 = 4.5e-120;
/** The four numbers of one step. */
export const STEP: usize = 32;

/** The furthest that the band reaches from the diagonal, in whole blocks. */
let reach: i32 = 0;
/** Step k of the panel of block b is at `lower` or `upper`, + b × `skew` + k × STEP. */
export let lower: usize = 0;
export let upper: usize = 0;
export let skew: usize = 0;

/** Lays the band out from `start`, and returns where it ends. */
export function layOutBand(start: usize): usize {
  reach = (phases + 3) & ~3;
  lower = start + STEP * reach;
  upper = lower + STEP * reach;
  skew = 2 * STEP * reach;
  return start + (skew + 4 * STEP) * (mostRows() / 4);
}

/** Step `k` of one of the panels of the block that starts at `row`. */
export function stepOf(panels: usize, row: i32, k: i32): usize {
  return panels + skew * (row >> 2) + STEP * k;
}

/** Leaves only traces in the rows and columns from `first` on. */
export function clearFrom(first: i32): void {
  let row = first;
  for (; row < min(first + reach, size); row += 4) {
    memory.fill(stepOf(lower, row, first), TRACE_BYTE, STEP * (row - first));
    memory.fill(stepOf(upper, row, first), TRACE_BYTE, STEP * (row + 4 - first));
  }
  memory.fill(stepOf(lower, row, row - reach), TRACE_BYTE, (skew + 4 * STEP) * ((size - row) >> 2));
}

/** Carries out the steps from `first` on. The earlier ones must stand. */
export function factorFrom(first: i32): void {
  for (let row = first, last = first; row < size; row += 4) {
    last = max(last, row);
    while (last + 4 < size && firstStepOf(last + 4) <= row) last += 4;
    const diagonal = stepOf(upper, row, row);
    const left = stepOf(lower, row, row);
    const known = row - firstStepOf(row);
    addProducts(diagonal, left, row, row, last);
    inheritExits(exits + 8 * row, left, known);
    solvePivotRows(diagonal, exits + 8 * row, diagonal, stepOf(upper, last + 4, row), skew, STEP);
    addProducts(left + skew, diagonal, row, row + 4, last);
  }
}

/**
 * The hot loop. Brings the blocks from `first` to `last` up to date at step `row`, starting with the one at `block`.
 * Each gains the products of its own panel's earlier steps with those of the panel that ends at `other`.
 */
function addProducts(block: usize, other: usize, row: i32, first: i32, last: i32): void {
  const step = skew;
  for (let own = first, out = block; own <= last; own += 4, out += step) {
    const bytes = STEP * (row - firstStepOf(own));
    if (bytes === 0) return;
    let low0 = v128.load(out);
    let high0 = v128.load(out, 16);
    let low1 = v128.load(out, 32);
    let high1 = v128.load(out, 48);
    let low2 = v128.load(out, 64);
    let high2 = v128.load(out, 80);
    let low3 = v128.load(out, 96);
    let high3 = v128.load(out, 112);
    for (let at = out - bytes, by = other - bytes; at < out; at += STEP, by += STEP) {
      const low = v128.load(at);
      const high = v128.load(at, 16);
      let factor = v128.load64_splat(by);
      low0 = f64x2.add(low0, f64x2.mul(factor, low));
      high0 = f64x2.add(high0, f64x2.mul(factor, high));
      factor = v128.load64_splat(by, 8);
      low1 = f64x2.add(low1, f64x2.mul(factor, low));
      high1 = f64x2.add(high1, f64x2.mul(factor, high));
      factor = v128.load64_splat(by, 16);
      low2 = f64x2.add(low2, f64x2.mul(factor, low));
      high2 = f64x2.add(high2, f64x2.mul(factor, high));
      factor = v128.load64_splat(by, 24);
      low3 = f64x2.add(low3, f64x2.mul(factor, low));
      high3 = f64x2.add(high3, f64x2.mul(factor, high));
    }
    v128.store(out, low0);
    v128.store(out, high0, 16);
    v128.store(out, low1, 32);
    v128.store(out, high1, 48);
    v128.store(out, low2, 64);
    v128.store(out, high2, 80);
    v128.store(out, low3, 96);
    v128.store(out, high3, 112);
  }
}

/** A row that leads to an earlier one inherits its share of that row's exit. */
function inheritExits(own: usize, panelEnd: usize, count: i32): void {
  let low = v128.load(own);
  let high = v128.load(own, 16);
  for (let at = panelEnd - STEP * count, exit = own - 8 * count; at < panelEnd; at += 2 * STEP, exit += 16) {
    const first = v128.load64_splat(exit);
    const second = v128.load64_splat(exit, 8);
    low = f64x2.add(low, weighted(first, v128.load(at), second, v128.load(at, 32)));
    high = f64x2.add(high, weighted(first, v128.load(at, 16), second, v128.load(at, 48)));
  }
  v128.store(own, low);
  v128.store(own, high, 16);
}

export function weighted(firstWeight: v128, first: v128, secondWeight: v128, second: v128): v128 {
  return f64x2.add(f64x2.mul(firstWeight, first), f64x2.mul(secondWeight, second));
}
