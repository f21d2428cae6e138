// Operations on rows of numbers. A row's length in bytes is a multiple of 32.
import { marks } from './levels';

export function clear(row: usize, bytes: usize): void {
  const zero = f64x2.splat(0);
  for (let at = row, end = row + bytes; at < end; at += 32) {
    v128.store(at, zero);
    v128.store(at, zero, 16);
  }
}

export function plus(sum: v128, factor: v128, pair: v128): v128 {
  return f64x2.add(sum, f64x2.mul(factor, pair));
}

export function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

function isZero(four: usize): bool {
  return !v128.any_true(v128.or(v128.load(four), v128.load(four, 16)));
}

function isZeroTile(first: usize, bytes: usize): bool {
  return isZero(first) && isZero(first + bytes) && isZero(first + 2 * bytes) && isZero(first + 3 * bytes);
}

/** out += factor · row */
export function addRow(out: usize, factor: f64, row: usize, bytes: usize): void {
  const pair = f64x2.splat(factor);
  let at: usize = 0;
  do {
    v128.store(out + at, plus(v128.load(out + at), pair, v128.load(row + at)));
    v128.store(out + at, plus(v128.load(out + at, 16), pair, v128.load(row + at, 16)), 16);
    at += 32;
  } while (at < bytes);
}

export function sumOf(row: usize, bytes: usize): f64 {
  let sum = f64x2.splat(0);
  for (let at = row, end = row + bytes; at < end; at += 32) {
    sum = f64x2.add(sum, f64x2.add(v128.load(at), v128.load(at, 16)));
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

export function scale(row: usize, factor: f64, bytes: usize): void {
  const pair = f64x2.splat(factor);
  for (let at = row, end = row + bytes; at < end; at += 32) {
    v128.store(at, f64x2.mul(v128.load(at), pair));
    v128.store(at, f64x2.mul(v128.load(at, 16), pair), 16);
  }
}

/** out += factor · (`count` weights) · (`count` rows), four rows at a time. Rows whose weights are 0 are passed over. */
export function addRows(out: usize, factor: f64, weights: usize, count: i32, rows: usize, bytes: usize): void {
  const end = weights + ((count as usize) << 3);
  const times = f64x2.splat(factor);
  let weight = weights;
  let row0 = rows;
  for (; weight + 32 <= end; weight += 32, row0 += bytes << 2) {
    if (isZero(weight)) continue;
    const w0 = f64x2.mul(times, v128.load64_splat(weight));
    const w1 = f64x2.mul(times, v128.load64_splat(weight, 8));
    const w2 = f64x2.mul(times, v128.load64_splat(weight, 16));
    const w3 = f64x2.mul(times, v128.load64_splat(weight, 24));
    const row1 = row0 + bytes;
    const row2 = row1 + bytes;
    const row3 = row2 + bytes;
    let at: usize = 0;
    do {
      const a = plus(plus(v128.load(out + at), w0, v128.load(row0 + at)), w1, v128.load(row1 + at));
      const b = plus(plus(v128.load(out + at, 16), w0, v128.load(row0 + at, 16)), w1, v128.load(row1 + at, 16));
      v128.store(out + at, plus(plus(a, w2, v128.load(row2 + at)), w3, v128.load(row3 + at)));
      v128.store(out + at, plus(plus(b, w2, v128.load(row2 + at, 16)), w3, v128.load(row3 + at, 16)), 16);
      at += 32;
    } while (at < bytes);
  }
  for (; weight < end; weight += 8, row0 += bytes) addRow(out, factor * load<f64>(weight), row0, bytes);
}

/**
 * `outs` rows of `out` += as many rows of `count` weights, `weightBytes` apart, times `count` rows. It works in tiles of
 * 4 × 4, so `outs` is a multiple of 4. Zeros at either end of a tile's weights or columns are passed over.
 */
export function addProduct(
  out: usize,
  outs: i32,
  weights: usize,
  weightBytes: usize,
  count: i32,
  rows: usize,
  bytes: usize,
): void {
  for (let column: usize = 0; column < bytes; column += 32) {
    let from = 0;
    let to = count;
    while (from < to && isZero(rows + column + bytes * from)) from++;
    while (from < to && isZero(rows + column + bytes * (to - 1))) to--;
    store<i32>(marks + (column >> 2), from);
    store<i32>(marks + (column >> 2), to, 4);
  }
  for (let tile = 0; tile < outs; tile += 4) {
    const first = weights + weightBytes * tile;
    let least = 0;
    let most = (count + 3) & ~3;
    while (least < most && isZeroTile(first + 8 * least, weightBytes)) least += 4;
    while (least < most && isZeroTile(first + 8 * (most - 4), weightBytes)) most -= 4;
    for (let column: usize = 0; column < bytes; column += 32) {
      const from = max(least, load<i32>(marks + (column >> 2)));
      const to = min(most, load<i32>(marks + (column >> 2), 4));
      if (from >= to) continue;
      const a = out + column + bytes * tile;
      let a0 = v128.load(a);
      let a1 = v128.load(a, 16);
      let b0 = v128.load(a + bytes);
      let b1 = v128.load(a + bytes, 16);
      let c0 = v128.load(a + 2 * bytes);
      let c1 = v128.load(a + 2 * bytes, 16);
      let d0 = v128.load(a + 3 * bytes);
      let d1 = v128.load(a + 3 * bytes, 16);
      let row = rows + column + bytes * from;
      let weight = first + 8 * from;
      const end = weight + 8 * (to - from);
      do {
        const low = v128.load(row);
        const high = v128.load(row, 16);
        let factor = v128.load64_splat(weight);
        a0 = plus(a0, factor, low);
        a1 = plus(a1, factor, high);
        factor = v128.load64_splat(weight + weightBytes);
        b0 = plus(b0, factor, low);
        b1 = plus(b1, factor, high);
        factor = v128.load64_splat(weight + 2 * weightBytes);
        c0 = plus(c0, factor, low);
        c1 = plus(c1, factor, high);
        factor = v128.load64_splat(weight + 3 * weightBytes);
        d0 = plus(d0, factor, low);
        d1 = plus(d1, factor, high);
        row += bytes;
        weight += 8;
      } while (weight < end);
      v128.store(a, a0);
      v128.store(a, a1, 16);
      v128.store(a + bytes, b0);
      v128.store(a + bytes, b1, 16);
      v128.store(a + 2 * bytes, c0);
      v128.store(a + 2 * bytes, c1, 16);
      v128.store(a + 3 * bytes, d0);
      v128.store(a + 3 * bytes, d1, 16);
    }
  }
}

/** sum + a row of `count` numbers times a vector of pairs. */
export function addWeighted(sum: v128, row: usize, count: i32, vector: usize): v128 {
  let other = f64x2.splat(0);
  let total = sum;
  let at = row;
  let pair = vector;
  const end = row + ((count as usize) << 3);
  for (; at + 32 <= end; at += 32, pair += 64) {
    total = f64x2.add(
      total,
      plus(f64x2.mul(v128.load64_splat(at), v128.load(pair)), v128.load64_splat(at, 8), v128.load(pair, 16)),
    );
    other = f64x2.add(
      other,
      plus(f64x2.mul(v128.load64_splat(at, 16), v128.load(pair, 32)), v128.load64_splat(at, 24), v128.load(pair, 48)),
    );
  }
  for (; at < end; at += 8, pair += 16) total = plus(total, v128.load64_splat(at), v128.load(pair));
  return f64x2.add(total, other);
}
