// The best action of a state: the one that lowers r + Qu − αu most. A jump takes no time, so what it gains,
// K + u(where it leads) − u(here), is weighed at the total rate: that is the same as giving "start" the moves of the
// state that it leads to, and the cost rate K × (total rate + α).
import { markChanged } from '../elimination/levels';
import { cheapestMode, modeCost, modes } from '../modes';
import {
  actionOf,
  discount,
  JUMP,
  MOVE_BYTES,
  modeOf,
  moveAt,
  moves,
  numberAt,
  perCell,
  phases,
  recordOf,
  State,
  setAction,
  setupCost,
  slowestRunning,
  states,
  targetOf,
  times,
  totalRate,
  values,
} from '../states';

export function act(state: i32, action: i32): void {
  const first = recordOf(state).first;
  setAction(state, action);
  markChanged(state, recordOf(state).first !== first);
}

/** Sets the action in all the phases of one cell and line. */
export function actInGroup(first: i32, action: i32): void {
  for (let state = first; state < first + phases; state++) {
    if (recordOf(state).decides && actionOf(state) !== action) act(state, action);
  }
}

/** Qu over a part of a state's row. */
function drift(state: i32, u: usize, first: usize, end: usize): f64 {
  const value = numberAt(u, state);
  let sum: f64 = 0;
  for (let move = moves + first, last = moves + end; move < last; move += MOVE_BYTES) {
    sum += moveAt(move).rate * (numberAt(u, targetOf(state, move)) - value);
  }
  return sum;
}

/** What the line adds to r + Qu for each unit of its speed. */
export function marginalCost(state: i32, record: State, u: usize): f64 {
  return record.itemCost + drift(state, u, record.row.work, record.row.free);
}

/** r + Qu − αu without the line's part. */
function residualWithoutLine(state: i32, record: State, u: usize): f64 {
  return record.baseCost - discount * numberAt(u, state) + drift(state, u, record.row.free, record.row.end);
}

function jumpCost(state: i32, record: State, u: usize): f64 {
  return (record.rests ? setupCost : 0) + drift(state, u, record.row.jump, record.row.work);
}

export function bestMode(record: State, marginal: f64): usize {
  return record.rests ? modes : cheapestMode(modeOf(max(record.leastMode as i32, slowestRunning)), marginal);
}

/** The best action in a state that decides, given u and c. Its own stays unless another gains more than `margin`. */
export function betterAction(state: i32, u: usize, constant: f64, margin: f64): i32 {
  const record = recordOf(state);
  if (record.rests && record.leastMode > 0) return JUMP;
  const current = actionOf(state);
  const marginal = marginalCost(state, record, u);
  const mode = bestMode(record, marginal);
  const best = ((mode - modes) >> 5) as i32;
  const cost = modeCost(mode, marginal);
  if (current === JUMP) return residualWithoutLine(state, record, u) + cost - constant < -margin ? best : JUMP;
  const gain = modeCost(modeOf(current), marginal) - cost;
  if (perCell > phases && record.leastMode === 0) {
    const jumpGain = -totalRate * jumpCost(state, record, u);
    if (jumpGain > margin && jumpGain > gain) return JUMP;
  }
  return gain > margin ? best : current;
}

/** The same, where a gain within the share `tie` of the sums that u comes from is none. */
export function wantedAction(state: i32, constant: f64, tie: f64): i32 {
  const size = abs(numberAt(values, state)) + abs(constant) * numberAt(times, state) + setupCost;
  return inline.always(betterAction(state, values, constant, tie * size * totalRate));
}

/** Writes the action that each state wants to `wanted`, and returns how many want another than their own. */
export function findWanted(wanted: usize, constant: f64, tie: f64): i32 {
  let changes = 0;
  for (let state = 0; state < states; state++) {
    const action = recordOf(state).decides ? inline.always(wantedAction(state, constant, tie)) : actionOf(state);
    store<i16>(wanted + ((state as usize) << 1), action as i16);
    if (action !== actionOf(state)) changes++;
  }
  return changes;
}

/** Gives each state its action in a table. */
export function takeActions(table: usize): void {
  for (let state = 0; state < states; state++) {
    const action = load<i16>(table + ((state as usize) << 1)) as i32;
    if (action !== actionOf(state)) act(state, action);
  }
}

/** What a state costs over u if it takes `action` for one move. For a jump that is a lump. */
export function excessOf(state: i32, action: i32, constant: f64): f64 {
  const record = recordOf(state);
  if (action === JUMP) return jumpCost(state, record, values);
  const line = modeCost(modeOf(action), marginalCost(state, record, values));
  return residualWithoutLine(state, record, values) + line - constant;
}
