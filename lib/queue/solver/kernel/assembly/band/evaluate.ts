// Factors M = αI − Q + κ·eₐeₐᵀ and solves with it. The extra exit κ at an anchor state a makes it regular when α = 0.
import {
  arrivalRate,
  changedRows,
  columns,
  leastChanged,
  mostChanged,
  production,
  rows,
  serviceRate,
  settleChanges,
  tableBytes,
} from '../grid/tables';
import { clearFrom, factorFrom, layOutBand } from './band';
import { fromBand, passFlows, passValues, startValues, toBand, writeBand, writeRecords } from './colours';
import {
  costs,
  exits,
  firstRowOf,
  keepColour,
  keptColour,
  layOutColours,
  levelsAreCustomers,
  PAIR,
  placeOf,
  places,
  rankAt,
  records,
  reduced,
  size,
  startOf,
  times,
  work,
} from './layout';
import { solveBandFlows, solveBandValues } from './substitute';

/** Relative to κ. The least discount keeps every time below overflow, even from an anchor that is never visited. */
const LEAST_DISCOUNT: f64 = 1e-100;
const NO_ANCHOR = -1;

// What the factors were made for.
let anchor: i32 = NO_ANCHOR;
let arrivals: f64 = 0;
let services: f64 = 0;
let discount: f64 = 0;
let kappa: f64 = 0;
/** The sum of `times`. */
let totalTime: f64 = 0;

/** Starts on the grid that was last set. Returns the end of the memory that it uses. */
export function layOut(start: usize): usize {
  forgetFactors();
  return layOutBand(layOutColours(start));
}

/** Makes the next `factor` start afresh. */
export function forgetFactors(): void {
  anchor = NO_ANCHOR;
}

/**
 * Factors the chain of the policy that was last applied, as far as it differs from the one before. Returns the share of
 * its time that the chain, started at the anchor `state`, spends there.
 */
export function factor(state: i32, discountRate: f64, totalRate: f64): f64 {
  const alpha = max(discountRate, LEAST_DISCOUNT * totalRate);
  const isSame =
    state === anchor &&
    arrivalRate === arrivals &&
    serviceRate === services &&
    alpha === discount &&
    totalRate === kappa;
  if (!isSame || changedRows > 0) {
    anchor = state;
    arrivals = arrivalRate;
    services = serviceRate;
    discount = alpha;
    kappa = totalRate;
    keepColour((state / columns + (state % columns)) % 3);
    writeRecords(production, isSame ? changedRows : rows, alpha, totalRate);
    const first = isSame ? firstStaleRow(levelsAreCustomers ? mostChanged : -leastChanged) : 0;
    clearFrom(first);
    writeBand(first, alpha);
    const rank = rankAt(placeOf(state));
    if (rank >= first) store<f64>(exits + 8 * rank, load<f64>(exits + 8 * rank) + 1);
    factorFrom(first);
    totalTime = writeTimesFrom(state, times);
    settleChanges();
  }
  return load<f64>(times + 8 * state) / totalTime;
}

/**
 * Solves (αI − Q)u = costs − c for u and the constant c that makes u zero at the anchor. Replaces two tables of costs by
 * their u, and returns the first one's c. The two may be the same table.
 */
export function solveValues(first: usize, second: usize): f64 {
  const constants = f64x2.div(readCosts(first, second), f64x2.splat(totalTime));
  writeTotals(first, second, constants);
  return f64x2.extract_lane(constants, 0);
}

/** Replaces two tables of costs by what builds up from each state until the chain leaves by the exit at the anchor. */
export function solveTotals(first: usize, second: usize): void {
  readCosts(first, second);
  writeTotals(first, second, f64x2.splat(0));
}

/**
 * Writes the time spent in each state, up to a factor: the stationary distribution, or with `fromOrigin` the row
 * (0, 0) of (αI − Q)⁻¹.
 */
export function solveShares(shares: usize, fromOrigin: bool): void {
  if (!fromOrigin || anchor === 0) {
    memory.copy(shares, times, tableBytes);
    return;
  }
  writeTimesFrom(0, shares);
  // What leaves by the exit κ is put back at the anchor, which undoes that exit.
  const restarts = (kappa * load<f64>(shares + 8 * anchor)) / (discount * totalTime);
  for (let at: usize = 0, end = tableBytes, again = times; at < end; at += 8) {
    store<f64>(shares + at, load<f64>(shares + at) + restarts * load<f64>(again + at));
  }
}

/** A change reaches the kept states up to two diagonals higher, and their rows reach three further back. */
function firstStaleRow(changedDiagonal: i32): i32 {
  return firstRowOf(changedDiagonal + 5) & ~3;
}

/** Returns what the two costs add up to from the anchor until the exit. */
function readCosts(first: usize, second: usize): v128 {
  const out = costs;
  const weights = times;
  let sums = f64x2.splat(0);
  for (let at: usize = 0, end = tableBytes, place = places; at < end; at += 8, place += 4) {
    const pair = v128.load64_lane(second + at, v128.load64_zero(first + at), 1);
    v128.store(out + load<u32>(place), pair);
    sums = f64x2.add(sums, f64x2.mul(v128.load64_splat(weights + at), pair));
  }
  return sums;
}

function writeTotals(first: usize, second: usize, level: v128): void {
  const next = (keptColour + 1) % 3;
  const last = (keptColour + 2) % 3;
  startValues(last, level);
  passValues(next, level);
  passValues(keptColour, level);
  toBand();
  solveBandValues();
  fromBand();
  passValues(last, level);
  passValues(next, level);
  const solved = work;
  for (let at: usize = 0, end = tableBytes, place = places; at < end; at += 8, place += 4) {
    const from = solved + load<u32>(place);
    store<u64>(first + at, load<u64>(from));
    store<u64>(second + at, load<u64>(from, 8));
  }
}

/** Writes the time spent in each state from `state` until the exit, and returns the sum. */
function writeTimesFrom(state: i32, out: usize): f64 {
  const source = placeOf(state);
  const next = (keptColour + 1) % 3;
  const last = (keptColour + 2) % 3;
  if (state === anchor) {
    memory.fill(reduced, 0, PAIR * (size + 1));
    v128.store(reduced + PAIR * rankAt(source), f64x2.splat(1));
    solveBandFlows(rankAt(source));
  } else {
    memory.fill(work, 0, startOf(3));
    passFlows(next, source);
    passFlows(last, source);
    passFlows(keptColour, source);
    toBand();
    solveBandFlows(firstRowOf(2));
  }
  fromBand();
  passFlows(next, source);
  passFlows(last, source);
  const visits = work;
  const stays = records;
  let sum: f64 = 0;
  for (let at = out, end = out + tableBytes, place = places; at < end; at += 8, place += 4) {
    const time = load<f64>(visits + load<u32>(place)) * load<f64>(stays + 2 * load<u32>(place));
    store<f64>(at, time);
    sum += time;
  }
  return sum;
}
