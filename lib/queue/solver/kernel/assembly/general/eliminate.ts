// Eliminates the levels from the lowest up. A fall is replaced by where the chain comes back: one of the level's
// entries, or an exit. A state's total rate is always the sum of its row (Grassmann, Taksar and Heyman, 1985).
import { invert } from '../invert';
import { findEntries, orderLevel } from './order';
import { addRow, addRows, addTo, clear, scale, sumOf } from './rows';
import {
  endOfMoves,
  firstFall,
  firstMove,
  heap,
  heapEnd,
  Level,
  levelAt,
  levels,
  maxFall,
  paddedBytes,
  pairs,
  rateOf,
  recordOf,
  stateAt,
  takesTime,
  targetOf,
  width,
} from './tables';

export let anchor: i32 = 0;
let exitRate: f64 = 0;

/** Eliminates the levels from `firstLevel` on, and keeps those below. Returns false if the memory does not suffice. */
export function eliminate(anchorState: i32, discount: f64, firstLevel: i32): bool {
  anchor = anchorState;
  exitRate = discount;
  if (firstLevel === 0) levelAt(0).entries = 0;
  for (let at = firstLevel; at < levels; at++) {
    orderLevel(at, anchor);
    if (at + 1 < levels) findEntries(at, anchor);
    if (!makeRoom(at)) return false;
    const level = levelAt(at);
    const first = at * width;
    findClimbs(at);
    for (let turn = first + level.dense; turn < first + width; turn++) writeRow(stateAt(turn), at);
    for (let turn = first; turn < first + level.dense; turn++) writeRow(stateAt(turn), at);
    if (level.dense === 0) continue;
    solveDense(level);
    for (let turn = first + level.dense; turn < first + width; turn++) finishRow(stateAt(turn), level);
  }
  return true;
}

/** Lays out a level's blocks, and after them the room that its elimination needs for a while. */
function makeRoom(at: i32): bool {
  const level = levelAt(at);
  level.visitBytes = paddedBytes(max(level.dense, level.entries + 1));
  level.riseBytes = paddedBytes(levelAt(at + 1).entries + 1);
  const denseRows = (level.visitBytes >> 3) as i32;
  const rows = (denseRows + width - level.dense) as u64;
  let climbRows: u64 = 0;
  for (let below = max(at - maxFall + 1, 1); below < at; below++) climbRows += levelAt(below).entries;
  const start = at === 0 ? heap : levelAt(at - 1).end;
  const kept = rows * ((level.visitBytes + level.riseBytes) as u64);
  const passing = max(climbRows * (level.visitBytes as u64), (denseRows as u64) * (level.riseBytes as u64));
  if ((start as u64) + kept + passing > (heapEnd as u64)) return false;
  level.visits = start;
  level.rises = start + (rows as usize) * level.visitBytes;
  level.end = start + (kept as usize);
  clear(start, kept as usize);
  for (let turn = 0; turn < width; turn++) {
    const record = recordOf(stateAt(at * width + turn));
    record.place = turn < level.dense ? turn : turn - level.dense + denseRows;
    record.rise = level.rises + level.riseBytes * record.place;
  }
  return true;
}

/** For each level within a fall of this one, where its entries come back to this one. */
function findClimbs(at: i32): void {
  if (at === 0 || maxFall === 1) return;
  const bytes = levelAt(at - 1).riseBytes;
  const exit = (levelAt(at).entries as usize) << 3;
  levelAt(at - 1).climbs = levelAt(at - 1).rises;
  let free = levelAt(at).end;
  for (let below = at - 2, lowest = max(at - maxFall + 1, 1); below >= lowest; below--) {
    const level = levelAt(below);
    level.climbs = free;
    for (let entry = 0; entry < level.entries; entry++, free += bytes) {
      clear(free, bytes);
      addClimb(free, 1, level.rises + level.riseBytes * entry, levelAt(below + 1), bytes, exit);
    }
  }
}

/** out += rate × a row of rises into `above`, carried on to the level that is being eliminated. */
function addClimb(out: usize, rate: f64, rise: usize, above: Level, bytes: usize, exit: usize): void {
  const entries = above.entries;
  if (entries === 1) addRow(out, rate * load<f64>(rise), above.climbs, bytes);
  else if (entries > 1) addRows(out, rate, rise, entries, above.climbs, bytes);
  addTo(out + exit, rate * load<f64>(rise + ((entries as usize) << 3)));
}

