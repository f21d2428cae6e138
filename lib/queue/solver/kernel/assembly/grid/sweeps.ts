// Gauss-Seidel sweeps of the optimality equation, for a correction δ to u:
//
//   δ ← min over modes of (r + Qu − αu − c + Σ rate · δ where the move leads) / (Σ rates + α).
//
// They only propose a policy, which is then evaluated exactly, so they run in single precision, four states at a time.
// Every move raises n + i by 1 modulo 3. The states thus have three colours, each of which leads only to the next. A
// colour is updated in one flat loop, and a sweep of all three carries news three moves.
//
// With rows padded to a length of 3q + 1, state s has the colour s mod 3, and is number ⌊s/3⌋ of that colour. Padding
// has δ = 0, and stands for the moves that an edge of the grid lacks.
import { MODE_BYTES, modes, modesEnd, RUNNING } from '../modes';
import { arrivalRate, columns, discount, itemCosts, rowBytes, rows, serviceRate, stateCosts, values } from './tables';

// The coefficients of four states. Rates are in units of the service rate.
const ARRIVAL: usize = 0;
const SLOW_RESIDUAL: usize = 16;
const SLOW_STAY: usize = 32;
const FAST_RESIDUAL: usize = 48;
const FAST_STAY: usize = 64;
const GROUP_BYTES: usize = 80;

const FORBIDDEN: f32 = 1e30;
/** A state that is left more slowly than this is taken to be left at this rate, for a place where δ is 0. */
const LEAST_RATE: f32 = 1e-3;
/** These keep δ clear of denormals, which are slow. */
const LEAST_SPEED: f64 = 1e-12;
const TRACE: f32 = 1e-20;
/** The policy is looked at, and c corrected, after so many sweeps. */
const ROUND = 8;

/** In bytes: q numbers, the states of one colour, and those with the margin of zeros that follows. */
let third: usize = 0;
let colourBytes: usize = 0;
let colourStride: usize = 0;
let corrections: usize = 0;
let coefficients: usize = 0;
/** Two numbers for each state of one row. */
let rowTerms: usize = 0;
/** With more than two modes: what one more item costs. */
let marginals: usize = 0;
/** δ is in units of this much cost. */
let unit: f64 = 1;
/** How far a step with the fastest mode goes. `FAST_STAY` includes it. */
let stride: f32 = 1;

/**
 * Moves `values` towards those of the optimum, until the policy that they suggest has stood for `patience` sweeps, or
 * `mostSweeps` are done. Where the fastest mode wins, a sweep steps 1 + `overshoot` times as far. With a `throughput`
 * above 0, `constant` is only a guess at c, and is steered so as to hold the value at the state `anchor` still.
 */
export function sweep(
  constant: f64,
  mostSweeps: i32,
  patience: i32,
  space: usize,
  overshoot: f64,
  throughput: f64,
  anchor: i32,
): void {
  stride = (1 + overshoot) as f32;
  layOut(space);
  unit = constant / serviceRate;
  writeCoefficients(constant);
  const watched = correctionOf((anchor / columns) * paddedColumns() + (anchor % columns));
  // A sweep stands for one round of an order's three moves, which takes 1/throughput.
  let gain = (throughput / serviceRate / ROUND) as f32;
  let level = TRACE;
  let before: f32 = 0;
  let lastDrift: f32 = 0;
  let lastFast = countFast();
  let changedAt = 0;
  let sweeps = 0;
  while (sweeps < mostSweeps && sweeps <= changedAt + patience) {
    for (let turn = 0; turn < ROUND; turn++) {
      for (let colour = 2; colour >= 0; colour--) {
        if (modesEnd - modes > 2 * MODE_BYTES) updateByAnyMode(colour, level);
        else updateByTwoModes(colour, level);
      }
    }
    sweeps += ROUND;
    const drift = load<f32>(watched) - before;
    if (drift * lastDrift < 0 && abs(drift) > abs(lastDrift)) gain *= 0.5;
    level += gain * drift;
    before = load<f32>(watched);
    lastDrift = drift;
    const fast = countFast();
    if (fast !== lastFast) changedAt = sweeps;
    lastFast = fast;
  }
  addCorrections();
}

function paddedColumns(): i32 {
  return ((columns + 2) / 3) * 3 + 1;
}

function layOut(space: usize): void {
  const padded = paddedColumns();
  third = ((padded / 3) as usize) << 2;
  colourBytes = (((rows * padded + 11) / 12) as usize) << 4;
  const margin = (third + 47) & ~15;
  colourStride = colourBytes + margin;
  rowTerms = space;
  const start = (space + rowBytes + 63) & ~63;
  corrections = start + margin;
  coefficients = corrections + 3 * colourStride;
  marginals = coefficients + 15 * colourBytes;
  memory.fill(start, 0, marginals - start + (modesEnd - modes > 2 * MODE_BYTES ? 3 * colourBytes : 0));
}

function correctionOf(state: i32): usize {
  return corrections + colourStride * (state % 3) + (((state / 3) as usize) << 2);
}

