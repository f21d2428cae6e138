// Products of a square block with a vector. `rowBytes` is 8 × the width, which is a multiple of 4.

/** out = block · vector */
export function columnProduct(out: usize, block: usize, vector: usize, rowBytes: usize): void {
  for (let row0 = block, to = out; to < out + rowBytes; row0 += rowBytes << 2, to += 32) {
    const row1 = row0 + rowBytes;
    const row2 = row1 + rowBytes;
    const row3 = row2 + rowBytes;
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const pair = v128.load(vector + at);
      sum0 = f64x2.add(sum0, f64x2.mul(v128.load(row0 + at), pair));
      sum1 = f64x2.add(sum1, f64x2.mul(v128.load(row1 + at), pair));
      sum2 = f64x2.add(sum2, f64x2.mul(v128.load(row2 + at), pair));
      sum3 = f64x2.add(sum3, f64x2.mul(v128.load(row3 + at), pair));
    }
    v128.store(to, totals(sum0, sum1));
    v128.store(to, totals(sum2, sum3), 16);
  }
}

/** out += vector · block */
export function addRowProduct(out: usize, vector: usize, block: usize, rowBytes: usize): void {
  for (let row0 = block, from = vector; from < vector + rowBytes; row0 += rowBytes << 2, from += 32) {
    const row1 = row0 + rowBytes;
    const row2 = row1 + rowBytes;
    const row3 = row2 + rowBytes;
    const first = v128.load64_splat(from);
    const second = v128.load64_splat(from, 8);
    const third = v128.load64_splat(from, 16);
    const fourth = v128.load64_splat(from, 24);
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const upper = f64x2.add(f64x2.mul(first, v128.load(row0 + at)), f64x2.mul(second, v128.load(row1 + at)));
      const lower = f64x2.add(f64x2.mul(third, v128.load(row2 + at)), f64x2.mul(fourth, v128.load(row3 + at)));
      v128.store(out + at, f64x2.add(v128.load(out + at), f64x2.add(upper, lower)));
    }
  }
}

/** The sum of a's lanes, and the sum of b's. */
function totals(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}
