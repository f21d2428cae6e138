// The general evaluator works on any Markov chain whose states fall into levels of one size, and whose moves rise by
// one level at most and fall by `maxFall` at most. A state may take no time: its rates are then chances.
//
// Every move into the anchor state, and the discount, count as an exit from the chain. What is left is an M-matrix
// that can be eliminated in any order with no subtraction, so the levels are taken from the lowest up.

export let levels: i32 = 0;
export let width: i32 = 0;
export let maxFall: i32 = 0;
/** The caller's. For each state: its first move, its first move to a lower level, its end, and whether it takes time. */
let spans: usize = 0;
let targets: usize = 0;
let rates: usize = 0;

let stateRecords: usize = 0;
let levelRecords: usize = 0;
/** For each level, its states in the order of elimination: the dense ones, then the others, each after all that it leads to. */
let sequence: usize = 0;
/** Room for three words a state of one level. */
export let marks: usize = 0;
/** Room for a pair of numbers a state of one level. */
export let pairs: usize = 0;
/** Room for `maxFall` + 1 vectors of pairs. */
let vectors: usize = 0;
let vectorBytes: usize = 0;
export let heap: usize = 0;
export let heapEnd: usize = 0;

@unmanaged
export class StateRecord {
  level: i32 = 0;
  /** The state's row in its level's blocks. The dense states come first. */
  place: i32 = 0;
  /** Its row of `Level.rises`. */
  rise: usize = 0;
  isDense: i32 = 0;
  /** Unless it is dense: one over its total rate. */
  stay: f64 = 0;
}

@unmanaged
export class Level {
  /** The states that the level below leads to. They are the first of the dense ones. */
  entries: i32 = 0;
  /** The entries, and enough other states that the rest form no loop. */
  dense: i32 = 0;
  /** A row of a dense state: its mean time in each dense state. Of another: the chance that each is the first it meets. */
  visits: usize = 0;
  visitBytes: usize = 0;
  /** A row a state: the chance of each entry of the next level being the first that it meets, and then that of an exit. */
  rises: usize = 0;
  riseBytes: usize = 0;
  end: usize = 0;
  /** While a higher level is eliminated: like `rises`, from this level's entries to that level's. */
  climbs: usize = 0;
}

export function attach(
  levelCount: i32,
  levelWidth: i32,
  longestFall: i32,
  spanTable: usize,
  targetTable: usize,
  rateTable: usize,
  start: usize,
  end: usize,
): void {
  levels = levelCount;
  width = levelWidth;
  maxFall = longestFall;
  spans = spanTable;
  targets = targetTable;
  rates = rateTable;
  const states = (levels * width) as usize;
  stateRecords = aligned(start);
  levelRecords = aligned(stateRecords + states * offsetof<StateRecord>());
  sequence = levelRecords + ((levels + 1) as usize) * offsetof<Level>();
  marks = aligned(sequence + (states << 2));
  vectorBytes = ((width + 8) as usize) << 4;
  pairs = marks + vectorBytes;
  vectors = pairs + vectorBytes;
  heap = aligned(vectors + vectorBytes * (maxFall + 1));
  heapEnd = end;
  for (let level = 0, state = 0; level < levels; level++) {
    for (const next = state + width; state < next; state++) {
      recordOf(state).level = level;
      recordOf(state).isDense = 0;
    }
  }
  levelAt(levels).entries = 0;
}

function aligned(address: usize): usize {
  return (address + 63) & ~63;
}

/** The bytes of a row of this many numbers, padded to a multiple of four. */
export function paddedBytes(count: i32): usize {
  return (((count + 3) & ~3) as usize) << 3;
}

export function recordOf(state: i32): StateRecord {
  return changetype<StateRecord>(stateRecords + (state as usize) * offsetof<StateRecord>());
}

export function levelAt(level: i32): Level {
  return changetype<Level>(levelRecords + (level as usize) * offsetof<Level>());
}

export function firstMove(state: i32): i32 {
  return load<i32>(spans + ((state as usize) << 4));
}

export function firstFall(state: i32): i32 {
  return load<i32>(spans + ((state as usize) << 4), 4);
}

export function endOfMoves(state: i32): i32 {
  return load<i32>(spans + ((state as usize) << 4), 8);
}

export function takesTime(state: i32): bool {
  return load<i32>(spans + ((state as usize) << 4), 12) !== 0;
}

export function targetOf(move: i32): i32 {
  return load<i32>(targets + ((move as usize) << 2));
}

export function rateOf(move: i32): f64 {
  return load<f64>(rates + ((move as usize) << 3));
}

export function stateAt(turn: i32): i32 {
  return load<i32>(sequence + ((turn as usize) << 2));
}

export function setStateAt(turn: i32, state: i32): void {
  store<i32>(sequence + ((turn as usize) << 2), state);
}

/** The scratch vector for the level that lies this far below the present one. */
export function vectorAt(depth: i32): usize {
  return vectors + vectorBytes * depth;
}
