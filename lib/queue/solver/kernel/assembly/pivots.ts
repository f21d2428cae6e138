// Four steps of Gaussian elimination on a matrix of rates. Each pivot is the sum of the rates that are left in its row
// (Grassmann, Taksar and Heyman, 1985), so nothing is ever subtracted, and every result, however small, has full
// relative accuracy.

/**
 * Multiplies four rows and their `exits` by the inverse of their 4 × 4 `diagonal` block, and leaves that inverse in the
 * block's place. The rows' blocks lie `step` apart, from `first` to `end`. Those after the diagonal are the rates left.
 */
export function solvePivotRows(
  diagonal: usize,
  exits: usize,
  first: usize,
  end: usize,
  step: usize,
  rowBytes: usize,
): void {
  const row1 = rowBytes;
  const row2 = row1 + rowBytes;
  const row3 = row2 + rowBytes;
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (let at = diagonal + step; at < end; at += step) {
    sum0 = f64x2.add(sum0, halvesAt(at));
    sum1 = f64x2.add(sum1, halvesAt(at + row1));
    sum2 = f64x2.add(sum2, halvesAt(at + row2));
    sum3 = f64x2.add(sum3, halvesAt(at + row3));
  }
  const e0 = load<f64>(exits);
  const e1 = load<f64>(exits, 8);
  const e2 = load<f64>(exits, 16);
  const e3 = load<f64>(exits, 24);

  // LU of the diagonal block: l are the multipliers, a the rates that are left, s the rates out of the block.
  const a01 = load<f64>(diagonal, 8);
  const a02 = load<f64>(diagonal, 16);
  const a03 = load<f64>(diagonal, 24);
  const s0 = e0 + total(sum0);
  const d0 = 1 / (s0 + (a01 + a02 + a03));
  const l10 = load<f64>(diagonal + row1) * d0;
  const l20 = load<f64>(diagonal + row2) * d0;
  const l30 = load<f64>(diagonal + row3) * d0;
  const a12 = load<f64>(diagonal + row1, 16) + l10 * a02;
  const a13 = load<f64>(diagonal + row1, 24) + l10 * a03;
  const s1 = e1 + total(sum1) + l10 * s0;
  const d1 = 1 / (s1 + (a12 + a13));
  const l21 = (load<f64>(diagonal + row2, 8) + l20 * a01) * d1;
  const l31 = (load<f64>(diagonal + row3, 8) + l30 * a01) * d1;
  const a23 = load<f64>(diagonal + row2, 24) + l20 * a03 + l21 * a13;
  const s2 = e2 + total(sum2) + l20 * s0 + l21 * s1;
  const d2 = 1 / (s2 + a23);
  const l32 = (load<f64>(diagonal + row3, 16) + l30 * a02 + l31 * a12) * d2;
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
  v128.store(diagonal, f64x2(1, 0));
  v128.store(diagonal, zero, 16);
  v128.store(diagonal + row1, f64x2(0, 1));
  v128.store(diagonal + row1, zero, 16);
  v128.store(diagonal + row2, zero);
  v128.store(diagonal + row2, f64x2(1, 0), 16);
  v128.store(diagonal + row3, zero);
  v128.store(diagonal + row3, f64x2(0, 1), 16);
  for (let at = first, jump: usize = 16; at < end; at += jump, jump = step - jump) {
    const b0 = v128.load(at);
    const b1 = plus(v128.load(at + row1), l10, b0);
    const b2 = plus(plus(v128.load(at + row2), l20, b0), l21, b1);
    const y3 = f64x2.mul(plus(plus(plus(v128.load(at + row3), l30, b0), l31, b1), l32, b2), f64x2.splat(d3));
    const y2 = f64x2.mul(plus(b2, a23, y3), f64x2.splat(d2));
    const y1 = f64x2.mul(plus(plus(b1, a13, y3), a12, y2), f64x2.splat(d1));
    v128.store(at + row3, y3);
    v128.store(at + row2, y2);
    v128.store(at + row1, y1);
    v128.store(at, f64x2.mul(plus(plus(plus(b0, a03, y3), a02, y2), a01, y1), f64x2.splat(d0)));
  }
}

/** `sum` + `factor` × `pair` */
export function plus(sum: v128, factor: f64, pair: v128): v128 {
  return f64x2.add(sum, f64x2.mul(f64x2.splat(factor), pair));
}

export function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function halvesAt(address: usize): v128 {
  return f64x2.add(v128.load(address), v128.load(address, 16));
}
