// Inverts M = D − A in place, where A ≥ 0 holds the rates between a level's phases and the diagonal D is whatever
// makes each row of M sum to that phase's exit rate. Gauss-Jordan elimination, four pivots at a time.
import { solvePivotRows, total } from './pivots';

/** `block` is width × width, by rows, with width a multiple of 4. Its diagonal is ignored and `exits` is overwritten. */
export function invert(block: usize, exits: usize, width: i32): void {
  const rowBytes = (width as usize) << 3;
  const end = block + rowBytes * width;
  for (let column: usize = 0; column < rowBytes; column += 32) {
    const pivots = block + column * width;
    const below = pivots + (rowBytes << 2);
    solvePivotRows(pivots + column, exits + column, pivots, pivots + rowBytes, 32, rowBytes);
    passOnExits(below + column, end, exits + column, rowBytes);
    eliminate(below, end, pivots, column, rowBytes);
    eliminate(block, pivots, pivots, column, rowBytes);
  }
}

/** A phase that leads to a pivot phase inherits its share of that phase's exit. */
function passOnExits(first: usize, end: usize, pivotExits: usize, rowBytes: usize): void {
  const low = v128.load(pivotExits);
  const high = v128.load(pivotExits, 16);
  for (let rates = first, exit = pivotExits + 32; rates < end; rates += rowBytes, exit += 8) {
    const share = f64x2.add(f64x2.mul(v128.load(rates), low), f64x2.mul(v128.load(rates, 16), high));
    store<f64>(exit, load<f64>(exit) + total(share));
  }
}

/** The hot loop: adds multiples of the four pivot rows to the rows from `first` to `end`, two rows at a time. */
function eliminate(first: usize, end: usize, pivot0: usize, column: usize, rowBytes: usize): void {
  const pivot1 = pivot0 + rowBytes;
  const pivot2 = pivot1 + rowBytes;
  const pivot3 = pivot2 + rowBytes;
  const zero = f64x2.splat(0);
  for (let upper = first; upper < end; upper += rowBytes << 1) {
    const lower = upper + rowBytes;
    const u0 = v128.load64_splat(upper + column);
    const u1 = v128.load64_splat(upper + column, 8);
    const u2 = v128.load64_splat(upper + column, 16);
    const u3 = v128.load64_splat(upper + column, 24);
    const l0 = v128.load64_splat(lower + column);
    const l1 = v128.load64_splat(lower + column, 8);
    const l2 = v128.load64_splat(lower + column, 16);
    const l3 = v128.load64_splat(lower + column, 24);
    v128.store(upper + column, zero);
    v128.store(upper + column, zero, 16);
    v128.store(lower + column, zero);
    v128.store(lower + column, zero, 16);
    let at: usize = 0;
    do {
      let pivot = v128.load(pivot0 + at);
      let a = f64x2.add(v128.load(upper + at), f64x2.mul(u0, pivot));
      let b = f64x2.add(v128.load(lower + at), f64x2.mul(l0, pivot));
      pivot = v128.load(pivot1 + at);
      a = f64x2.add(a, f64x2.mul(u1, pivot));
      b = f64x2.add(b, f64x2.mul(l1, pivot));
      pivot = v128.load(pivot2 + at);
      a = f64x2.add(a, f64x2.mul(u2, pivot));
      b = f64x2.add(b, f64x2.mul(l2, pivot));
      pivot = v128.load(pivot3 + at);
      v128.store(upper + at, f64x2.add(a, f64x2.mul(u3, pivot)));
      v128.store(lower + at, f64x2.add(b, f64x2.mul(l3, pivot)));
      at += 16;
    } while (at < rowBytes);
  }
}
