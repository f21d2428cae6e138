// Solves with the factors: in from both ends to the anchor's level, and then out again, two levels at a time.
import { anchorLevel, anchorPhase, discount, foldCosts, isDense, kappa } from './factor';
import { addFlow, addRow, addValueAfterMove, timeUntilLeaving, valueOnLeaving } from './moves';
import { addRowProduct, columnProduct } from './multiply';
import { exists, fill, inverseOf, levels, rowBytes, rowOf, scatter, scratchRow, times, width, work } from './tables';

/** Smaller shares are dropped before they become denormals, which are slow. */
const LEAST_SHARE: f64 = 1e-150;

/** Solves (αI − Q)u = costs − c for u and the constant c that makes u zero at the anchor. Writes u and returns c. */
export function solveValues(costs: usize, values: usize): f64 {
  accumulateInwards(costs);
  const anchor = rowBytes * anchorLevel + anchorPhase;
  const constant = load<f64>(work + anchor) / load<f64>(times + anchor);
  const constants = f64x2.splat(constant);
  for (let at = work, time = times, end = rowOf(work, levels); at < end; at += 16, time += 16) {
    v128.store(at, f64x2.sub(v128.load(at), f64x2.mul(constants, v128.load(time))));
  }
  passValuesOutwards(values);
  return constant;
}

/** Writes the cost that builds up from each state until the chain leaves by the exit at the anchor. */
export function solveTotals(costs: usize, totals: usize): void {
  accumulateInwards(costs);
  passValuesOutwards(totals);
}

function accumulateInwards(costs: usize): void {
  for (let level = anchorLevel & 1; level < anchorLevel; level += 2) accumulate(costs, level);
  for (let level = levels - 1; level >= anchorLevel; level--) if (isDense(level)) accumulate(costs, level);
}

function passValuesOutwards(values: usize): void {
  for (let level = anchorLevel; exists(level + 1); level += 2) passValuesOut(level, 1);
  for (let level = anchorLevel; exists(level - 1); level -= 2) passValuesOut(level, -1);
  scatter(values);
}

/**
 * Writes the time spent in each state, up to a factor: the stationary distribution, or with `fromOrigin` the row
 * (0, 0) of (αI − Q)⁻¹.
 */
export function solveShares(shares: usize, fromOrigin: bool): void {
  const flow = scratchRow(0);
  const inverse = inverseOf(anchorLevel);
  memory.fill(work, 0, rowBytes * levels);
  fill(flow, 0);
  let restarts = 1 / load<f64>(rowOf(times, anchorLevel) + anchorPhase);
  if (fromOrigin) {
    store<f64>(flow, discount);
    for (let level = 0; level < anchorLevel; level++) {
      if (isDense(level)) {
        addRowProduct(rowOf(work, level), flow, inverseOf(level), rowBytes);
      } else {
        timeUntilLeaving(flow, level);
        addRow(rowOf(work, level), flow);
      }
      dropTraces(level);
      fill(flow, 0);
      addFlow(flow, level, 1, rowOf(work, level));
    }
    // What leaves by the exit κ is put back at the anchor, which undoes that exit.
    let atAnchor: f64 = 0;
    for (let at: usize = 0; at < rowBytes; at += 8) {
      atAnchor += load<f64>(flow + at) * load<f64>(inverse + at * width + anchorPhase);
    }
    restarts *= (kappa * atAnchor) / discount;
  }
  store<f64>(flow + anchorPhase, load<f64>(flow + anchorPhase) + restarts);
  addRowProduct(rowOf(work, anchorLevel), flow, inverse, rowBytes);
  for (let level = anchorLevel; exists(level + 1); level += 2) passSharesOut(level, 1);
  for (let level = anchorLevel; exists(level - 1); level -= 2) passSharesOut(level, -1);
  scatter(shares);
}

/** The cost that builds up from each phase of a dense level until the chain reaches the next one. */
function accumulate(costs: usize, level: i32): void {
  foldCosts(scratchRow(0), costs, work, level);
  columnProduct(rowOf(work, level), inverseOf(level), scratchRow(0), rowBytes);
}

/** Adds to the next two levels the value of the phase in which the chain comes back to this one. */
function passValuesOut(level: i32, direction: i32): void {
  const sparse = level + direction;
  const beyond = sparse + direction;
  const nearer = scratchRow(0);
  valueOnLeaving(nearer, sparse, -direction, rowOf(work, level));
  addRow(rowOf(work, sparse), nearer);
  if (!exists(beyond)) return;
  const crossing = scratchRow(1);
  const further = scratchRow(2);
  const detours = scratchRow(3);
  fill(crossing, 0);
  addValueAfterMove(crossing, beyond, -direction, nearer);
  columnProduct(further, inverseOf(beyond), crossing, rowBytes);
  addRow(rowOf(work, beyond), further);
  valueOnLeaving(detours, sparse, direction, further);
  addRow(rowOf(work, sparse), detours);
}

/** Adds to the next two levels the time that excursions from this one spend there. */
function passSharesOut(level: i32, direction: i32): void {
  const sparse = level + direction;
  const beyond = sparse + direction;
  const nearer = scratchRow(0);
  fill(nearer, 0);
  addFlow(nearer, level, direction, rowOf(work, level));
  timeUntilLeaving(nearer, sparse);
  addRow(rowOf(work, sparse), nearer);
  if (!exists(beyond)) return;
  const crossing = scratchRow(1);
  const further = scratchRow(2);
  const returning = scratchRow(3);
  fill(crossing, 0);
  fill(further, 0);
  fill(returning, 0);
  addFlow(crossing, sparse, direction, nearer);
  addRowProduct(further, crossing, inverseOf(beyond), rowBytes);
  addRow(rowOf(work, beyond), further);
  dropTraces(beyond);
  addFlow(returning, beyond, -direction, further);
  timeUntilLeaving(returning, sparse);
  addRow(rowOf(work, sparse), returning);
}

function dropTraces(level: i32): void {
  const least = f64x2.splat(LEAST_SHARE);
  for (let at = rowOf(work, level), end = at + rowBytes; at < end; at += 16) {
    v128.store(at, v128.and(v128.load(at), f64x2.gt(v128.load(at), least)));
  }
}
