// Eliminates the levels from the lowest up. A fall is replaced by where the chain comes back: one of the level's
// entries, or an exit. A dense state's total rate is always the sum of its row (Grassmann, Taksar and Heyman, 1985).
import { MOVE_BYTES, rateOf, recordOf, State, targetOf } from '../general/states';
import { invert } from '../invert';
import {
  anchor,
  DENSE,
  exitRate,
  firstStale,
  heap,
  heapEnd,
  INNER,
  Level,
  levelAt,
  levels,
  maxFall,
  paddedBytes,
  pairs,
  setFirstStale,
  stateAt,
} from './levels';
import { orderLevels } from './order';
import { addProduct, addRow, addRows, addTo, clear, scale, sumOf } from './rows';
import { sumUntilRise } from './substitute';

/**
 * Eliminates the levels from the lowest that has changed, and does to `table` what `sumUntilRise` does, while each level
 * is still in the cache. Returns false if the memory does not suffice.
 */
export function eliminate(table: usize): bool {
  if (firstStale < levels) orderLevels();
  for (let at = 0; at < levels; at++) {
    if (at >= firstStale && !makeRoom(at)) return false;
    if (levelAt(at).firstApart === levelAt(at).first) continue;
    if (at >= firstStale) eliminateLevel(at);
    sumUntilRise(table, at);
  }
  setFirstStale(levels);
  return true;
}

/** Lays out a level's blocks. After them lie, for a while, the rows of its inner states, and then the climbs. */
function makeRoom(at: i32): bool {
  const level = levelAt(at);
  level.visitBytes = paddedBytes(max(level.dense, level.entries + 1));
  level.riseBytes = paddedBytes(levelAt(at + 1).entries + 1);
  const rowBytes = (level.visitBytes + level.riseBytes) as u64;
  const rows = (level.visitBytes >> 3) + level.landings;
  const climbRows = level.entriesBelow - levelAt(max(at - maxFall + 1, 0)).entriesBelow;
  const start = at === 0 ? heap : levelAt(at - 1).end;
  const allRows = (level.visitBytes >> 3) + ((level.firstApart - level.first) >> 2) + climbRows;
  if ((start as u64) + rowBytes * allRows > (heapEnd as u64)) return false;
  level.visits = start;
  level.rises = start + rows * level.visitBytes;
  level.end = level.rises + rows * level.riseBytes;
  return true;
}

function eliminateLevel(at: i32): void {
  const level = levelAt(at);
  const visitBytes = level.visitBytes;
  const riseBytes = level.riseBytes;
  const firstLanding = (visitBytes >> 3) as i32;
  const endOfLandings = firstLanding + level.landings;
  const inner = ((level.firstApart - level.firstSparse) >> 2) - level.landings;
  findClimbs(at, level.end + (visitBytes + riseBytes) * inner);
  // Landings that can fall have full rows of visits, and come first. The others meet only a few dense states.
  let front = firstLanding;
  let back = endOfLandings;
  let passing = level.end;
  for (let turn = level.firstSparse; turn < level.firstApart; turn += 4) {
    const record = recordOf(stateAt(turn));
    inline.always(survey(stateAt(turn), record, at));
    if (record.role === INNER) {
      record.place = passing;
      record.rise = passing + visitBytes;
      passing += visitBytes + riseBytes;
    } else {
      const row = record.canFall ? front++ : --back;
      record.place = level.visits + visitBytes * row;
      record.rise = level.rises + riseBytes * row;
    }
    writeRow(stateAt(turn), at, record.place, record.stay);
  }
  if (level.dense === 0) return;
  for (let row = 0; row < level.dense; row++) {
    const state = stateAt(level.first + 4 * row);
    recordOf(state).rise = level.rises + riseBytes * row;
    writeRow(state, at, level.visits + visitBytes * row, 1);
  }
  solveDense(level);
  // The landings also rise through the dense states.
  const tiled = firstLanding + ((front - firstLanding) & ~3);
  if (tiled > firstLanding) {
    const weights = level.visits + visitBytes * firstLanding;
    addProduct(
      level.rises + riseBytes * firstLanding,
      tiled - firstLanding,
      weights,
      visitBytes,
      level.dense,
      level.rises,
      riseBytes,
    );
  }
  for (let row = tiled; row < endOfLandings; row++) {
    addRows(level.rises + riseBytes * row, 1, level.visits + visitBytes * row, level.dense, level.rises, riseBytes);
  }
}

