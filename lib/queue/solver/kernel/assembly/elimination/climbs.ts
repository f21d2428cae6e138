// Where the chain comes back after a fall of several levels. A level's climbs are like its rises, but lead from its
// entries to those of a higher level, its `reach`. They are carried on to the present level only when a fall lands just
// below them, and so are all that lie on the way. This path compression takes a few steps, however long the fall.
import { firstStale, heapEnd, Level, levelAt, levels, maxFall, paddedBytes, vectorAt } from './levels';
import { addRow, addRows, addTo, clear } from './rows';

/** Each level within a fall has two blocks for its climbs, which it uses in turn. They lie at the end of the heap. */
let blockBytes: usize = 0;

/** Returns the bytes that the climbs take. */
export function beginClimbs(): u64 {
  if (maxFall === 1) return 0;
  let most = 0;
  for (let at = 0; at < levels; at++) most = max(most, levelAt(at).entries);
  for (let at = max(firstStale - maxFall, 0); at < firstStale; at++) resetClimbs(at);
  blockBytes = paddedBytes(most + 1) * most;
  return 2 * (maxFall as u64) * (paddedBytes(most + 1) as u64) * (most as u64);
}

export function resetClimbs(at: i32): void {
  levelAt(at).climbs = levelAt(at).rises;
  levelAt(at).reach = at + 1;
}

/** out += rate × a row of rises into the level `from`, carried on to the entries of the level `at`. */
export function addClimb(out: usize, rate: f64, rise: usize, from: i32, at: i32): void {
  const path = vectorAt(0);
  let top = path;
  for (let below = from; levelAt(below).reach < at; below = levelAt(below).reach, top += 4) store<i32>(top, below);
  const bytes = levelAt(at - 1).riseBytes;
  const exit = (levelAt(at).entries as usize) << 3;
  while (top > path) {
    top -= 4;
    const level = levelAt(load<i32>(top));
    let block = heapEnd - 2 * blockBytes * (1 + (load<i32>(top) % maxFall));
    if (block === level.climbs) block += blockBytes;
    for (let entry = 0; entry < level.entries; entry++) {
      const climb = level.climbs + levelAt(level.reach - 1).riseBytes * entry;
      clear(block + bytes * entry, bytes);
      addThrough(block + bytes * entry, 1, climb, levelAt(level.reach), bytes, exit);
    }
    level.climbs = block;
    level.reach = at;
  }
  addThrough(out, rate, rise, levelAt(from), bytes, exit);
}

function addThrough(out: usize, rate: f64, rise: usize, above: Level, bytes: usize, exit: usize): void {
  const entries = above.entries;
  if (entries === 1) addRow(out, rate * load<f64>(rise), above.climbs, bytes);
  else if (entries > 1) addRows(out, rate, rise, entries, above.climbs, bytes);
  addTo(out + exit, rate * load<f64>(rise + ((entries as usize) << 3)));
}
