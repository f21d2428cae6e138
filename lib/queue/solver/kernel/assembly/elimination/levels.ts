// The elimination works on any Markov chain whose states fall into levels, and whose moves rise by one level at most and
// fall by `maxFall` at most. A state may take no time: its rates are then chances.
//
// Every move into the anchor state, and the discount, count as an exit from the chain. What is left is an M-matrix
// that can be eliminated in any order with no subtraction, so the levels are taken from the lowest up.
import { perCell, recordOf, states } from '../states';

/** A state's role: no dense state leads to it; only its own level does; a higher level falls to it; or it is dense. */
export const APART: u8 = 0;
export const INNER: u8 = 1;
export const LANDING: u8 = 2;
export const DENSE: u8 = 3;

export let levels: i32 = 0;
export let maxFall: i32 = 0;
export let anchor: i32 = 0;
/** Where the chain begins. */
export let origin: i32 = 0;
export let exitRate: f64 = 0;
/** The levels below this one have their factors. */
export let firstStale: i32 = 0;

let levelRecords: usize = 0;
/** The states level by level, first by their heights and then, `states` later, in the order of elimination. */
let members: usize = 0;
/** Room for a pair of numbers a state of one level, twice. */
export let marks: usize = 0;
export let pairs: usize = 0;
/** Room for `maxFall` + 1 vectors of pairs. */
let vectors: usize = 0;
let vectorBytes: usize = 0;
export let heap: usize = 0;
export let heapEnd: usize = 0;

@unmanaged
export class Level {
  /** Its list of states: the dense ones, then each other after all that it leads to, with those apart last. */
  first: usize = 0;
  firstSparse: usize = 0;
  firstApart: usize = 0;
  last: usize = 0;
  /** The states that the level below leads to. They are the first of the dense ones. */
  entries: i32 = 0;
  /** The entries, and enough other states that the rest form no loop. */
  dense: i32 = 0;
  landings: i32 = 0;
  /** Whether its order holds for the present actions. */
  isOrdered: bool = false;
  /** A row of a dense state: its mean time in each dense state. Of a landing: the chance that each is the first it meets. */
  visits: usize = 0;
  visitBytes: usize = 0;
  /** A row of either: the chance of each entry of the next level being the first that it meets, and then that of an exit. */
  rises: usize = 0;
  riseBytes: usize = 0;
  end: usize = 0;
  /** See climbs.ts. */
  climbs: usize = 0;
  reach: i32 = 0;
}

/**
 * Sorts the states by the heights that their records hold, and makes a level of every `step` heights. States of one
 * height are then taken together, and their rows have zeros in like places. No level has more than `width` states.
 */
export function setLevels(
  count: i32,
  step: i32,
  width: i32,
  longestFall: i32,
  first: i32,
  start: usize,
  end: usize,
): void {
  levels = count;
  maxFall = longestFall;
  origin = first;
  anchor = -1;
  levelRecords = aligned(start);
  members = levelRecords + ((levels + 1) as usize) * offsetof<Level>();
  marks = aligned(members + ((states as usize) << 3));
  vectorBytes = ((width + 8) as usize) << 4;
  pairs = marks + vectorBytes;
  vectors = pairs + vectorBytes;
  heap = aligned(vectors + vectorBytes * (maxFall + 1));
  heapEnd = end & ~63;
  memory.fill(levelRecords, 0, members - levelRecords);
  // A counting sort, by whole cells. The heap is still free to hold where each height's list has got to.
  const heights = levels * step;
  memory.fill(heap, 0, 4 * heights);
  for (let cell = 0; cell < states; cell += perCell) advance(recordOf(cell).level, 4 * perCell);
  for (let height = 0, next = members + 4 * states; height < heights; height++) {
    const level = levelAt(height / step);
    if (height % step === 0) level.first = next;
    const bytes = advance(height, 0);
    advance(height, next - bytes);
    next += bytes;
    level.last = next;
  }
  for (let cell = 0; cell < states; cell += perCell) {
    const level = recordOf(cell).level / step;
    let turn = advance(recordOf(cell).level, 4 * perCell);
    for (let state = cell; state < cell + perCell; state++, turn += 4) {
      store<i32>(turn - 4 * states, state);
      recordOf(state).level = level;
    }
  }
}

/** Adds to a height's counter, and returns what it was. */
function advance(height: i32, bytes: usize): usize {
  const was = load<usize>(heap + 4 * height);
  store<usize>(heap + 4 * height, was + bytes);
  return was;
}

/** Says where the chain exits, and returns whether the factors at hand will still do. */
export function setExits(anchorState: i32, rate: f64): bool {
  if (anchorState !== anchor) for (let at = 0; at < levels; at++) levelAt(at).isOrdered = false;
  if (anchorState !== anchor || rate !== exitRate) firstStale = 0;
  anchor = anchorState;
  exitRate = rate;
  return firstStale === levels;
}

/** Notes that a state's rates have changed. The order of elimination holds unless it has other moves too. */
export function markChanged(state: i32, hasOtherMoves: bool): void {
  const at = recordOf(state).level;
  if (hasOtherMoves) levelAt(at).isOrdered = levelAt(at + 1).isOrdered = false;
  firstStale = min(firstStale, at);
}

export function setFirstStale(at: i32): void {
  firstStale = at;
}

function aligned(address: usize): usize {
  return (address + 63) & ~63;
}

/** The bytes of a row of this many numbers, padded to a multiple of four. */
export function paddedBytes(count: i32): usize {
  return (((count + 3) & ~3) as usize) << 3;
}

export function levelAt(level: i32): Level {
  return changetype<Level>(levelRecords + (level as usize) * offsetof<Level>());
}

/** The state at this place of a level's list. */
export function stateAt(turn: usize): i32 {
  return load<i32>(turn);
}

/** The state that would be there if the list went by heights. */
export function memberAt(turn: usize): i32 {
  return load<i32>(turn - ((states as usize) << 2));
}

/** The scratch vector for the level that lies this far below the present one. */
export function vectorAt(depth: i32): usize {
  return vectors + vectorBytes * depth;
}
