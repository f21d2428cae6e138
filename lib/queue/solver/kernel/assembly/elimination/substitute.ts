// Solves with the eliminated chain, for two right-hand sides at once: a table holds a pair of numbers for each state.
import { MOVE_BYTES, rateOf, recordOf, State, stayOf, targetOf } from '../states';
import { anchor, DENSE, exitRate, LANDING, Level, levelAt, levels, maxFall, pairs, stateAt, vectorAt } from './levels';
import { addWeighted, plus } from './rows';

function pairAt(table: usize, index: i32): usize {
  return table + ((index as usize) << 4);
}

export function denseAt(level: Level, place: i32): i32 {
  return stateAt(level.first + 4 * place);
}

/** After `sumUntilRise`, replaces cost rates by what each state gathers of them until the chain exits. */
export function sumUntilExit(table: usize): void {
  // From the top down for the dense states, and then from the bottom up for the others.
  for (let at = levels - 1; at >= 0; at--) {
    const level = levelAt(at);
    const above = levelAt(at + 1);
    for (let entry = 0; entry < above.entries; entry++) {
      v128.store(pairAt(pairs, entry), v128.load(pairAt(table, denseAt(above, entry))));
    }
    for (let turn = level.first; turn < level.firstSparse; turn += 4) {
      const record = recordOf(stateAt(turn));
      v128.store(pairAt(table, stateAt(turn)), addWeighted(record.sum, record.rise, above.entries, pairs));
    }
  }
  for (let at = 0; at < levels; at++) {
    for (let turn = levelAt(at).firstSparse, last = levelAt(at).last; turn < last; turn += 4) {
      sumOwnMoves(table, stateAt(turn));
    }
  }
}

/** Finds the `sum` of a level's dense states and landings: what they gather until the chain exits or rises from it. */
export function sumUntilRise(table: usize, at: i32): void {
  const level = levelAt(at);
  const dense = level.dense;
  sumClimbs(at);
  for (let turn = level.firstSparse; turn < level.firstApart; turn += 4) {
    const record = recordOf(stateAt(turn));
    record.sum = f64x2.mul(inline.always(sumMoves(table, stateAt(turn), at)), f64x2.splat(stayOf(record, exitRate)));
  }
  if (dense === 0) return;
  for (let place = 0; place < dense; place++) {
    v128.store(pairAt(pairs, place), sumMoves(table, denseAt(level, place), at));
  }
  const sums = vectorAt(0);
  for (let place = 0; place < dense; place++) {
    const sum = addWeighted(f64x2.splat(0), level.visits + level.visitBytes * place, dense, pairs);
    v128.store(pairAt(sums, place), sum);
    recordOf(denseAt(level, place)).sum = sum;
  }
  for (let turn = level.firstSparse; turn < level.firstApart; turn += 4) {
    const record = recordOf(stateAt(turn));
    if (record.role === LANDING) record.sum = addWeighted(record.sum, record.place, dense, sums);
  }
}

/** What the entries of each level within a fall gather until they are back at level `at`. */
function sumClimbs(at: i32): void {
  let above = 0;
  let carried = f64x2.splat(0);
  for (let below = at - 1, lowest = max(at - maxFall + 1, 1); below >= lowest; below--) {
    const level = levelAt(below);
    const vector = vectorAt(at - below);
    // Most shops are entered at one state a level, whose sum then need not wait for memory.
    if (level.entries === 1 && above === 1) {
      const record = recordOf(denseAt(level, 0));
      carried = plus(record.sum, v128.load64_splat(record.rise), carried);
      v128.store(vector, carried);
      continue;
    }
    for (let entry = 0; entry < level.entries; entry++) {
      const record = recordOf(denseAt(level, entry));
      carried = addWeighted(record.sum, record.rise, above, vectorAt(at - below - 1));
      v128.store(pairAt(vector, entry), carried);
    }
    above = level.entries;
  }
}

function sumMoves(table: usize, state: i32, at: i32): v128 {
  const record = recordOf(state);
  let sum = v128.load(pairAt(table, state));
  for (let move = record.first, end = record.end; move < end; move += MOVE_BYTES) {
    const target = targetOf(state, move);
    const next = recordOf(target);
    if (!isPassed(target, next, at)) continue;
    const above = next.level + 1;
    let away = next.sum;
    if (above < at) away = addWeighted(away, next.rise, levelAt(above).entries, vectorAt(at - above));
    sum = plus(sum, f64x2.splat(rateOf(record, move)), away);
  }
  return sum;
}

/** Whether a state is eliminated before the dense states of level `at`. */
export function isPassed(state: i32, record: State, at: i32): bool {
  return record.level < at + ((record.role !== DENSE) as i32) && state !== anchor;
}

/** For a state whose moves all lead to known sums. */
function sumOwnMoves(table: usize, state: i32): void {
  const record = recordOf(state);
  let sum = v128.load(pairAt(table, state));
  for (let move = record.first, end = record.end; move < end; move += MOVE_BYTES) {
    const target = targetOf(state, move);
    if (target !== anchor) sum = plus(sum, f64x2.splat(rateOf(record, move)), v128.load(pairAt(table, target)));
  }
  v128.store(pairAt(table, state), f64x2.mul(sum, f64x2.splat(stayOf(record, exitRate))));
}
