// Any plant as a decision process: its states, the rows of moves that model/plant/moves.ts writes, and one policy.
import { MODE_BYTES, modes, RUNNING, useModes } from './modes';

/** The action of a state that takes no time: a start or a rest. Any other action is a mode's index. */
export const JUMP: i32 = -1;
export const MOVE_BYTES: usize = 16;

@unmanaged
export class Move {
  /** What it adds to the state's number. */
  by: i32 = 0;
  tag: i32 = 0;
  rate: f64 = 0;
}

/** Where each part of a row of moves begins, in bytes from the first move. A row ends where the next begins. */
@unmanaged
export class Row {
  jump: usize = 0;
  work: usize = 0;
  free: usize = 0;
  end: usize = 0;
}

@unmanaged
export class State {
  /** Its moves under the policy. Those before `free` go at `speed`. */
  first: usize = 0;
  free: usize = 0;
  end: usize = 0;
  takesTime: bool = false;
  /** Whether it has a decision, and whether that is a resting line's, which has no choice of mode. */
  decides: bool = false;
  rests: bool = false;
  /** The slowest mode allowed. Above 0, the line must start and may not rest. */
  leastMode: u8 = 0;
  speed: f64 = 0;
  /** r under the policy: a rate, or a lump where the state takes no time. */
  cost: f64 = 0;
  /** The sum of the rates of its moves. */
  total: f64 = 0;
  /** Its moves under any action. */
  row: Row = changetype<Row>(0);

  /** These are the elimination's. A sparse state's `place` is its row of visits; a dense one's, its column in bytes. */
  level: i32 = 0;
  place: usize = 0;
  /** Its row of rises. */
  rise: usize = 0;
  role: u8 = 0;
  /** What it gathers of two costs until the chain exits, or rises from its level. */
  sum: v128 = f64x2.splat(0);

  /** Per unit time: its cost apart from the line's, and that of the items made at a speed of 1. */
  baseCost: f64 = 0;
  itemCost: f64 = 0;
}

export let states: i32 = 0;
export let discount: f64 = 0;
export let setupCost: f64 = 0;
/** No state that takes time is left faster than this. */
export let totalRate: f64 = 0;
/** The slowest mode of a running line: 0 without set-ups. */
export let slowestRunning: i32 = 0;
export let values: usize = 0;
export let times: usize = 0;
export let moves: usize = 0;
let actions: usize = 0;
let records: usize = 0;
/** For each phase: the rate at which an order arrives, and at which an item is finished at a speed of 1. */
let endings: usize = 0;
export let perCell: i32 = 0;
export let phases: i32 = 0;

export function setPlant(modeTable: usize, count: i32, slowest: i32, alpha: f64, setup: f64, total: f64): void {
  useModes(modeTable, count);
  slowestRunning = slowest;
  discount = alpha;
  setupCost = setup;
  totalRate = total;
}

/** Returns where the states' records, which begin at `start`, end. */
export function setStates(
  count: i32,
  statesOfCell: i32,
  phaseCount: i32,
  moveTable: usize,
  endingTable: usize,
  actionTable: usize,
  valueTable: usize,
  timeTable: usize,
  start: usize,
): usize {
  states = count;
  perCell = statesOfCell;
  phases = phaseCount;
  moves = moveTable;
  endings = endingTable;
  actions = actionTable;
  values = valueTable;
  times = timeTable;
  records = start;
  return start + offsetof<State>() * count;
}

/** Fills in the states of one cell, whose rows begin at `rows`. The line rests in all of them. Until `setLevels`, a state's `level` is its height. */
export function fillCell(
  position: i32,
  height: i32,
  rows: usize,
  firstDeciding: i32,
  endOfDeciding: i32,
  leastMode: i32,
  carryingCost: f64,
  orderCost: f64,
  itemCost: f64,
): void {
  for (let offset = 0; offset < perCell; offset++) {
    const state = position * perCell + offset;
    const record = recordOf(state);
    const row = changetype<Row>(rows + offsetof<Row>('end') * offset);
    const ending = endings + (((offset % phases) as usize) << 4);
    record.row = row;
    record.level = height;
    record.decides = offset >= firstDeciding && offset < endOfDeciding;
    record.rests = perCell > phases && offset < phases;
    record.leastMode = leastMode as u8;
    record.baseCost = carryingCost + load<f64>(ending) * orderCost;
    record.itemCost = row.work < row.free ? load<f64>(ending, 8) * itemCost : 0;
    setAction(state, row.jump < row.work && !record.rests ? JUMP : 0);
  }
}

export function setAction(state: i32, action: i32): void {
  const record = recordOf(state);
  const row = record.row;
  store<i16>(actions + ((state as usize) << 1), action as i16);
  record.takesTime = action !== JUMP;
  if (action === JUMP) {
    record.first = moves + row.jump;
    record.free = record.end = moves + row.work;
    record.speed = 1;
    record.cost = record.rests ? setupCost : 0;
    record.total = 1;
    return;
  }
  const speed = load<f64>(modeOf(action));
  record.first = moves + (speed > 0 ? row.work : row.free);
  record.free = moves + row.free;
  record.end = moves + row.end;
  record.speed = speed;
  record.cost = record.baseCost + load<f64>(modeOf(action), RUNNING) + speed * record.itemCost;
  let total: f64 = 0;
  for (let move = record.first, end = record.end; move < end; move += MOVE_BYTES) total += rateOf(record, move);
  record.total = total;
}

export function actionOf(state: i32): i32 {
  return load<i16>(actions + ((state as usize) << 1));
}

export function modeOf(action: i32): usize {
  return modes + MODE_BYTES * action;
}

export function recordOf(state: i32): State {
  return changetype<State>(records + offsetof<State>() * state);
}

export function moveAt(move: usize): Move {
  return changetype<Move>(move);
}

export function targetOf(state: i32, move: usize): i32 {
  return state + moveAt(move).by;
}

/** The rate of one of a state's moves under the policy. */
export function rateOf(record: State, move: usize): f64 {
  return move < record.free ? record.speed * moveAt(move).rate : moveAt(move).rate;
}

/** The mean time of a visit to a state, which is also left at `exitRate`; or 1 for a state that takes no time. */
export function stayOf(record: State, exitRate: f64): f64 {
  return 1 / (record.total + exitRate * (record.takesTime as i32 as f64));
}

export function numberAt(table: usize, index: i32): f64 {
  return load<f64>(table + ((index as usize) << 3));
}

export function setNumber(table: usize, index: i32, value: f64): void {
  store<f64>(table + ((index as usize) << 3), value);
}
