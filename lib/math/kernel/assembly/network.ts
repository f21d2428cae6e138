// A neural network of 32 inputs, 32 rectified units and 32 outputs, in f32. `values` holds those three lists, and then the
// loss's slopes by the outputs and by the units. `weights` has a row for each input and then for each unit. The first
// unit is always 1.

const WIDTH: i32 = 32;
const ROW: usize = 4 * 32;
const LAYER: usize = 4 * 32 * 32;

/** Sets the units, and the exponential of each output. */
export function forward(values: usize, weights: usize): void {
  const units = values + ROW;
  const outputs = units + ROW;
  combine(values, weights, units);
  for (let at = units; at < outputs; at += 16) v128.store(at, f32x4.pmax(v128.load(at), f32x4.splat(0)));
  store<f32>(units, 1);
  combine(units, weights + LAYER, outputs);
  for (let at = outputs; at < outputs + ROW; at += 16) v128.store(at, exp(v128.load(at)));
}

/** Adds the loss's slopes by the weights to `slopes`, for the last `forward`. */
export function backward(values: usize, weights: usize, slopes: usize): void {
  const units = values + ROW;
  const byOutput = values + 3 * ROW;
  const byUnit = values + 4 * ROW;
  memory.fill(byUnit, 0, ROW);
  for (let unit = 1; unit < WIDTH; unit++) {
    if (load<f32>(units + (unit << 2)) === 0) continue;
    const row = weights + LAYER + (unit as usize) * ROW;
    let sum = f32x4.splat(0);
    for (let at: usize = 0; at < ROW; at += 32) {
      const low = f32x4.mul(v128.load(row + at), v128.load(byOutput + at));
      sum = f32x4.add(sum, f32x4.add(low, f32x4.mul(v128.load(row + at, 16), v128.load(byOutput + at, 16))));
    }
    sum = f32x4.add(sum, f32x4.shuffle(sum, sum, 2, 3, 0, 1));
    store<f32>(byUnit + (unit << 2), f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1));
  }
  addProducts(units, byOutput, slopes + LAYER);
  addProducts(values, byUnit, slopes);
}

/**
 * One step of Adam (Kingma and Ba, 2015). After the weights come four lists of their length: their slopes, the two moving
 * means, and the values towards which `decay` draws them.
 */
export function update(weights: usize, stride: f32, decay: f32, firstGain: f32, secondGain: f32): void {
  // Adding and taking away a small number leaves no subnormal one, which would be slow.
  const small = f32x4.splat(1e-15);
  for (let at = weights; at < weights + 2 * LAYER; at += 16) {
    const weight = v128.load(at);
    const pull = f32x4.mul(f32x4.splat(decay), f32x4.sub(weight, v128.load(at, 8 * LAYER)));
    const slope = f32x4.add(v128.load(at, 2 * LAYER), pull);
    const first = f32x4.sub(f32x4.add(towards(v128.load(at, 4 * LAYER), slope, firstGain), small), small);
    const second = towards(v128.load(at, 6 * LAYER), f32x4.add(f32x4.mul(slope, slope), small), secondGain);
    const step = f32x4.div(f32x4.mul(f32x4.splat(stride), first), f32x4.add(f32x4.sqrt(second), f32x4.splat(1e-6)));
    v128.store(at, f32x4.sub(f32x4.add(f32x4.sub(weight, step), small), small));
    v128.store(at, f32x4.splat(0), 2 * LAYER);
    v128.store(at, first, 4 * LAYER);
    v128.store(at, second, 6 * LAYER);
  }
}

function towards(mean: v128, value: v128, gain: f32): v128 {
  return f32x4.add(mean, f32x4.mul(f32x4.splat(gain), f32x4.sub(value, mean)));
}

/** The sum of the rows, each times its factor. */
function combine(factors: usize, rows: usize, out: usize): void {
  for (let half: usize = 0; half < ROW; half += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = factors, row = rows + half; at < factors + ROW; at += 4, row += ROW) {
      const factor = v128.load32_splat(at);
      a = f32x4.add(a, f32x4.mul(factor, v128.load(row)));
      b = f32x4.add(b, f32x4.mul(factor, v128.load(row, 16)));
      c = f32x4.add(c, f32x4.mul(factor, v128.load(row, 32)));
      d = f32x4.add(d, f32x4.mul(factor, v128.load(row, 48)));
    }
    v128.store(out + half, a);
    v128.store(out + half, b, 16);
    v128.store(out + half, c, 32);
    v128.store(out + half, d, 48);
  }
}

/** Adds `list`, times each factor, to that factor's row. */
function addProducts(factors: usize, list: usize, rows: usize): void {
  for (let half: usize = 0; half < ROW; half += 64) {
    const a = v128.load(list + half);
    const b = v128.load(list + half, 16);
    const c = v128.load(list + half, 32);
    const d = v128.load(list + half, 48);
    for (let at = factors, row = rows + half; at < factors + ROW; at += 4, row += ROW) {
      const factor = v128.load32_splat(at);
      v128.store(row, f32x4.add(v128.load(row), f32x4.mul(factor, a)));
      v128.store(row, f32x4.add(v128.load(row, 16), f32x4.mul(factor, b)), 16);
      v128.store(row, f32x4.add(v128.load(row, 32), f32x4.mul(factor, c)), 32);
      v128.store(row, f32x4.add(v128.load(row, 48), f32x4.mul(factor, d)), 48);
    }
  }
}

/** Within ±30, to about 1e-5: a whole power of 2, times Taylor's series for the rest. */
function exp(value: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(value, f32x4.splat(-30)), f32x4.splat(30));
  const power = f32x4.nearest(f32x4.mul(x, f32x4.splat(Mathf.LOG2E)));
  const rest = f32x4.sub(x, f32x4.mul(power, f32x4.splat(Mathf.LN2)));
  let sum = f32x4.splat(1);
  for (let term: f32 = 5; term > 0; term--) {
    sum = f32x4.add(f32x4.splat(1), f32x4.mul(f32x4.mul(rest, f32x4.splat(1 / term)), sum));
  }
  return i32x4.add(sum, i32x4.shl(i32x4.trunc_sat_f32x4_s(power), 23));
}
