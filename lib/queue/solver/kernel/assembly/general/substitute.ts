// Solves with the eliminated chain, for two right-hand sides at once: a table holds a pair of numbers for each state.
import { anchor } from './eliminate';
import { addWeighted, plus, spread } from './rows';
import {
  endOfMoves,
  firstFall,
  firstMove,
  Level,
  levelAt,
  levels,
  maxFall,
  pairs,
  rateOf,
  recordOf,
  stateAt,
  targetOf,
  vectorAt,
  width,
} from './tables';

/** Less than this is dropped, which keeps the products clear of denormals: they are slow. */
const LEAST_VISITS: f64 = 1e-200;

function pairAt(table: usize, index: i32): usize {
  return table + ((index as usize) << 4);
}

function addPair(address: usize, pair: v128): void {
  v128.store(address, f64x2.add(v128.load(address), pair));
}

function visitsOf(level: Level, place: i32): usize {
  return level.visits + level.visitBytes * place;
}

/** Replaces cost rates by what each state gathers of them until the chain exits. */
export function sumUntilExit(table: usize): void {
  // First, until it exits or reaches the next level.
  for (let at = 0; at < levels; at++) {
    const level = levelAt(at);
    const first = at * width;
    const dense = level.dense;
    sumClimbs(table, at);
    for (let turn = first + dense; turn < first + width; turn++) {
      const state = stateAt(turn);
      v128.store(pairAt(table, state), f64x2.mul(sumMoves(table, state, at), f64x2.splat(recordOf(state).stay)));
    }
    if (dense === 0) continue;
    for (let place = 0; place < dense; place++) {
      v128.store(pairAt(pairs, place), sumMoves(table, stateAt(first + place), at));
    }
    const sums = vectorAt(0);
    for (let place = 0; place < dense; place++) {
      const sum = addWeighted(f64x2.splat(0), visitsOf(level, place), dense, pairs);
      v128.store(pairAt(sums, place), sum);
      v128.store(pairAt(table, stateAt(first + place)), sum);
    }
    for (let turn = first + dense; turn < first + width; turn++) {
      const state = stateAt(turn);
      const own = pairAt(table, state);
      v128.store(own, addWeighted(v128.load(own), visitsOf(level, recordOf(state).place), dense, sums));
    }
  }
  for (let at = levels - 2; at >= 0; at--) {
    const entries = levelAt(at + 1).entries;
    if (entries === 0) continue;
    const next = (at + 1) * width;
    for (let entry = 0; entry < entries; entry++) {
      v128.store(pairAt(pairs, entry), v128.load(pairAt(table, stateAt(next + entry))));
    }
    for (let state = next - width; state < next; state++) {
      const own = pairAt(table, state);
      v128.store(own, addWeighted(v128.load(own), recordOf(state).rise, entries, pairs));
    }
  }
}

/** What the entries of each level within a fall gather until they are back at level `at`. */
function sumClimbs(table: usize, at: i32): void {
  let above = 0;
  for (let below = at - 1, lowest = max(at - maxFall + 1, 1); below >= lowest; below--) {
    const entries = levelAt(below).entries;
    const vector = vectorAt(at - below);
    for (let entry = 0; entry < entries; entry++) {
      const state = stateAt(below * width + entry);
      const sum = addWeighted(v128.load(pairAt(table, state)), recordOf(state).rise, above, vectorAt(at - below - 1));
      v128.store(pairAt(vector, entry), sum);
    }
    above = entries;
  }
}

function sumMoves(table: usize, state: i32, at: i32): v128 {
  let sum = v128.load(pairAt(table, state));
  const falls = firstFall(state);
  for (let move = firstMove(state); move < falls; move++) {
    const target = targetOf(move);
    const next = recordOf(target);
    if (target === anchor || next.level > at || next.isDense) continue;
    sum = plus(sum, f64x2.splat(rateOf(move)), v128.load(pairAt(table, target)));
  }
  for (let move = falls, end = endOfMoves(state); move < end; move++) {
    const target = targetOf(move);
    if (target === anchor) continue;
    const landing = recordOf(target);
    const above = landing.level + 1;
    let away = v128.load(pairAt(table, target));
    if (above < at) away = addWeighted(away, landing.rise, levelAt(above).entries, vectorAt(at - above));
    sum = plus(sum, f64x2.splat(rateOf(move)), away);
  }
  return sum;
}

