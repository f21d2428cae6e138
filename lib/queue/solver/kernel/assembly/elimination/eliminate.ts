// Eliminates the levels from the lowest up. A fall is replaced by where the chain comes back: one of the level's
// entries, or an exit. A dense state's total rate is always the sum of its row (Grassmann, Taksar and Heyman, 1985).

import { invert } from '../invert';
import { MOVE_BYTES, rateOf, recordOf, stayOf, targetOf } from '../states';
import { addClimb, beginClimbs, resetClimbs } from './climbs';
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
  orderLevels();
  const climbBytes = beginClimbs();
  for (let at = 0; at < levels; at++) {
    if (at >= firstStale && !makeRoom(at, climbBytes)) return false;
    if (levelAt(at).firstApart === levelAt(at).first) continue;
    if (at >= firstStale) eliminateLevel(at);
    sumUntilRise(table, at);
  }
  setFirstStale(levels);
  return true;
}

/** Lays out a level's blocks. After them lie, for a while, the rows of its inner states. */
function makeRoom(at: i32, climbBytes: u64): bool {
  const level = levelAt(at);
  level.visitBytes = paddedBytes(max(max(level.dense, 1), level.entries + ((maxFall > 1) as i32)));
  level.riseBytes = paddedBytes(levelAt(at + 1).entries + 1);
  const rowBytes = (level.visitBytes + level.riseBytes) as u64;
  const rows = (level.visitBytes >> 3) + level.landings;
  const start = at === 0 ? heap : levelAt(at - 1).end;
  const allRows = (level.visitBytes >> 3) + ((level.firstApart - level.first) >> 2);
  if ((start as u64) + rowBytes * allRows + climbBytes > (heapEnd as u64)) return false;
  level.visits = start;
  level.rises = start + rows * level.visitBytes;
  level.end = level.rises + rows * level.riseBytes;
  resetClimbs(at);
  return true;
}

function eliminateLevel(at: i32): void {
  const level = levelAt(at);
  const visitBytes = level.visitBytes;
  const riseBytes = level.riseBytes;
  const firstLanding = (visitBytes >> 3) as i32;
  const endOfLandings = firstLanding + level.landings;
  for (let turn = level.firstSparse, row = firstLanding, passing = level.end; turn < level.firstApart; turn += 4) {
    const record = recordOf(stateAt(turn));
    if (record.role === INNER) {
      record.place = passing;
      record.rise = passing + visitBytes;
      passing += visitBytes + riseBytes;
    } else {
      record.place = level.visits + visitBytes * row;
      record.rise = level.rises + riseBytes * row++;
    }
    writeRow(stateAt(turn), at, record.place, stayOf(record, exitRate));
  }
  if (level.dense === 0) return;
  for (let row = 0; row < level.dense; row++) {
    const state = stateAt(level.first + 4 * row);
    recordOf(state).rise = level.rises + riseBytes * row;
    writeRow(state, at, level.visits + visitBytes * row, 1);
  }
  solveDense(level);
  // The landings also rise through the dense states.
  const tiled = firstLanding + (level.landings & ~3);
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
  const exit = (level.entries as usize) << 3;
  for (let move = record.first, end = record.end; move < end; move += MOVE_BYTES) {
    const target = targetOf(state, move);
    const next = recordOf(target);
    const rate = stay * rateOf(record, move);
    if (target === anchor) exits += rate;
    else if (next.level > at) addTo(rises + next.place, rate);
    else if (next.level < at) {
      // A fall's chance of an exit would land among the visits, in the place after the entries.
      const kept = load<f64>(visits + exit);
      if (next.level === at - 1) {
        addRow(visits, rate, next.rise, min(levelAt(at - 1).riseBytes, visitBytes));
        exits += rate * load<f64>(next.rise + exit);
      } else {
        store<f64>(visits + exit, 0);
        addClimb(visits, rate, next.rise, next.level + 1, at);
        exits += load<f64>(visits + exit);
      }
      store<f64>(visits + exit, kept);
    } else if (next.role === DENSE) addTo(visits + next.place, rate);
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