/** A state's moves, with the lower levels and the states before it eliminated. Unless it is dense they become chances. */
function writeRow(state: i32, at: i32): void {
  const level = levelAt(at);
  const record = recordOf(state);
  const visitBytes = level.visitBytes;
  const riseBytes = level.riseBytes;
  const visits = level.visits + visitBytes * record.place;
  const rises = record.rise;
  const falls = firstFall(state);
  const end = endOfMoves(state);
  let exits = takesTime(state) ? exitRate : 0;
  if (falls < end) {
    const bytes = levelAt(at - 1).riseBytes;
    const exit = (level.entries as usize) << 3;
    for (let move = falls; move < end; move++) {
      const target = targetOf(move);
      const landing = recordOf(target);
      if (target === anchor) exits += rateOf(move);
      else if (landing.level === at - 1) addRow(visits, rateOf(move), landing.rise, bytes);
      else addClimb(visits, rateOf(move), landing.rise, levelAt(landing.level + 1), bytes, exit);
    }
    exits += load<f64>(visits + exit);
    store<f64>(visits + exit, 0);
  }
  for (let move = firstMove(state); move < falls; move++) {
    const target = targetOf(move);
    const next = recordOf(target);
    const rate = rateOf(move);
    if (target === anchor) exits += rate;
    else if (next.level > at) addTo(rises + ((next.place as usize) << 3), rate);
    else if (next.isDense) addTo(visits + ((next.place as usize) << 3), rate);
    else {
      addRow(visits, rate, level.visits + visitBytes * next.place, visitBytes);
      addRow(rises, rate, next.rise, riseBytes);
    }
  }
  addTo(rises + ((levelAt(at + 1).entries as usize) << 3), exits);
  if (record.isDense) return;
  record.stay = 1 / (sumOf(visits, visitBytes) + sumOf(rises, riseBytes));
  scale(visits, record.stay, visitBytes);
  scale(rises, record.stay, riseBytes);
}

/** Inverts the dense states' block, and multiplies their ways out of the level by the inverse. */
function solveDense(level: Level): void {
  const dense = level.dense;
  const visitBytes = level.visitBytes;
  const riseBytes = level.riseBytes;
  if (dense === 1) {
    const stay = 1 / sumOf(level.rises, riseBytes);
    store<f64>(level.visits, stay);
    scale(level.rises, stay, riseBytes);
    return;
  }
  const padded = (visitBytes >> 3) as i32;
  const ways = level.end;
  const bytes = riseBytes * dense;
  let nonzero: usize = 0;
  for (let row = 0; row < padded; row++) {
    store<f64>(pairs + ((row as usize) << 3), row < dense ? sumOf(level.rises + riseBytes * row, riseBytes) : 1);
  }
  for (let at: usize = 0; at < bytes; at += 16) {
    const pair = v128.load(level.rises + at);
    if (v128.any_true(pair)) nonzero++;
    v128.store(ways + at, pair);
  }
  clear(level.rises, bytes);
  invert(level.visits, pairs, padded);
  if (nonzero << 6 > bytes) {
    for (let row = 0; row < dense; row++) {
      addRows(level.rises + riseBytes * row, 1, level.visits + visitBytes * row, dense, ways, riseBytes);
    }
    return;
  }
  // Most states have one way up, so it pays to take the few pairs that are not 0 one at a time.
  for (let via = 0; via < dense; via++) {
    for (let column: usize = 0; column < riseBytes; column += 16) {
      const pair = v128.load(ways + riseBytes * via + column);
      if (!v128.any_true(pair)) continue;
      let time = level.visits + ((via as usize) << 3);
      for (let out = level.rises + column, end = out + bytes; out < end; out += riseBytes, time += visitBytes) {
        v128.store(out, f64x2.add(v128.load(out), f64x2.mul(v128.load64_splat(time), pair)));
      }
    }
  }
}

/** Adds the rises that pass through a dense state. */
function finishRow(state: i32, level: Level): void {
  const record = recordOf(state);
  const move = firstMove(state);
  if (!takesTime(state) && endOfMoves(state) === move + 1 && targetOf(move) !== anchor) {
    clear(record.rise, level.riseBytes);
    addRow(record.rise, 1, recordOf(targetOf(move)).rise, level.riseBytes);
    return;
  }
  addRows(record.rise, 1, level.visits + level.visitBytes * record.place, level.dense, level.rises, level.riseBytes);
}
