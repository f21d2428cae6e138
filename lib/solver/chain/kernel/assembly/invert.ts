// Inverts M = D − A in place, where A ≥ 0 holds the rates between a level's phases and the diagonal D is whatever
// makes each row of M sum to that phase's exit rate. Gauss-Jordan elimination, four pivots at a time. Each pivot is
// the sum of the rates that are left in its row (Grassmann, Taksar and Heyman, 1985), so nothing is ever subtracted,
// and every entry of the inverse, however small, has full relative accuracy.

/** `block` is width × width, by rows, with width a multiple of 4. Its diagonal is ignored and `exits` is overwritten. */
export function invert(block: usize, exits: usize, width: i32): void {
  const rowBytes = (width as usize) << 3;
  const end = block + rowBytes * width;
  for (let column: usize = 0; column < rowBytes; column += 32) {
    const pivots = block + column * width;
    const below = pivots + (rowBytes << 2);
    solvePivotRows(pivots, exits + column, column, rowBytes);
    passOnExits(below + column, end, exits + column, rowBytes);
    eliminate(below, end, pivots, column, rowBytes);
    eliminate(block, pivots, pivots, column, rowBytes);
  }
}

/** Multiplies four rows by the inverse of their 4 × 4 diagonal block, and leaves that inverse in the block's place. */
function solvePivotRows(row0: usize, exits: usize, column: usize, rowBytes: usize): void {
  const row1 = row0 + rowBytes;
  const row2 = row1 + rowBytes;
  const row3 = row2 + rowBytes;
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (let at = column + 32; at < rowBytes; at += 16) {
    sum0 = f64x2.add(sum0, v128.load(row0 + at));
    sum1 = f64x2.add(sum1, v128.load(row1 + at));
    sum2 = f64x2.add(sum2, v128.load(row2 + at));
    sum3 = f64x2.add(sum3, v128.load(row3 + at));
  }
  const e0 = load<f64>(exits);
  const e1 = load<f64>(exits, 8);
  const e2 = load<f64>(exits, 16);
  const e3 = load<f64>(exits, 24);

  // LU of the diagonal block: l are the multipliers, a the rates that are left, s the rates out of the block.
  const a01 = load<f64>(row0 + column, 8);
  const a02 = load<f64>(row0 + column, 16);
  const a03 = load<f64>(row0 + column, 24);
  const s0 = e0 + total(sum0);
  const d0 = 1 / (s0 + (a01 + a02 + a03));
  const l10 = load<f64>(row1 + column) * d0;
  const l20 = load<f64>(row2 + column) * d0;
  const l30 = load<f64>(row3 + column) * d0;
  const a12 = load<f64>(row1 + column, 16) + l10 * a02;
  const a13 = load<f64>(row1 + column, 24) + l10 * a03;
  const s1 = e1 + total(sum1) + l10 * s0;
  const d1 = 1 / (s1 + (a12 + a13));
  const l21 = (load<f64>(row2 + column, 8) + l20 * a01) * d1;
  const l31 = (load<f64>(row3 + column, 8) + l30 * a01) * d1;
  const a23 = load<f64>(row2 + column, 24) + l20 * a03 + l21 * a13;
  const s2 = e2 + total(sum2) + l20 * s0 + l21 * s1;
  const d2 = 1 / (s2 + a23);
  const l32 = (load<f64>(row3 + column, 16) + l30 * a02 + l31 * a12) * d2;
  const d3 = 1 / (e3 + total(sum3) + l30 * s0 + l31 * s1 + l32 * s2);

  const f1 = e1 + l10 * e0;
  const f2 = e2 + l20 * e0 + l21 * f1;
  const x3 = (e3 + l30 * e0 + l31 * f1 + l32 * f2) * d3;
  const x2 = (f2 + a23 * x3) * d2;
  const x1 = (f1 + a13 * x3 + a12 * x2) * d1;
  store<f64>(exits, (e0 + a03 * x3 + a02 * x2 + a01 * x1) * d0);
  store<f64>(exits, x1, 8);
  store<f64>(exits, x2, 16);
  store<f64>(exits, x3, 24);

  const zero = f64x2.splat(0);
  v128.store(row0 + column, f64x2(1, 0));
  v128.store(row0 + column, zero, 16);
  v128.store(row1 + column, f64x2(0, 1));
  v128.store(row1 + column, zero, 16);
  v128.store(row2 + column, zero);
  v128.store(row2 + column, f64x2(1, 0), 16);
  v128.store(row3 + column, zero);
  v128.store(row3 + column, f64x2(0, 1), 16);
  for (let at: usize = 0; at < rowBytes; at += 16) {
    const b0 = v128.load(row0 + at);
    const b1 = plus(v128.load(row1 + at), l10, b0);
    const b2 = plus(plus(v128.load(row2 + at), l20, b0), l21, b1);
    const y3 = f64x2.mul(plus(plus(plus(v128.load(row3 + at), l30, b0), l31, b1), l32, b2), f64x2.splat(d3));
    const y2 = f64x2.mul(plus(b2, a23, y3), f64x2.splat(d2));
    const y1 = f64x2.mul(plus(plus(b1, a13, y3), a12, y2), f64x2.splat(d1));
    v128.store(row3 + at, y3);
    v128.store(row2 + at, y2);
    v128.store(row1 + at, y1);
    v128.store(row0 + at, f64x2.mul(plus(plus(plus(b0, a03, y3), a02, y2), a01, y1), f64x2.splat(d0)));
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

function plus(sum: v128, factor: f64, pair: v128): v128 {
  return f64x2.add(sum, f64x2.mul(f64x2.splat(factor), pair));
}

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