/** For each level within a fall of this one, where its entries come back to this one. */
function findClimbs(at: i32, room: usize): void {
  if (at === 0 || maxFall === 1) return;
  const bytes = levelAt(at - 1).riseBytes;
  const exit = (levelAt(at).entries as usize) << 3;
  levelAt(at - 1).climbs = levelAt(at - 1).rises;
  let free = room;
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

/** Finds a sparse state's `stay`, and whether it can fall before it meets a dense state. */
function survey(state: i32, record: State, at: i32): void {
  let total = record.takesTime ? exitRate : 0;
  let canFall = 0;
  for (let move = record.first, end = record.end; move < end; move += MOVE_BYTES) {
    const next = recordOf(targetOf(state, move));
    total += rateOf(record, move);
    canFall |=
      ((next.level < at) as i32) |
      (((next.level === at) as i32) & ((next.role !== DENSE) as i32) & (next.canFall as i32));
  }
  record.stay = 1 / total;
  record.canFall = canFall !== 0;
}

/** A state's moves times `stay`, with the lower levels and the states before it eliminated. */
function writeRow(state: i32, at: i32, visits: usize, stay: f64): void {
  const level = levelAt(at);
  const record = recordOf(state);
  const visitBytes = level.visitBytes;
  const riseBytes = level.riseBytes;
  const rises = record.rise;
  let exits = record.takesTime ? stay * exitRate : 0;
  clear(visits, visitBytes);
  clear(rises, riseBytes);
  // The falls come first, since their chance of an exit lands among the visits.
  const exit = (level.entries as usize) << 3;
  for (let move = record.first, end = record.end; move < end; move += MOVE_BYTES) {
    const next = recordOf(targetOf(state, move));
    if (next.level >= at || targetOf(state, move) === anchor) continue;
    const rate = stay * rateOf(record, move);
    if (next.level === at - 1) addRow(visits, rate, next.rise, levelAt(at - 1).riseBytes);
    else addClimb(visits, rate, next.rise, levelAt(next.level + 1), levelAt(at - 1).riseBytes, exit);
  }
  exits += load<f64>(visits + exit);
  store<f64>(visits + exit, 0);
  for (let move = record.first, end = record.end; move < end; move += MOVE_BYTES) {
    const target = targetOf(state, move);
    const next = recordOf(target);
    const rate = stay * rateOf(record, move);
    if (target === anchor) exits += rate;
    else if (next.level > at) addTo(rises + next.place, rate);
    else if (next.level < at) continue;
    else if (next.role === DENSE) addTo(visits + next.place, rate);
    else {
      addRow(visits, rate, next.place, visitBytes);
      addRow(rises, rate, next.rise, riseBytes);
    }
  }
  addTo(rises + ((levelAt(at + 1).entries as usize) << 3), exits);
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
  for (let row = 0; row < padded; row++) {
    store<f64>(pairs + ((row as usize) << 3), row < dense ? sumOf(level.rises + riseBytes * row, riseBytes) : 1);
  }
  memory.copy(ways, level.rises, riseBytes * dense);
  clear(level.rises, riseBytes * padded);
  clear(level.visits + visitBytes * dense, visitBytes * (padded - dense));
  invert(level.visits, pairs, padded);
  addProduct(level.rises, (dense + 3) & ~3, level.visits, visitBytes, dense, ways, riseBytes);
}
