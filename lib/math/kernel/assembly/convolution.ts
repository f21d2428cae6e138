// Sums of products of two lists that run against each other. Lists are byte offsets of f64s. Each list of values has
// `MARGIN` numbers of room on both sides.

const MARGIN: i32 = 8;

/** out[i] = Σ weights[k]·values[i − k], for k from 0 to `last` or i. Eight sums are carried along at a time. */
export function convolve(weights: usize, last: i32, values: usize, length: i32, out: usize): void {
  memory.fill(values - (MARGIN << 3), 0, MARGIN << 3);
  for (let first = 0; first < length; first += MARGIN) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let from = values + (first << 3);
    for (let at = weights, end = weights + (min(last, first + MARGIN - 1) << 3); at <= end; at += 8, from -= 8) {
      const weight = v128.load64_splat(at);
      a = f64x2.add(a, f64x2.mul(weight, v128.load(from)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(from, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(from, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(from, 48)));
    }
    const to = out + (first << 3);
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
  }
}

/**
 * In place: values[i] += Σ (a + b·k/i)·weights[k]·values[i − k], for k from 1 to `last` or i. `room` takes twice the
 * weights, and a margin for each.
 */
export function recur(weights: usize, last: i32, values: usize, length: i32, a: f64, b: f64, room: usize): void {
  // Both lists are turned round, and end with the weight for k = 1.
  const plain = room + ((last + MARGIN) << 3);
  const sloped = plain + ((last + MARGIN) << 3);
  memory.fill(room, 0, sloped - room);
  memory.fill(values - (MARGIN << 3), 0, MARGIN << 3);
  for (let k = 1; k <= last; k++) {
    const weight = load<f64>(weights + (k << 3));
    store<f64>(plain - (k << 3), a * weight);
    store<f64>(sloped - (k << 3), b * k * weight);
  }
  for (let at = 1; at < length; at++) {
    const end = values + (at << 3);
    const terms = min(last, at);
    const more = b === 0 ? 0 : dotBefore(sloped, end, terms) / at;
    store<f64>(end, load<f64>(end) + dotBefore(plain, end, terms) + more);
  }
}

/** Of the `count` numbers before each end, and of up to seven more. The newest value is not loaded as half of a pair, which would stall. */
function dotBefore(first: usize, second: usize, count: i32): f64 {
  let a = f64x2.splat(0);
  let b = a;
  for (let back: usize = (((count + 2) & ~3) << 3) + 8; back > 8; back -= 32) {
    a = f64x2.add(a, f64x2.mul(v128.load(first - back), v128.load(second - back)));
    b = f64x2.add(b, f64x2.mul(v128.load(first - back, 16), v128.load(second - back, 16)));
  }
  a = f64x2.add(a, b);
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1) + load<f64>(first - 8) * load<f64>(second - 8);
}
