// Solves with the eliminated chain transposed: the steps of substitute.ts, last to first, for one number a state.
import { MOVE_BYTES, numberAt, rateOf, recordOf, setNumber, stayOf, targetOf } from '../states';
import { exitRate, levelAt, levels, maxFall, pairs, stateAt, vectorAt } from './levels';
import { addRow, addRows, addTo, clear } from './rows';
import { denseAt, isPassed } from './substitute';

/** Less than this is dropped, which keeps the products clear of denormals: they are slow. */
const LEAST_VISITS: f64 = 1e-200;

/**
 * Replaces the chances of starting at the anchor and the origin by the time spent in each state until the chain exits,
 * or by the number of visits where a state takes no time.
 */
export function timeUntilExit(table: usize): void {
  for (let at = 0; at < levels - 1; at++) {
    const level = levelAt(at);
    clear(pairs, level.riseBytes);
    for (let turn = level.first; turn < level.firstApart; turn += 4) {
      const starts = numberAt(table, stateAt(turn));
      if (starts > 0) addRow(pairs, starts, recordOf(stateAt(turn)).rise, level.riseBytes);
    }
    for (let entry = 0; entry < levelAt(at + 1).entries; entry++) {
      addTo(table + 8 * denseAt(levelAt(at + 1), entry), withoutTraces(numberAt(pairs, entry)));
    }
  }
  for (let at = levels - 1; at >= 0; at--) if (levelAt(at).firstApart > levelAt(at).first) timeInLevel(table, at);
}

function timeInLevel(table: usize, at: i32): void {
  const level = levelAt(at);
  const dense = level.dense;
  const lowest = max(at - maxFall + 1, 1);
  for (let below = lowest; below < at; below++) clear(vectorAt(at - below), levelAt(below - 1).riseBytes);
  const arrivals = vectorAt(0);
  clear(arrivals, level.visitBytes);
  for (let place = 0; place < dense; place++) setNumber(arrivals, place, numberAt(table, denseAt(level, place)));
  for (let turn = level.firstSparse; turn < level.firstApart; turn += 4) {
    const starts = numberAt(table, stateAt(turn));
    if (starts > 0) addRow(arrivals, starts, recordOf(stateAt(turn)).place, level.visitBytes);
  }
  clear(pairs, level.visitBytes);
  addRows(pairs, 1, arrivals, dense, level.visits, level.visitBytes);
  for (let place = 0; place < dense; place++) passOn(table, denseAt(level, place), at, numberAt(pairs, place));
  for (let turn = level.firstApart - 4; turn >= level.firstSparse; turn -= 4) {
    const state = stateAt(turn);
    inline.always(passOn(table, state, at, numberAt(table, state) * stayOf(recordOf(state), exitRate)));
  }
  for (let below = lowest; below < at; below++) {
    const lower = levelAt(below);
    for (let entry = 0; entry < lower.entries; entry++) {
      const climbing = numberAt(vectorAt(at - below), entry);
      if (climbing === 0) continue;
      addTo(table + 8 * denseAt(lower, entry), climbing);
      addRow(vectorAt(at - below - 1), climbing, lower.rises + lower.riseBytes * entry, lower.riseBytes);
    }
  }
}

/** Stores a state's time, and adds what flows out of it to the states that are still to come. */
function passOn(table: usize, state: i32, at: i32, whole: f64): void {
  const time = withoutTraces(whole);
  setNumber(table, state, time);
  if (time === 0) return;
  const record = recordOf(state);
  for (let move = record.first, end = record.end; move < end; move += MOVE_BYTES) {
    const target = targetOf(state, move);
    const next = recordOf(target);
    if (!isPassed(target, next, at)) continue;
    const flow = time * rateOf(record, move);
    addTo(table + 8 * target, flow);
    if (next.level + 1 < at) addRow(vectorAt(at - next.level - 1), flow, next.rise, levelAt(next.level).riseBytes);
  }
}

function withoutTraces(time: f64): f64 {
  return time > LEAST_VISITS ? time : 0;
}