/** Where the next colour has the state with one more item, for the first state of this one. */
function nextOf(colour: i32): usize {
  return colour === 2 ? corrections + 4 : corrections + colourStride * (colour + 1);
}

function speedOf(mode: usize): f32 {
  const speed = load<f64>(mode) / serviceRate;
  return speed < LEAST_SPEED ? 0 : (speed as f32);
}

function writeCoefficients(constant: f64): void {
  const bytes = rowBytes;
  const top = bytes - 8;
  const slowSpeed = speedOf(modes);
  const fastSpeed = speedOf(modesEnd - MODE_BYTES);
  const alpha = (discount / serviceRate) as f32;
  const padded = paddedColumns();
  const terms = rowTerms;
  for (let customers = 0; customers < rows; customers++) {
    writeRowTerms(customers, constant);
    const arriving = customers < rows - 1 ? ((arrivalRate / serviceRate) as f32) : 0;
    const stockedRate = arriving + (customers > 0 ? 1 : 0) + alpha;
    const slowStay = stayAt(stockedRate + slowSpeed);
    const fastStay = stride * stayAt(stockedRate + fastSpeed);
    for (let first = 0; first < 3; first++) {
      let slot = slotOf(customers * padded + first);
      for (let from = terms + 8 * first, end = terms + bytes; from < end; from += 24) {
        store<f32>(slot, arriving, ARRIVAL);
        store<u32>(slot, load<u32>(from), SLOW_RESIDUAL);
        store<f32>(slot, slowStay, SLOW_STAY);
        store<u32>(slot, load<u32>(from, 4), FAST_RESIDUAL);
        store<f32>(slot, fastStay, FAST_STAY);
        slot += (slot & 15) === 12 ? GROUP_BYTES - 12 : 4;
      }
    }
    const empty = slotOf(customers * padded);
    store<f32>(empty, 0, ARRIVAL);
    store<f32>(empty, stayAt(alpha + slowSpeed), SLOW_STAY);
    store<f32>(empty, stride * stayAt(alpha + fastSpeed), FAST_STAY);
    // The line may not stand still with orders waiting and no stock.
    if (customers > 0 && load<f64>(modes) === 0) store<f32>(empty, FORBIDDEN, SLOW_RESIDUAL);
    const full = slotOf(customers * padded + columns - 1);
    store<f32>(full, stayAt(stockedRate), SLOW_STAY);
    store<f32>(full, FORBIDDEN, FAST_RESIDUAL);
    if (modesEnd - modes <= 2 * MODE_BYTES) continue;
    for (let at: usize = 0, state = customers * padded; at < top; at += 8, state++) {
      const value = values + bytes * customers + at;
      const marginal = load<f64>(itemCosts + at) + (load<f64>(value, 8) - load<f64>(value));
      store<f32>(marginals + colourBytes * (state % 3) + 4 * (state / 3), (marginal / unit) as f32);
    }
  }
}

/** Writes r + Qu − αu − c for each state of a row, with the lowest mode and with the fastest. */
function writeRowTerms(customers: i32, constant: f64): void {
  const bytes = rowBytes;
  const row = values + bytes * customers;
  const above = customers < rows - 1 ? row + bytes : row;
  const below = customers > 0 ? row - bytes - 8 : row;
  const costs = stateCosts + bytes * customers;
  const items = itemCosts;
  const out = rowTerms;
  const fastest = modesEnd - MODE_BYTES;
  const scale = f64x2.splat(1 / constant);
  const slowCost = f64x2.splat(load<f64>(modes, RUNNING) - constant);
  const fastCost = f64x2.splat(load<f64>(fastest, RUNNING) - constant);
  const slowRate = v128.load64_splat(modes);
  const fastRate = v128.load64_splat(fastest);
  const arrivals = f64x2.splat(arrivalRate);
  const services = f64x2.splat(serviceRate);
  const alpha = f64x2.splat(discount);
  for (let next: usize = 0; next < bytes; next += 16) {
    const at = min(next, bytes - 16);
    const value = v128.load(row + at);
    const arriving = f64x2.mul(arrivals, f64x2.sub(v128.load(above + at), value));
    let moving = f64x2.add(arriving, f64x2.mul(services, f64x2.sub(v128.load(below + at), value)));
    if (at === 0) moving = f64x2.replace_lane(moving, 0, 0);
    let marginal = f64x2.add(v128.load(items + at), f64x2.sub(v128.load(row + at, 8), value));
    if (at === bytes - 16) marginal = f64x2.replace_lane(marginal, 1, 0);
    const rest = f64x2.add(f64x2.sub(v128.load(costs + at), f64x2.mul(alpha, value)), moving);
    const slow = f64x2.mul(scale, f64x2.add(f64x2.add(rest, slowCost), f64x2.mul(slowRate, marginal)));
    const fast = f64x2.mul(scale, f64x2.add(f64x2.add(rest, fastCost), f64x2.mul(fastRate, marginal)));
    v128.store(out + at, v128.shuffle<f32>(f32x4.demote_f64x2_zero(slow), f32x4.demote_f64x2_zero(fast), 0, 4, 1, 5));
  }
}

