// The chain's moves between the three colours: their chances, the band that they leave, and passes from one to the next.
import { arrivalRate, rowBytes, rows, serviceRate } from '../grid/tables';
import { lower, STEP, skew, TRACE, upper } from './band';
import {
  ALONG,
  colourBytes,
  costs,
  DOWN,
  exits,
  keptColour,
  keptStates,
  levelsAreCustomers,
  nextOf,
  PAIR,
  places,
  ranks,
  records,
  reduced,
  size,
  startOf,
  third,
  UP,
  work,
} from './layout';

/**
 * Writes the records of the first `rowCount` rows of the grid. A stay in the kept colour counts as 1/`totalRate`: the
 * band's pivots make up for that, as they do for the moves that lead back to where they started.
 */
export function writeRecords(production: usize, rowCount: i32, discount: f64, totalRate: f64): void {
  const table = records;
  const kept = startOf(keptColour);
  const keptBytes = colourBytes;
  const keptStay = 1 / totalRate;
  const arriveAt = levelsAreCustomers ? UP : ALONG;
  const makeAt = levelsAreCustomers ? ALONG : UP;
  for (let customers = 0, from = places, rates = production; customers < rowCount; customers++) {
    let arriving: f64 = 0;
    let serving: f64 = 0;
    const stockedArriving = customers < rows - 1 ? arrivalRate : 0;
    const stockedServing = customers > 0 ? serviceRate : 0;
    for (const end = rates + rowBytes; rates < end; rates += 8, from += 4) {
      const place = load<u32>(from) as usize;
      const making = load<f64>(rates);
      const stay = place - kept < keptBytes ? keptStay : 1 / (arriving + serving + discount + making);
      const record = table + 2 * place;
      store<f64>(record, stay);
      store<f64>(record + arriveAt, stay * arriving);
      store<f64>(record + makeAt, stay * making);
      store<f64>(record, stay * serving, DOWN);
      arriving = stockedArriving;
      serving = stockedServing;
    }
  }
}

/** Writes the band's rows and columns from `first` on: the chance of each end of three moves, and of the discount's exit. */
export function writeBand(first: i32, discount: f64): void {
  const up = third * 2;
  const down = up + PAIR * 2;
  const rankUp = third / 4;
  const rankDown = rankUp + 4;
  const second = (keptColour + 1) % 3;
  let own = records + 2 * startOf(keptColour);
  let one = records + 2 * nextOf(keptColour);
  let two = one + 2 * (nextOf(second) - startOf(second));
  const none = size;
  const left = lower;
  const right = upper;
  const step = skew;
  for (let at = ranks, end = at + colourBytes / 4; at < end; at += 4, own += 32, one += 32, two += 32) {
    const row = load<i32>(at);
    if (row < first || row === none) continue;
    // The chance of each first move, and of each pair: u is up, a along and d down.
    const u = load<f64>(own, UP);
    const a = load<f64>(own, ALONG);
    const d = load<f64>(own, DOWN);
    const uu = u * load<f64>(one + up, UP);
    const ua = u * load<f64>(one + up, ALONG) + a * load<f64>(one, UP);
    const ud = u * load<f64>(one + up, DOWN) + d * load<f64>(one - down, UP);
    const aa = a * load<f64>(one, ALONG);
    const ad = a * load<f64>(one, DOWN) + d * load<f64>(one - down, ALONG);
    const dd = d * load<f64>(one - down, DOWN);
    const atUU = two + 2 * up;
    const atUA = two + up;
    const atUD = two + up - down;
    const atAD = two - down;
    const atDD = two - 2 * down;
    const afterOne = u * load<f64>(one + up) + a * load<f64>(one) + d * load<f64>(one - down);
    const afterUp = uu * load<f64>(atUU) + ua * load<f64>(atUA) + ud * load<f64>(atUD);
    const afterOthers = aa * load<f64>(two) + ad * load<f64>(atAD) + dd * load<f64>(atDD);
    store<f64>(exits + 8 * row, discount * (load<f64>(own) + afterOne + (afterUp + afterOthers)));

    const inRow = left + step * (row >> 2) + 8 * (row & 3);
    const inColumn = right + STEP * row;
    const to = at + 4;
    const uuu = uu * load<f64>(atUU, UP);
    inline.always(put(uuu, to + 3 * rankUp, row, first, inRow, inColumn, step));
    const uua = uu * load<f64>(atUU, ALONG) + ua * load<f64>(atUA, UP);
    inline.always(put(uua, to + 2 * rankUp, row, first, inRow, inColumn, step));
    const uud = uu * load<f64>(atUU, DOWN) + ud * load<f64>(atUD, UP);
    inline.always(put(uud, to + 2 * rankUp - rankDown, row, first, inRow, inColumn, step));
    const uaa = ua * load<f64>(atUA, ALONG) + aa * load<f64>(two, UP);
    inline.always(put(uaa, to + rankUp, row, first, inRow, inColumn, step));
    const udd = ud * load<f64>(atUD, DOWN) + dd * load<f64>(atDD, UP);
    inline.always(put(udd, to + rankUp - 2 * rankDown, row, first, inRow, inColumn, step));
    const aaa = aa * load<f64>(two, ALONG);
    inline.always(put(aaa, to, row, first, inRow, inColumn, step));
    const aad = aa * load<f64>(two, DOWN) + ad * load<f64>(atAD, ALONG);
    inline.always(put(aad, to - rankDown, row, first, inRow, inColumn, step));
    const add = ad * load<f64>(atAD, DOWN) + dd * load<f64>(atDD, ALONG);
    inline.always(put(add, to - 2 * rankDown, row, first, inRow, inColumn, step));
    const ddd = dd * load<f64>(atDD, DOWN);
    inline.always(put(ddd, to - 3 * rankDown, row, first, inRow, inColumn, step));
  }
  for (let row = keptStates; row < size; row++) store<f64>(exits + 8 * row, 1);
}

