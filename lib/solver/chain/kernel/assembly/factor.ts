// Factors M = αI − Q + κ·eₐeₐᵀ, which is block tridiagonal. The extra exit κ at an anchor state a makes it regular when
// α = 0. Within a level the chain only moves on, so every other level is eliminated by a bidiagonal solve: these are the
// sparse levels. The dense ones between them, the anchor's among them, are eliminated from both ends towards the
// anchor. Each keeps one inverse Y: the time spent in each of its phases before the chain reaches the next dense level.
import { foldExcursions, LEAST_CHANCE } from './excursions';
import { invert } from './invert';
import { addValueAfterMove, costUntilLeaving, down, setDown, valueOnLeaving } from './moves';
import { columnProduct } from './multiply';
import {
  along,
  copyLevel,
  exists,
  fill,
  gather,
  inverseOf,
  layOutTables,
  levels,
  rowBytes,
  rowOf,
  scratchRow,
  stays,
  times,
  up,
  usedBytes,
  width,
} from './tables';

/** Relative to κ. The least discount keeps every time below overflow, even from an anchor that is never visited. */
const LEAST_DISCOUNT: f64 = 1e-100;
/** In place of a table of costs: 1 in every state. */
const TIME: usize = 0;

export let discount: f64 = 0;
export let kappa: f64 = 0;
export let anchorLevel: i32 = 0;
/** In bytes from the start of a row. */
export let anchorPhase: usize = 0;
/** The levels whose rates changed since they were last factored lie between these. */
let lowestStale: i32 = 0;
let highestStale: i32 = 0;

/** Starts on a new grid. Returns the end of the memory that it uses. */
export function layOut(start: usize, levelCount: i32, phases: i32, levelStride: i32, phaseStride: i32): usize {
  lowestStale = 0;
  highestStale = levelCount - 1;
  anchorLevel = 0;
  return layOutTables(start, levelCount, phases, levelStride, phaseStride);
}

/** Makes the next `factor` start afresh. */
export function forgetFactors(): void {
  markStale(0, levels - 1);
}

/** Takes in the rates, and notes which levels differ from the last ones. */
export function setRates(upRates: usize, alongRates: usize, downRate: f64, discountRate: f64, totalRate: f64): void {
  const alpha = max(discountRate, LEAST_DISCOUNT * totalRate);
  if (downRate !== down || alpha !== discount || totalRate !== kappa) markStale(0, levels - 1);
  setDown(downRate);
  discount = alpha;
  kappa = totalRate;
  for (let level = 0; level < levels; level++) {
    const changedUp = gather(rowOf(up, level), upRates, level);
    const changedAlong = gather(rowOf(along, level), alongRates, level);
    if (changedUp || changedAlong) markStale(level, level);
  }
}

/** Factors the levels that a change reaches. Returns the share of its time that the chain, started at the anchor, spends there. */
export function factor(level: i32, phase: i32): f64 {
  if ((level ^ anchorLevel) & 1) markStale(0, levels - 1);
  markStale(anchorLevel, anchorLevel);
  anchorLevel = level;
  anchorPhase = (phase as usize) << 3;
  for (let stale = lowestStale; stale <= highestStale; stale++) if (!isDense(stale)) findStays(stale);
  for (let below = max(lowestStale - 1, 0); below < level; below++) if (isDense(below)) factorLevel(below);
  for (let above = min(highestStale + 1, levels - 1); above > level; above--) if (isDense(above)) factorLevel(above);
  factorLevel(level);
  lowestStale = levels;
  highestStale = -1;
  return load<f64>(inverseOf(level) + anchorPhase * width + anchorPhase) / load<f64>(rowOf(times, level) + anchorPhase);
}

export function isDense(level: i32): bool {
  return ((level ^ anchorLevel) & 1) === 0;
}

/**
 * Writes to `out` a dense level's cost rate with its excursions' costs folded in. Its neighbours' rows of `table` get
 * the cost that builds up from there, using the rows of the dense levels further out.
 */
export function foldCosts(out: usize, costs: usize, table: usize, level: i32): void {
  readCosts(out, costs, level);
  for (let direction = -1; direction <= 1; direction += 2) {
    const sparse = level + direction;
    if (!exists(sparse)) continue;
    const row = rowOf(table, sparse);
    readCosts(row, costs, sparse);
    if (goesDeep(level, direction)) addValueAfterMove(row, sparse, direction, rowOf(table, sparse + direction));
    costUntilLeaving(row, sparse);
    addValueAfterMove(out, level, direction, row);
  }
}

function factorLevel(level: i32): void {
  const block = inverseOf(level);
  const elapsed = scratchRow(0);
  const exits = scratchRow(1);
  const trace = LEAST_CHANCE * kappa;
  const traces = f64x2.splat(trace);
  for (let at = block, end = block + rowBytes * width; at < end; at += 64) {
    v128.store(at, traces);
    v128.store(at, traces, 16);
    v128.store(at, traces, 32);
    v128.store(at, traces, 48);
  }
  for (let at = rowOf(along, level), end = at + usedBytes - 8, to = block + 8; at < end; at += 8, to += rowBytes + 8) {
    store<f64>(to, trace + load<f64>(at));
  }
  if (level > 0) foldExcursions(block, level, -1, goesDeep(level, -1));
  if (level + 1 < levels) foldExcursions(block, level, 1, goesDeep(level, 1));

  foldCosts(elapsed, TIME, times, level);
  for (let at: usize = 0; at < rowBytes; at += 8) {
    store<f64>(exits + at, discount * load<f64>(elapsed + at) + (at < usedBytes ? 0 : kappa));
  }
  if (level === anchorLevel) store<f64>(exits + anchorPhase, load<f64>(exits + anchorPhase) + kappa);
  else addCrossings(exits, level, level < anchorLevel ? 1 : -1);
  invert(block, exits, width);
  columnProduct(rowOf(times, level), block, elapsed, rowBytes);
}

/** Adds the rate at which the chain crosses the sparse neighbour to the next dense level, without coming back first. */
function addCrossings(exits: usize, level: i32, direction: i32): void {
  const ones = scratchRow(2);
  const chances = scratchRow(3);
  fill(ones, 1);
  valueOnLeaving(chances, level + direction, direction, ones);
  addValueAfterMove(exits, level, direction, chances);
}

/** Whether there is a dense level beyond the neighbour, on the side away from the anchor. */
function goesDeep(level: i32, direction: i32): bool {
  return (level - anchorLevel) * direction >= 0 && exists(level + 2 * direction);
}

function findStays(level: i32): void {
  for (let at = rowBytes * level, phase: usize = 0; phase < rowBytes; at += 8, phase += 8) {
    const moving = load<f64>(up + at) + load<f64>(along + at) + (level > 0 && phase > 0 ? down : 0);
    store<f64>(stays + at, 1 / (moving + discount + (phase < usedBytes ? 0 : kappa)));
  }
}

function readCosts(row: usize, costs: usize, level: i32): void {
  if (costs === TIME) fill(row, 1);
  else copyLevel(row, costs, level);
}

function markStale(lowest: i32, highest: i32): void {
  lowestStale = min(lowestStale, lowest);
  highestStale = max(highestStale, highest);
}