function slotOf(state: u32): usize {
  const lane = state / 3;
  return coefficients + 5 * colourBytes * (state % 3) + GROUP_BYTES * (lane >> 2) + 4 * (lane & 3);
}

function stayAt(rate: f32): f32 {
  return 1 / (rate > LEAST_RATE ? rate : LEAST_RATE);
}

/** The hot loop. */
function updateByTwoModes(colour: i32, level: f32): void {
  const slow = f32x4.splat(speedOf(modes));
  const fast = f32x4.splat(speedOf(modesEnd - MODE_BYTES));
  const levels = f32x4.splat(level);
  const overshoot = f32x4.splat(stride - 1);
  let at = corrections + colourStride * colour;
  const end = at + colourBytes;
  let next = nextOf(colour);
  let above = next + third;
  let below = next - third - 4;
  let group = coefficients + 5 * colourBytes * colour;
  do {
    const made = v128.load(next);
    const moved = f32x4.add(
      f32x4.mul(v128.load(group, ARRIVAL), v128.load(above)),
      f32x4.sub(v128.load(below), levels),
    );
    const slowly = f32x4.add(moved, f32x4.add(f32x4.mul(slow, made), v128.load(group, SLOW_RESIDUAL)));
    const quickly = f32x4.add(moved, f32x4.add(f32x4.mul(fast, made), v128.load(group, FAST_RESIDUAL)));
    v128.store(
      at,
      f32x4.pmin(
        f32x4.mul(slowly, v128.load(group, SLOW_STAY)),
        f32x4.sub(f32x4.mul(quickly, v128.load(group, FAST_STAY)), f32x4.mul(overshoot, v128.load(at))),
      ),
    );
    at += 16;
    next += 16;
    above += 16;
    below += 16;
    group += GROUP_BYTES;
  } while (at < end);
}

/** The modes between the lowest and the fastest are reckoned from the fastest. */
function updateByAnyMode(colour: i32, level: f32): void {
  updateByTwoModes(colour, level);
  const fastest = modesEnd - MODE_BYTES;
  const start = corrections + colourStride * colour;
  const next = nextOf(colour);
  const items = marginals + colourBytes * colour;
  const fast = f32x4.splat(speedOf(fastest));
  for (let mode = modes + MODE_BYTES; mode < fastest; mode += MODE_BYTES) {
    if (speedOf(mode) === 0) continue;
    const slower = f32x4.splat(speedOf(fastest) - speedOf(mode));
    const saving = (load<f64>(fastest, RUNNING) - load<f64>(mode, RUNNING)) / (unit * serviceRate);
    const levels = f32x4.splat(level + (saving as f32));
    let group = coefficients + 5 * colourBytes * colour;
    for (let at: usize = 0, end = colourBytes; at < end; at += 16, group += GROUP_BYTES) {
      const made = v128.load(next + at);
      const arriving = f32x4.mul(v128.load(group, ARRIVAL), v128.load(next + at + third));
      const moved = f32x4.add(arriving, f32x4.sub(v128.load(next + at - third - 4), levels));
      const making = f32x4.sub(f32x4.mul(fast, made), f32x4.mul(slower, f32x4.add(made, v128.load(items + at))));
      const stay = v128.load(group, FAST_STAY);
      const offer = f32x4.div(
        f32x4.mul(f32x4.add(f32x4.add(moved, making), v128.load(group, FAST_RESIDUAL)), stay),
        f32x4.sub(f32x4.splat(stride), f32x4.mul(slower, stay)),
      );
      v128.store(start + at, f32x4.pmin(v128.load(start + at), offer));
    }
  }
}

/** In how many states the fastest mode beats the lowest. While that number moves, so does the policy. */
function countFast(): i32 {
  const extra = f32x4.splat(speedOf(modesEnd - MODE_BYTES) - speedOf(modes));
  let counts = i32x4.splat(0);
  for (let colour = 0, group = coefficients; colour < 3; colour++) {
    const start = corrections + colourStride * colour;
    const next = nextOf(colour);
    for (let at: usize = 0, end = colourBytes; at < end; at += 16, group += GROUP_BYTES) {
      const step = f32x4.mul(extra, f32x4.sub(v128.load(next + at), v128.load(start + at)));
      const gain = f32x4.sub(v128.load(group, SLOW_RESIDUAL), v128.load(group, FAST_RESIDUAL));
      const isState = f32x4.gt(v128.load(group, SLOW_STAY), f32x4.splat(0));
      counts = i32x4.sub(counts, v128.and(f32x4.lt(step, gain), isState));
    }
  }
  const pairs = i32x4.add(counts, v128.shuffle<i32>(counts, counts, 2, 3, 0, 1));
  return i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
}

function addCorrections(): void {
  const padded = paddedColumns();
  const scale = unit;
  for (let customers = 0, row = values; customers < rows; customers++, row += rowBytes) {
    for (let first = 0; first < 3; first++) {
      let from = correctionOf(customers * padded + first);
      for (let at = row + 8 * first, end = row + rowBytes; at < end; at += 24, from += 4) {
        store<f64>(at, load<f64>(at) + scale * (load<f32>(from) as f64));
      }
    }
  }
}
