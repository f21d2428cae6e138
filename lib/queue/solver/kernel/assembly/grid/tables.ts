// The paper's model on a grid, as every pass over its states reads it. State (n, i) is at n·columns + i in each table.
// The caller lays the tables out and fills those of the modes and of the items.
import { MODE_BYTES, modes, RUNNING, useModes } from '../modes';

export let rows: i32 = 0;
export let columns: i32 = 0;
export let rowBytes: usize = 0;
export let tableBytes: usize = 0;

export let arrivalRate: f64 = 0;
export let serviceRate: f64 = 0;
export let discount: f64 = 0;

export let stateCosts: usize = 0;
export let values: usize = 0;
export let itemCosts: usize = 0;
/** The rate at which the policy that was last applied makes items. */
export let production: usize = 0;
/** Since `settleChanges`, that rate has changed only within so many leading rows, and between these n − i. */
export let changedRows: i32 = 0;
export let leastChanged = i32.MAX_VALUE;
export let mostChanged = i32.MIN_VALUE;
/** Two bytes a state: the index of its mode. */
export let choices: usize = 0;

/** The record of the slowest mode that may be used with orders waiting and no stock. */
export let slowestProducing: usize = 0;

export function setGrid(
  rowCount: i32,
  columnCount: i32,
  costs: usize,
  valueTable: usize,
  items: usize,
  policy: usize,
  rates: usize,
): void {
  rows = rowCount;
  columns = columnCount;
  rowBytes = (columnCount as usize) << 3;
  tableBytes = rowBytes * rowCount;
  stateCosts = costs;
  values = valueTable;
  itemCosts = items;
  choices = policy;
  production = rates;
}

export function setModes(table: usize, count: i32, slowest: i32): void {
  useModes(table, count);
  slowestProducing = table + MODE_BYTES * slowest;
}

export function setMoves(arrivals: f64, services: f64, discountRate: f64): void {
  arrivalRate = arrivals;
  serviceRate = services;
  discount = discountRate;
}

/** Fills the costs that no action changes. */
export function fillStates(holding: f64, waiting: f64, stockoutWait: f64, lostSale: f64): void {
  const bytes = rowBytes;
  const losing = arrivalRate * lostSale;
  for (let customers = 0, row: usize = 0; customers < rows; customers++, row += bytes) {
    const queueCost = waiting * customers;
    const lost = customers < rows - 1 ? 0 : losing;
    const costs = stateCosts + row;
    store<f64>(costs, queueCost + losing + stockoutWait * customers);
    let stock: f64 = 1;
    for (let at: usize = 8; at < bytes; at += 8, stock += 1) {
      store<f64>(costs + at, holding * stock + queueCost + lost);
    }
  }
}

/** Writes the policy's rate of production, and its cost rate less `level` to `values`. */
export function applyPolicy(level: f64): void {
  const top = rowBytes - 8;
  const costs = stateCosts;
  const items = itemCosts;
  const out = values;
  const policy = choices;
  const first = modes;
  const rates = production;
  for (let row: usize = 0, end = tableBytes, customers = 0; row < end; row += top + 8, customers++) {
    for (let at: usize = 0; at <= top; at += 8) {
      const state = row + at;
      const mode = modeAt(first, policy, state);
      const rate = at < top ? load<f64>(mode) : 0;
      if (load<f64>(rates + state) !== rate) {
        store<f64>(rates + state, rate);
        changedRows = max(changedRows, customers + 1);
        leastChanged = min(leastChanged, customers - ((at >> 3) as i32));
        mostChanged = max(mostChanged, customers - ((at >> 3) as i32));
      }
      store<f64>(
        out + state,
        load<f64>(costs + state) + rate * load<f64>(items + at) + load<f64>(mode, RUNNING) - level,
      );
    }
  }
}

export function settleChanges(): void {
  changedRows = 0;
  leastChanged = i32.MAX_VALUE;
  mostChanged = i32.MIN_VALUE;
}

/** The record of a state's mode. `state` is in bytes of a table of numbers. Hot loops pass the two tables from locals. */
export function modeAt(firstMode: usize, policy: usize, state: usize): usize {
  return firstMode + ((load<u16>(policy + (state >> 2)) as usize) << 5);
}
