import type { Mode, Scenario } from './scenario.js';

/** The states (n, i) that a flat table has a cell for: n below `rows`, and i below `columns`. */
export interface Shape {
  rows: number;
  columns: number;
  /** With `shipFromStock` nothing is owed while there is stock, so the rows from n = 1 on have one cell each. */
  owing?: true;
}

/**
 * A stationary policy: `modes[choice[cellOf(policy, n, i)]]` is used with n customers and i items. Past the last row the
 * last row holds, and likewise for columns. `modes[0]` is the scenario's lowest mode.
 *
 * To carry a policy to another scenario, swap `modes`: "full rate" then means that scenario's full rate.
 */
export interface Policy extends Shape {
  modes: Mode[];
  choice: Uint16Array;
  /** With set-ups: 1 where a resting line starts. `choice` is then a running line's, and mode 0 means to rest. */
  starts?: Uint8Array;
}

export function shapeOf({ shipFromStock }: Scenario, grid: { maxCustomers: number; maxStock: number }): Shape {
  const [rows, columns] = [grid.maxCustomers + 1, grid.maxStock + 1];
  return shipFromStock ? { rows, columns, owing: true } : { rows, columns };
}

export function cellCount({ rows, columns, owing }: Shape): number {
  return owing ? columns + rows - 1 : rows * columns;
}

/** Where a state lies in a flat table. A state past the edge gets the nearest cell. */
export function cellOf({ rows, columns, owing }: Shape, customers: number, stock: number): number {
  const row = Math.min(customers, rows - 1);
  if (owing && row > 0) return columns + row - 1;
  return row * columns + Math.min(stock, columns - 1);
}

/** How many cells a row has. */
export function rowLength({ columns, owing }: Shape, customers: number): number {
  return owing && customers > 0 ? 1 : columns;
}

type ByState<Value> = (customers: number, stock: number) => Value;

/** The policy with the mode `choose(customers, stock)` in each state, and with set-ups, whether a resting line `starts`. */
export function tabulatePolicy(
  modes: Mode[],
  shape: Shape,
  choose: ByState<number>,
  starts?: ByState<boolean>,
): Policy {
  const { rows, columns, owing } = shape;
  const policy: Policy = { modes, rows, columns, choice: new Uint16Array(cellCount(shape)) };
  if (owing) policy.owing = owing;
  if (starts) policy.starts = new Uint8Array(policy.choice.length);
  for (let customers = 0, cell = 0; customers < rows; customers++) {
    for (let stock = 0, end = rowLength(shape, customers); stock < end; stock++, cell++) {
      policy.choice[cell] = choose(customers, stock);
      if (policy.starts && starts?.(customers, stock)) policy.starts[cell] = 1;
    }
  }
  return policy;
}

/** The index into `policy.modes` that a state uses. */
export function choiceAt(policy: Policy, customers: number, stock: number): number {
  return policy.choice[cellOf(policy, customers, stock)];
}

/** Whether a resting line starts. A policy that knows no set-ups starts wherever it would run. */
export function startsAt(policy: Policy, customers: number, stock: number): boolean {
  const cell = cellOf(policy, customers, stock);
  return policy.starts ? policy.starts[cell] > 0 : policy.modes[policy.choice[cell]].rate > policy.modes[0].rate;
}

/** A flat table as `[n][i]`, for the shape's own rows or for as many as asked. */
export function nested<T>(shape: Shape, valueAt: (cell: number) => T, rows = shape.rows): T[][] {
  const table: T[][] = [];
  for (let customers = 0; customers < rows; customers++) {
    const start = cellOf(shape, customers, 0);
    const row = new Array<T>(rowLength(shape, customers));
    for (let stock = 0; stock < row.length; stock++) row[stock] = valueAt(start + stock);
    table.push(row);
  }
  return table;
}

/** `rates[n][i]`, for the policy's own rows or for as many as asked. */
export function ratesOf(policy: Policy, rows = policy.rows): number[][] {
  const { modes, choice } = policy;
  return nested(policy, (cell) => modes[choice[cell]].rate, rows);
}

/** For each number of customers, the first stock level at which the lowest rate is used. */
export function thresholdsOf(policy: Policy): number[] {
  const { modes, choice } = policy;
  if (modes.every(({ rate }, at) => at === 0 || rate !== modes[0].rate)) return firstZeros(policy, choice);
  return firstZeros(
    policy,
    choice.map((mode) => (modes[mode].rate === modes[0].rate ? 0 : 1)),
  );
}

/** For each number of customers, the first stock level at which a resting line does not start. */
export function startBelowOf(policy: Policy): number[] {
  return policy.starts ? firstZeros(policy, policy.starts) : thresholdsOf(policy);
}

function firstZeros(shape: Shape, cells: Uint16Array | Uint8Array): number[] {
  const found: number[] = [];
  for (let customers = 0; customers < shape.rows; customers++) {
    const start = cellOf(shape, customers, 0);
    const length = rowLength(shape, customers);
    let stock = 0;
    while (stock < length && cells[start + stock] !== 0) stock++;
    found.push(stock);
  }
  return found;
}

/** A policy as results show it, with `rates` and `starts` for the policy's own rows or for as many as asked. */
export interface PolicyTables {
  /** `rates[n][i]`. With `shipFromStock`, n counts the items owed, and the rows from n = 1 on hold only i = 0. */
  rates: number[][];
  /** The first stock level at which the lowest rate is used, for each n clear of an artificial edge. */
  thresholds: number[];
  /** With set-ups, `starts[n][i]`: whether a resting line starts. `rates` and `thresholds` are then a running line's. */
  starts?: boolean[][];
  /** With set-ups: the first stock level at which a resting line does not start, for the same n as `thresholds`. */
  startBelow?: number[];
  /** Only where the line keeps to one rate inside its range. `rates` then holds that in place of the full rate. */
  steadyRate?: number;
}

export function tablesOf(policy: Policy, rows = policy.rows): PolicyTables {
  const { starts } = policy;
  const running: PolicyTables = { rates: ratesOf(policy, rows), thresholds: thresholdsOf(policy) };
  if (steadyRateOf(policy)) running.steadyRate = steadyRateOf(policy);
  if (!starts) return running;
  return { ...running, starts: nested(policy, (cell) => starts[cell] > 0, rows), startBelow: startBelowOf(policy) };
}

export function rateAt(policy: Policy, customers: number, stock: number): number {
  return policy.modes[choiceAt(policy, customers, stock)].rate;
}

/** The fastest mode in every state. */
export function flatOut(modes: Mode[]): Policy {
  return { modes, rows: 1, columns: 1, choice: Uint16Array.of(modes.length - 1) };
}

export function steadyRateOf({ modes }: Policy): number | undefined {
  return modes.length === 3 && modes[1].isSteady ? modes[1].rate : undefined;
}

/** The modes of a rule that keeps to `rate`, inside the range from `lowest` to `highest`. */
export function steadyModes([lowest, highest]: Mode[], rate: number): Mode[] {
  return [lowest, { rate, runningCost: 0, isSteady: true }, highest];
}
