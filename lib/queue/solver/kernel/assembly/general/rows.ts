// Operations on rows of numbers. A row's length in bytes is a multiple of 32.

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
    if (!v128.any_true(v128.or(v128.load(weight), v128.load(weight, 16)))) continue;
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

/** sum + a row of `count` numbers times a vector of pairs. */
export function addWeighted(sum: v128, row: usize, count: i32, vector: usize): v128 {
  let other = f64x2.splat(0);
  let total = sum;
  let at = row;
  let pair = vector;
  const end = row + ((count as usize) << 3);
  for (; at + 8 < end; at += 16, pair += 32) {
    total = plus(total, v128.load64_splat(at), v128.load(pair));
    other = plus(other, v128.load64_splat(at, 8), v128.load(pair, 16));
  }
  if (at < end) total = plus(total, v128.load64_splat(at), v128.load(pair));
  return f64x2.add(total, other);
}

/** A vector of pairs += a pair times a row of `count` numbers. */
export function spread(vector: usize, pair: v128, row: usize, count: i32): void {
  for (let at = row, end = row + ((count as usize) << 3), to = vector; at < end; at += 8, to += 16) {
    v128.store(to, plus(v128.load(to), pair, v128.load64_splat(at)));
  }
}