/**
 * Replaces the chances of starting in each state by the time spent there until the chain exits, or by the number of
 * visits where a state takes no time. It is `sumUntilExit` transposed: the same steps, last to first.
 */
export function timeUntilExit(table: usize): void {
  for (let at = 0; at < levels - 1; at++) {
    const entries = levelAt(at + 1).entries;
    const next = (at + 1) * width;
    clearPairs(pairs, entries);
    for (let state = next - width; state < next; state++) {
      const starts = v128.load(pairAt(table, state));
      if (v128.any_true(starts)) spread(pairs, starts, recordOf(state).rise, entries);
    }
    for (let entry = 0; entry < entries; entry++) {
      addPair(pairAt(table, stateAt(next + entry)), withoutTraces(v128.load(pairAt(pairs, entry))));
    }
  }
  for (let at = levels - 1; at >= 0; at--) {
    const level = levelAt(at);
    const first = at * width;
    const dense = level.dense;
    const lowest = max(at - maxFall + 1, 1);
    for (let below = lowest; below < at; below++) clearPairs(vectorAt(at - below), levelAt(below).entries);
    const arrivals = vectorAt(0);
    for (let place = 0; place < dense; place++) {
      v128.store(pairAt(arrivals, place), v128.load(pairAt(table, stateAt(first + place))));
    }
    for (let turn = first + dense; turn < first + width; turn++) {
      const state = stateAt(turn);
      const starts = v128.load(pairAt(table, state));
      if (v128.any_true(starts)) spread(arrivals, starts, visitsOf(level, recordOf(state).place), dense);
    }
    clearPairs(pairs, dense);
    for (let place = 0; place < dense; place++) {
      spread(pairs, v128.load(pairAt(arrivals, place)), visitsOf(level, place), dense);
    }
    for (let place = 0; place < dense; place++) {
      passOn(table, stateAt(first + place), at, v128.load(pairAt(pairs, place)));
    }
    for (let turn = first + width - 1; turn >= first + dense; turn--) {
      const state = stateAt(turn);
      passOn(table, state, at, f64x2.mul(v128.load(pairAt(table, state)), f64x2.splat(recordOf(state).stay)));
    }
    for (let below = lowest; below < at; below++) {
      const above = below + 1 < at ? levelAt(below + 1).entries : 0;
      for (let entry = 0, entries = levelAt(below).entries; entry < entries; entry++) {
        const state = stateAt(below * width + entry);
        const climbing = v128.load(pairAt(vectorAt(at - below), entry));
        addPair(pairAt(table, state), climbing);
        spread(vectorAt(at - below - 1), climbing, recordOf(state).rise, above);
      }
    }
  }
}

/** Stores a state's time, and adds what flows out of it to the states that are still to come. */
function passOn(table: usize, state: i32, at: i32, whole: v128): void {
  const time = withoutTraces(whole);
  v128.store(pairAt(table, state), time);
  if (!v128.any_true(time)) return;
  const falls = firstFall(state);
  for (let move = firstMove(state); move < falls; move++) {
    const target = targetOf(move);
    const next = recordOf(target);
    if (target === anchor || next.level > at || next.isDense) continue;
    addPair(pairAt(table, target), f64x2.mul(time, f64x2.splat(rateOf(move))));
  }
  for (let move = falls, end = endOfMoves(state); move < end; move++) {
    const target = targetOf(move);
    if (target === anchor) continue;
    const flow = f64x2.mul(time, f64x2.splat(rateOf(move)));
    const landing = recordOf(target);
    const above = landing.level + 1;
    addPair(pairAt(table, target), flow);
    if (above < at) spread(vectorAt(at - above), flow, landing.rise, levelAt(above).entries);
  }
}

function withoutTraces(pair: v128): v128 {
  return v128.and(pair, f64x2.gt(pair, f64x2.splat(LEAST_VISITS)));
}

function clearPairs(vector: usize, count: i32): void {
  for (let at = 0; at < count; at++) v128.store(pairAt(vector, at), f64x2.splat(0));
}
