// Which states of a level need dense algebra, and in which order the others can be eliminated one by one. Phases of a
// set-up or of a steady cycle form no loop, so they cost a row operation each.
import { firstFall, firstMove, levelAt, marks, recordOf, setStateAt, stateAt, targetOf, width } from './tables';

const UNSEEN: i32 = -1;
const DONE: i32 = -2;

/** Numbers the states that `level` leads to in the level above. */
export function findEntries(level: i32, anchor: i32): void {
  const next = (level + 1) * width;
  for (let state = next; state < next + width; state++) recordOf(state).isDense = 0;
  let entries = 0;
  for (let state = next - width; state < next; state++) {
    for (let move = firstMove(state), end = firstFall(state); move < end; move++) {
      const target = targetOf(move);
      if (target < next || target === anchor || recordOf(target).isDense) continue;
      makeDense(target, next, entries++);
    }
  }
  levelAt(level + 1).entries = entries;
}

function makeDense(state: i32, first: i32, place: i32): void {
  recordOf(state).isDense = 1;
  recordOf(state).place = place;
  setStateAt(first + place, state);
}

/** A depth-first search. A state that closes a loop becomes dense, and the others are listed as the search leaves them. */
export function orderLevel(level: i32, anchor: i32): void {
  const first = level * width;
  const next = first + width;
  let dense = levelAt(level).entries;
  const bytes = (width as usize) << 2;
  // For each state of the level: the next move to follow, while it is on the path.
  const cursors = marks - ((first as usize) << 2);
  const path = marks + bytes;
  const finished = path + bytes;
  for (let state = first; state < next; state++) {
    const record = recordOf(state);
    if (record.isDense && (record.place >= dense || stateAt(first + record.place) !== state)) record.isDense = 0;
    store<i32>(cursors + ((state as usize) << 2), record.isDense ? DONE : UNSEEN);
  }
  let listed = finished;
  for (let root = next - 1; root >= first; root--) {
    if (load<i32>(cursors + ((root as usize) << 2)) !== UNSEEN) continue;
    let top = path;
    let state = root;
    let move = firstMove(root);
    store<i32>(cursors + ((root as usize) << 2), move);
    while (true) {
      if (move < firstFall(state)) {
        const target = targetOf(move++);
        if (target >= next || target === anchor) continue;
        const cursor = load<i32>(cursors + ((target as usize) << 2));
        if (cursor >= 0 && !recordOf(target).isDense) makeDense(target, first, dense++);
        if (cursor !== UNSEEN) continue;
        store<i32>(cursors + ((state as usize) << 2), move);
        store<i32>(top, state);
        top += 4;
        state = target;
        move = firstMove(state);
        store<i32>(cursors + ((state as usize) << 2), move);
        continue;
      }
      store<i32>(cursors + ((state as usize) << 2), DONE);
      if (!recordOf(state).isDense) {
        store<i32>(listed, state);
        listed += 4;
      }
      if (top === path) break;
      top -= 4;
      state = load<i32>(top);
      move = load<i32>(cursors + ((state as usize) << 2));
    }
  }
  levelAt(level).dense = dense;
  for (let at = finished, turn = first + dense; at < listed; at += 4) setStateAt(turn++, load<i32>(at));
}
