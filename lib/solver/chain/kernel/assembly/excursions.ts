// Folds excursions into a dense level's rates: the chain leaves it for a sparse neighbour, and comes back in some phase.
// With B the neighbour's own bidiagonal matrix, and Y the inverse of the dense level beyond it, the rates are
//
//   Out · B⁻¹ · (In + Out · Y · In · B⁻¹ · In),
//
// where Out moves one level away and In one level back. Each product takes width² operations, and no subtraction.
import { down } from './moves';
import { along, fill, inverseOf, rowBytes, rowOf, scratchBlock, scratchRow, stays, up, width } from './tables';

/** A trace of every return keeps products clear of denormals, which are slow. */
export const LEAST_CHANCE: f64 = 1e-120;

/** Without `deep`, only the excursions that turn back in the neighbour itself are folded in. */
export function foldExcursions(block: usize, level: i32, direction: i32, deep: bool): void {
  const sparse = level + direction;
  const bytes = rowBytes;
  const chances = scratchRow(2);
  const least = f64x2.splat(LEAST_CHANCE);
  if (deep) returnsFromBeyond(sparse, direction);
  fill(chances, 0);

  // `chances` is the distribution of the phase of return from one phase of the neighbour, and follows from the next's.
  for (let phase = width - 1; phase >= 0; phase--) {
    const at = (phase as usize) << 3;
    const stay = load<f64>(rowOf(stays, sparse) + at);
    const upRate = load<f64>(rowOf(up, sparse) + at);
    const downRate = phase > 0 ? down : 0;
    const passes = f64x2.splat(stay * load<f64>(rowOf(along, sparse) + at));
    // The phase of the dense level that leads here, and its rate. Nothing comes down into the last phase.
    const row = block + bytes * (direction > 0 ? phase : min(phase + 1, width - 1));
    const rate = direction > 0 ? load<f64>(rowOf(up, level) + at) : phase + 1 < width ? down : 0;
    const rates = f64x2.splat(rate);
    const direct = direction > 0 && phase > 0 ? at - 8 : at;

    if (deep) {
      const goesOn = f64x2.splat(stay * (direction > 0 ? upRate : downRate));
      const returns = scratchBlock + bytes * (direction > 0 ? phase : max(phase - 1, 0));
      for (let to: usize = 0; to < bytes; to += 16) {
        const later = f64x2.add(f64x2.mul(goesOn, v128.load(returns + to)), least);
        const chance = f64x2.add(f64x2.mul(passes, v128.load(chances + to)), later);
        v128.store(chances + to, chance);
        v128.store(row + to, f64x2.add(v128.load(row + to), f64x2.mul(rates, chance)));
      }
    } else {
      for (let to = direct & ~15; to < bytes; to += 16) {
        const chance = f64x2.add(f64x2.mul(passes, v128.load(chances + to)), least);
        v128.store(chances + to, chance);
        v128.store(row + to, f64x2.add(v128.load(row + to), f64x2.mul(rates, chance)));
      }
    }
    const turnsBack = stay * (direction > 0 ? downRate : upRate);
    store<f64>(chances + direct, load<f64>(chances + direct) + turnsBack);
    store<f64>(row + direct, load<f64>(row + direct) + rate * turnsBack);
  }
}

/** Writes Y · In · B⁻¹ · In to the scratch block: from each phase of the level beyond, the chance of each phase of return. */
function returnsFromBeyond(sparse: i32, direction: i32): void {
  const bytes = rowBytes;
  const entering = scratchRow(3);
  const passing = scratchRow(4);
  const leaving = scratchRow(5);
  for (let at: usize = 0; at < bytes; at += 8) {
    const stay = load<f64>(rowOf(stays, sparse) + at);
    const enters = direction < 0 ? load<f64>(rowOf(up, sparse - 1) + at) : at + 8 < bytes ? down : 0;
    store<f64>(entering + at, enters * stay);
    store<f64>(passing + at, at > 0 ? load<f64>(rowOf(along, sparse) + at - 8) * stay : 0);
    store<f64>(leaving + at, direction < 0 ? load<f64>(rowOf(up, sparse) + at) : at > 0 ? down : 0);
  }
  // A move down lowers the phase by one, so reads and writes are shifted. The number that spills over a row's end is 0.
  const shift: usize = direction > 0 ? 8 : 0;
  const blockBytes = bytes * width;
  const inverse = inverseOf(sparse + direction);
  store<f64>(inverse + blockBytes, 0);
  store<f64>(scratchBlock + blockBytes - 8, 0);
  // Each row is one chain of dependent operations, so a pair holds a phase of two rows, and two pairs run side by side.
  for (let row: usize = 0; row < blockBytes; row += bytes << 2) {
    let upper = f64x2.splat(0);
    let lower = upper;
    for (let at: usize = 0; at < bytes; at += 16) {
      const from = inverse + row + shift + at;
      const to = scratchBlock + row - shift + at;
      upper = passOn(upper, from, to, bytes, entering + at, passing + at, leaving + at);
      lower = passOn(lower, from + 2 * bytes, to + 2 * bytes, bytes, entering + at, passing + at, leaving + at);
    }
  }
}

/** Two phases of two rows. `before` is the time in the phase before, for each row; the same is returned for the last. */
function passOn(before: v128, from: usize, to: usize, bytes: usize, enters: usize, passes: usize, leaves: usize): v128 {
  const top = f64x2.mul(v128.load(enters), v128.load(from));
  const bottom = f64x2.mul(v128.load(enters), v128.load(from + bytes));
  const first = f64x2.add(v128.shuffle<f64>(top, bottom, 0, 2), f64x2.mul(v128.load64_splat(passes), before));
  const second = f64x2.add(v128.shuffle<f64>(top, bottom, 1, 3), f64x2.mul(v128.load64_splat(passes, 8), first));
  v128.store(to, f64x2.mul(v128.load(leaves), v128.shuffle<f64>(first, second, 0, 2)));
  v128.store(to + bytes, f64x2.mul(v128.load(leaves), v128.shuffle<f64>(first, second, 1, 3)));
  return second;
}
