// Which states of a level need dense algebra, and in which order the others can be eliminated one by one. Phases of a
// set-up or of a steady cycle form no loop, so they cost a row operation each, and nothing where the policy keeps away.
import { MOVE_BYTES, recordOf, targetOf } from '../states';
import {
  APART,
  anchor,
  DENSE,
  firstStale,
  INNER,
  LANDING,
  Level,
  levelAt,
  levels,
  marks,
  memberAt,
  origin,
  pairs,
  setFirstStale,
  stateAt,
} from './levels';

/** During the search a state's `rise` is one of these or, while it is on the path, the next move to follow. */
const UNSEEN: usize = 0;
const DONE: usize = 1;

export function orderLevels(): void {
  let isAnyNew = false;
  for (let at = firstStale; at < levels; at++) {
    if (levelAt(at).isOrdered) continue;
    findEntries(at);
    orderLevel(at);
    levelAt(at).isOrdered = isAnyNew = true;
  }
  if (!isAnyNew) return;
  // A state keeps its role until its level is ordered again.
  promote(anchor, LANDING);
  promote(origin, LANDING);
  for (let at = levels - 1; at >= firstStale; at--) findRoles(at);
}

/** Numbers the states of a level that the one below leads to. */
function findEntries(at: i32): void {
  const level = levelAt(at);
  for (let turn = level.first; turn < level.last; turn += 4) {
    const record = recordOf(memberAt(turn));
    record.role = APART;
    record.rise = UNSEEN;
  }
  for (let turn = levelAt(max(at - 1, 0)).first; turn < level.first; turn += 4) {
    const state = memberAt(turn);
    for (let move = recordOf(state).first, end = recordOf(state).end; move < end; move += MOVE_BYTES) {
      const next = recordOf(targetOf(state, move));
      if (next.level === at && targetOf(state, move) !== anchor) next.rise = DONE;
    }
  }
  level.dense = 0;
  for (let turn = level.first; turn < level.last; turn += 4) {
    if (recordOf(memberAt(turn)).rise === DONE) makeDense(memberAt(turn), level);
  }
  level.entries = level.dense;
}

function makeDense(state: i32, level: Level): void {
  recordOf(state).role = DENSE;
  recordOf(state).place = (level.dense as usize) << 3;
  store<i32>(level.first + 4 * level.dense++, state);
}

/** A depth-first search. A state that closes a loop becomes dense, and the others are listed as the search leaves them. */
function orderLevel(at: i32): void {
  const level = levelAt(at);
  let listed = pairs;
  for (let turn = level.last - 4; turn >= level.first; turn -= 4) {
    let state = memberAt(turn);
    let record = recordOf(state);
    if (record.rise !== UNSEEN) continue;
    let top = marks;
    let move = record.first;
    record.rise = move;
    while (true) {
      if (move < record.end) {
        const target = targetOf(state, move);
        const next = recordOf(target);
        move += MOVE_BYTES;
        if (next.level !== at || next.rise === DONE || target === anchor) continue;
        if (next.rise !== UNSEEN) {
          if (next.role !== DENSE) makeDense(target, level);
          continue;
        }
        record.rise = move;
        store<i32>(top, state);
        top += 4;
        state = target;
        record = next;
        record.rise = move = record.first;
        continue;
      }
      record.rise = DONE;
      if (record.role !== DENSE) {
        store<i32>(listed, state);
        listed += 4;
      }
      if (top === marks) break;
      top -= 4;
      state = stateAt(top);
      record = recordOf(state);
      move = record.rise;
    }
  }
  level.firstSparse = level.first + 4 * level.dense;
  for (let from = pairs, turn = level.firstSparse; from < listed; from += 4, turn += 4) store<i32>(turn, stateAt(from));
}

function promote(state: i32, role: u8): void {
  const record = recordOf(state);
  if (record.role >= role) return;
  record.role = role;
  if (record.level < firstStale) setFirstStale(record.level);
}

function promoteTargets(state: i32, at: i32): void {
  for (let move = recordOf(state).first, end = recordOf(state).end; move < end; move += MOVE_BYTES) {
    const target = targetOf(state, move);
    promote(target, INNER + ((recordOf(target).level < at) as u8));
  }
}

/** Marks what a level's states lead to, unless they are apart, and moves those that are to the end of its list. */
function findRoles(at: i32): void {
  const level = levelAt(at);
  for (let turn = level.first; turn < level.firstSparse; turn += 4) inline.always(promoteTargets(stateAt(turn), at));
  let back = level.last;
  let kept = marks;
  let landings = 0;
  for (let turn = back - 4; turn >= level.firstSparse; turn -= 4) {
    const state = stateAt(turn);
    if (recordOf(state).role === APART) {
      back -= 4;
      store<i32>(back, state);
      continue;
    }
    inline.always(promoteTargets(state, at));
    landings += (recordOf(state).role === LANDING) as i32;
    store<i32>(kept, state);
    kept += 4;
  }
  level.firstApart = back;
  level.landings = landings;
  for (let from = marks; from < kept; from += 4) store<i32>(back - 4 - (from - marks), stateAt(from));
}
