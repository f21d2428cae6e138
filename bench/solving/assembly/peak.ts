// The most that WebAssembly SIMD does on this core: independent chains of multiplies and of adds, all in registers.

/** Does 24 floating-point operations a round. The result only keeps the work from being optimised away. */
export function spin(rounds: i32, seed: f64): f64 {
  const one = f64x2.splat(seed);
  let a = f64x2.splat(seed + 1);
  let b = f64x2.splat(seed + 2);
  let c = f64x2.splat(seed + 3);
  let d = f64x2.splat(seed + 4);
  let e = f64x2.splat(seed + 5);
  let f = f64x2.splat(seed + 6);
  let g = f64x2.splat(seed + 7);
  let h = f64x2.splat(seed + 8);
  let i = f64x2.splat(seed + 9);
  let j = f64x2.splat(seed + 10);
  let k = f64x2.splat(seed + 11);
  let l = f64x2.splat(seed + 12);
  for (let round = 0; round < rounds; round++) {
    a = f64x2.mul(a, one);
    b = f64x2.add(b, one);
    c = f64x2.mul(c, one);
    d = f64x2.add(d, one);
    e = f64x2.mul(e, one);
    f = f64x2.add(f, one);
    g = f64x2.mul(g, one);
    h = f64x2.add(h, one);
    i = f64x2.mul(i, one);
    j = f64x2.add(j, one);
    k = f64x2.mul(k, one);
    l = f64x2.add(l, one);
  }
  const first = f64x2.add(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)), f64x2.add(e, f));
  const second = f64x2.add(f64x2.add(f64x2.add(g, h), f64x2.add(i, j)), f64x2.add(k, l));
  return f64x2.extract_lane(f64x2.add(first, second), 0);
}
