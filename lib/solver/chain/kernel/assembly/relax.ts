// Gauss-Seidel sweeps of the optimality equation, a row of the grid at a time:
//
//   u ← u + (min over modes of (r + Qu) − αu − c) / (the column's greatest rate + α)
//
// A sweep costs a few operations per state, where an evaluation costs the square of the grid's width.

// Coefficients for a pair of columns, at these offsets. The lowest mode is part of the linear terms, and each faster
// mode offers to change them by EXTRA_RATE · (u(n, i + 1) − u(n, i)) + EXTRA_COST.
const SELF: usize = 0;
const NEXT: usize = 16;
const ARRIVAL: usize = 32;
const SERVICE: usize = 48;
const EXTRA_RATE: usize = 64;
const EXTRA_COST: usize = 80;
/** The best change on offer besides the fastest mode's: 0 for keeping to the lowest mode, where that is allowed. */
const OFFER: usize = 96;
const STEP: usize = 112;
const PAIR_BYTES: usize = 128;

let columns: i32 = 0;
let rowBytes: usize = 0;
let itemCosts: usize = 0;
let modes: usize = 0;
let fastest: usize = 0;

/**
 * `values` and `costs` are rows × columns; `values` is updated. `items` has an item's cost for each column, and
 * `modeTable` a rate and a running cost for the lowest mode and then for each other one that produces. `space` is
 * free memory for 2·rows + 26 rows of columns + 1 numbers.
 */
export function relax(
  values: usize,
  costs: usize,
  rows: i32,
  columnCount: i32,
  items: usize,
  modeTable: usize,
  modeCount: i32,
  arrivalRate: f64,
  serviceRate: f64,
  discount: f64,
  constant: f64,
  sweeps: i32,
  space: usize,
): void {
  columns = columnCount;
  itemCosts = items;
  modes = modeTable;
  fastest = modes + ((modeCount - 1) << 4);
  const usedBytes = (columns as usize) << 3;
  rowBytes = (usedBytes + 15) & ~15;
  const firstRow = (space + 15) & ~15;
  const innerRows = firstRow + 8 * rowBytes;
  const lastRow = innerRows + 8 * rowBytes;
  // A row of zeros lies on either side of the values, so that the first and last rows need no loop of their own.
  const table = lastRow + 9 * rowBytes;
  const fixed = table + rowBytes * (rows + 1);
  memory.fill(firstRow, 0, rowBytes * (2 * rows + 26));
  fillCoefficients(firstRow, arrivalRate, 0, discount);
  fillCoefficients(innerRows, arrivalRate, serviceRate, discount);
  fillCoefficients(lastRow, 0, serviceRate, discount);

  for (let row = 0; row < rows; row++) {
    const coefficients = row === 0 ? firstRow : row + 1 < rows ? innerRows : lastRow;
    for (let column = 0; column < columns; column++) {
      const at = (column as usize) << 3;
      const cost = load<f64>(costs + usedBytes * row + at) - constant + modeCost(modes, column);
      store<f64>(fixed + rowBytes * row + at, cost * load<f64>(slotOf(coefficients, column), STEP));
      store<f64>(table + rowBytes * row + at, load<f64>(values + usedBytes * row + at));
    }
  }
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let row = 0; row < rows; row++) {
      const coefficients = row === 0 ? firstRow : row + 1 < rows ? innerRows : lastRow;
      if (modeCount > 2) gatherOffers(table + rowBytes * row, coefficients, row > 0);
      relaxRow(table + rowBytes * row, fixed + rowBytes * row, coefficients);
    }
  }
  for (let row = 0; row < rows; row++) memory.copy(values + usedBytes * row, table + rowBytes * row, usedBytes);
}

function relaxRow(first: usize, fixedCosts: usize, coefficients: usize): void {
  const end = first + rowBytes;
  let above = end;
  let below = first - rowBytes - 8;
  let fixed = fixedCosts;
  let pair = coefficients;
  let at = first;
  do {
    const value = v128.load(at);
    const next = v128.load(at, 8);
    const extra = f64x2.add(
      f64x2.mul(v128.load(pair, EXTRA_RATE), f64x2.sub(next, value)),
      v128.load(pair, EXTRA_COST),
    );
    const making = f64x2.add(f64x2.mul(v128.load(pair, SELF), value), f64x2.mul(v128.load(pair, NEXT), next));
    const arriving = f64x2.add(f64x2.mul(v128.load(pair, ARRIVAL), v128.load(above)), v128.load(fixed));
    const rest = f64x2.add(f64x2.add(making, arriving), f64x2.pmin(extra, v128.load(pair, OFFER)));
    v128.store(at, f64x2.add(rest, f64x2.mul(v128.load(pair, SERVICE), v128.load(below))));
    at += 16;
    above += 16;
    below += 16;
    fixed += 16;
    pair += PAIR_BYTES;
  } while (at < end);
}

/** The offers of the modes between the lowest and the fastest. */
function gatherOffers(row: usize, coefficients: usize, waiting: bool): void {
  for (let column = 0; column < columns - 1; column++) {
    const at = (column as usize) << 3;
    const marginal = load<f64>(itemCosts + at) + load<f64>(row + at, 8) - load<f64>(row + at);
    const lowest = load<f64>(modes) * marginal + load<f64>(modes, 8);
    let least = standingOffer(column, waiting);
    for (let mode = modes + 16; mode < fastest; mode += 16) {
      const offer = load<f64>(mode) * marginal + load<f64>(mode, 8) - lowest;
      if (offer < least) least = offer;
    }
    const slot = slotOf(coefficients, column);
    store<f64>(slot, least * load<f64>(slot, STEP), OFFER);
  }
}

function fillCoefficients(coefficients: usize, arrivalRate: f64, serviceRate: f64, discount: f64): void {
  for (let column = 0; column < columns; column++) {
    const hasRoom = column < columns - 1;
    const arriving = column > 0 ? arrivalRate : 0;
    const serving = column > 0 ? serviceRate : 0;
    const lowest = hasRoom ? load<f64>(modes) : 0;
    const extra = hasRoom ? load<f64>(fastest) - lowest : 0;
    const step = 1 / (arriving + serving + lowest + extra + discount);
    const slot = slotOf(coefficients, column);
    store<f64>(slot, extra * step, SELF);
    store<f64>(slot, lowest * step, NEXT);
    store<f64>(slot, arriving * step, ARRIVAL);
    store<f64>(slot, serving * step, SERVICE);
    store<f64>(slot, extra * step, EXTRA_RATE);
    store<f64>(slot, (modeCost(fastest, column) - modeCost(modes, column)) * step, EXTRA_COST);
    store<f64>(slot, standingOffer(column, serviceRate > 0), OFFER);
    store<f64>(slot, step, STEP);
  }
}

/** The line may not stand still with orders waiting and no stock. */
function standingOffer(column: i32, waiting: bool): f64 {
  return waiting && column === 0 && load<f64>(modes) === 0 ? f64.MAX_VALUE : 0;
}

/** A mode's own cost per unit time. A full store pays only the lowest mode's running cost. */
function modeCost(mode: usize, column: i32): f64 {
  if (column === columns - 1) return load<f64>(modes, 8);
  return load<f64>(mode) * load<f64>(itemCosts + ((column as usize) << 3)) + load<f64>(mode, 8);
}

function slotOf(coefficients: usize, column: i32): usize {
  return coefficients + ((column >> 1) as usize) * PAIR_BYTES + (((column & 1) as usize) << 3);
}