/** A move that the grid lacks has no chance, so its `target` is never read. */
function put(chance: f64, target: usize, row: i32, first: i32, inRow: usize, inColumn: usize, step: usize): void {
  if (chance > TRACE) {
    const column = load<i32>(target);
    if (column >= (row & ~3)) store<f64>(inColumn + step * (column >> 2) + 8 * (column & 3), chance);
    else if (column >= first) store<f64>(inRow + STEP * column, chance);
  }
}

/** Gives each state of a colour the cost of one stay there, at its rate in `costs` less `level`. */
export function startValues(colour: i32, level: v128): void {
  const start = startOf(colour);
  const end = work + start + colourBytes;
  for (let at = work + start, cost = costs + start, record = records + 2 * start; at < end; at += PAIR) {
    v128.store(at, f64x2.mul(v128.load64_splat(record), f64x2.sub(v128.load(cost), level)));
    cost += PAIR;
    record += 2 * PAIR;
  }
}

/** The same, and then the value of where its move leads. */
export function passValues(colour: i32, level: v128): void {
  const start = startOf(colour);
  const end = work + start + colourBytes;
  const up = third;
  let next = work + nextOf(colour);
  for (let at = work + start, cost = costs + start, record = records + 2 * start; at < end; at += PAIR) {
    const staying = f64x2.mul(v128.load64_splat(record), f64x2.sub(v128.load(cost), level));
    const rising = f64x2.mul(v128.load64_splat(record, UP), v128.load(next + up));
    const passing = f64x2.mul(v128.load64_splat(record, ALONG), v128.load(next));
    const falling = f64x2.mul(v128.load64_splat(record, DOWN), v128.load(next - up - PAIR));
    v128.store(at, f64x2.add(f64x2.add(staying, rising), f64x2.add(passing, falling)));
    next += PAIR;
    cost += PAIR;
    record += 2 * PAIR;
  }
}

/** Gives each state of a colour the visits that the colour before sends it, and the place `source` one more. Only the first of a pair counts. */
export function passFlows(colour: i32, source: usize): void {
  const start = startOf(colour);
  const before = (colour + 2) % 3;
  const first = startOf(before) - (nextOf(before) - start);
  const up = third;
  const down = up + PAIR;
  const end = work + start + colourBytes;
  for (let at = work + start, from = work + first, record = records + 2 * first; at < end; at += PAIR) {
    const rising = load<f64>(record - 2 * up, UP) * load<f64>(from - up);
    const falling = load<f64>(record + 2 * down, DOWN) * load<f64>(from + down);
    v128.store(at, f64x2.splat(rising + falling + load<f64>(record, ALONG) * load<f64>(from)));
    from += PAIR;
    record += 2 * PAIR;
  }
  if (source - start < colourBytes) v128.store(work + source, f64x2.add(v128.load(work + source), f64x2.splat(1)));
}

/** Copies the kept colour into `reduced`. */
export function toBand(): void {
  const out = reduced;
  for (let row = keptStates; row < size; row++) v128.store(out + PAIR * row, f64x2.splat(0));
  let from = work + startOf(keptColour);
  for (let at = ranks, end = at + colourBytes / 4; at < end; at += 4, from += PAIR) {
    v128.store(out + PAIR * load<i32>(at), v128.load(from));
  }
}

export function fromBand(): void {
  const solved = reduced;
  let to = work + startOf(keptColour);
  for (let at = ranks, end = at + colourBytes / 4; at < end; at += 4, to += PAIR) {
    v128.store(to, v128.load(solved + PAIR * load<i32>(at)));
  }
}
