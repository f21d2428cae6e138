// The kernel works on a Markov chain on levels × phases with three moves:
//
//   (l, p) → (l + 1, p) at rate up(l, p)     (l, p) → (l, p + 1) at rate along(l, p)
//   (l, p) → (l − 1, p − 1) at rate `down`, where l > 0 and p > 0
//
// The model has this shape whether its levels count customers or stock. The caller's tables hold state (l, p) at
// l·levelStride + p·phaseStride. The kernel's own have a row a level, padded to a multiple of 4 with phases that
// nothing leads to.

export let levels: i32 = 0;
export let width: i32 = 0;
export let rowBytes: usize = 0;
/** The part of a row that is not padding. */
export let usedBytes: usize = 0;
let levelStride: usize = 0;
let phaseStride: usize = 0;

export let up: usize = 0;
export let along: usize = 0;
/** The mean time of one stay in a state. */
export let stays: usize = 0;
/** The discounted time until the chain reaches the next dense level towards the anchor; at the anchor's, until it exits. */
export let times: usize = 0;
export let work: usize = 0;
let scratchRows: usize = 0;
export let scratchBlock: usize = 0;
let inverses: usize = 0;

const SCRATCH_ROWS = 6;
/** Shifted reads and writes go one number past either end of a block. */
const MARGIN: usize = 32;

/** Lays the tables out from `start`, and returns where they end. */
export function layOutTables(start: usize, levelCount: i32, phases: i32, levelStep: i32, phaseStep: i32): usize {
  levels = levelCount;
  width = (phases + 3) & ~3;
  rowBytes = (width as usize) << 3;
  usedBytes = (phases as usize) << 3;
  levelStride = (levelStep as usize) << 3;
  phaseStride = (phaseStep as usize) << 3;
  const tableBytes = rowBytes * levels;
  up = (start + 63) & ~63;
  along = up + tableBytes;
  stays = along + tableBytes;
  times = stays + tableBytes;
  work = times + tableBytes;
  scratchRows = work + tableBytes;
  scratchBlock = scratchRows + rowBytes * SCRATCH_ROWS + MARGIN;
  inverses = scratchBlock + rowBytes * width;
  return inverseOf(levels + 1);
}

export function exists(level: i32): bool {
  return (level as u32) < (levels as u32);
}

export function rowOf(table: usize, level: i32): usize {
  return table + rowBytes * level;
}

export function scratchRow(slot: i32): usize {
  return rowOf(scratchRows, slot);
}

/** Only every other level has one. */
export function inverseOf(level: i32): usize {
  return inverses + (rowBytes * width + MARGIN) * (level >> 1);
}

export function fill(row: usize, value: f64): void {
  const pair = f64x2.splat(value);
  for (let at = row, end = row + rowBytes; at < end; at += 32) {
    v128.store(at, pair);
    v128.store(at, pair, 16);
  }
}

/** Copies a level of a caller's table into a padded row, and says whether the row changed. */
export function gather(row: usize, table: usize, level: i32): bool {
  const stride = phaseStride;
  const end = row + usedBytes;
  let at = row;
  let from = table + levelStride * level;
  let changes = i64x2.splat(0);
  for (; at + 8 < end; at += 16, from += 2 * stride) {
    const pair = v128.load64_lane(from + stride, v128.load64_zero(from), 1);
    changes = v128.or(changes, v128.xor(pair, v128.load(at)));
    v128.store(at, pair);
  }
  for (; at < row + rowBytes; at += 16) {
    const pair = at < end ? v128.load64_zero(from) : i64x2.splat(0);
    changes = v128.or(changes, v128.xor(pair, v128.load(at)));
    v128.store(at, pair);
  }
  return v128.any_true(changes);
}

/** The same, without the comparison. */
export function copyLevel(row: usize, table: usize, level: i32): void {
  if (phaseStride !== 8 || usedBytes !== rowBytes) gather(row, table, level);
  else copyRow(row, table + levelStride * level);
}

function copyRow(to: usize, from: usize): void {
  for (let at: usize = 0, end = rowBytes; at < end; at += 32) {
    v128.store(to + at, v128.load(from + at));
    v128.store(to + at, v128.load(from + at, 16), 16);
  }
}

/** Copies `work` into a caller's table. */
export function scatter(table: usize): void {
  const stride = phaseStride;
  if (stride === 8 && usedBytes === rowBytes) {
    memory.copy(table, work, rowBytes * levels);
    return;
  }
  for (let level = 0; level < levels; level++) {
    const row = rowOf(work, level);
    for (let at = row, end = row + usedBytes, to = table + levelStride * level; at < end; at += 8, to += stride) {
      store<f64>(to, load<f64>(at));
    }
  }
}
