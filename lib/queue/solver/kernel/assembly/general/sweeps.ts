// Gauss-Seidel sweeps. They carry a change of action on to the states around it, for a small part of the price of an
// elimination. A state that jumps sees only one move ahead, so without them a start or stop level would creep by one
// cell for each evaluation. They only lower u, so the cost still never rises.

import {
  actionOf,
  discount,
  MOVE_BYTES,
  moveAt,
  numberAt,
  perCell,
  recordOf,
  setNumber,
  states,
  targetOf,
  values,
} from '../states';
import { act, wantedAction } from './improve';

/** Gives a state the value that its own equation asks for, given the values of the others. */
function smoothState(state: i32, constant: f64): void {
  const record = recordOf(state);
  const u = values;
  let sum: f64 = 0;
  let move = record.first;
  for (const free = record.free; move < free; move += MOVE_BYTES)
    sum += moveAt(move).rate * numberAt(u, targetOf(state, move));
  if (record.takesTime) {
    if (record.total + discount === 0) return;
    let rest = record.cost - constant;
    for (const end = record.end; move < end; move += MOVE_BYTES)
      rest += moveAt(move).rate * numberAt(u, targetOf(state, move));
    const stay = 1 / (record.total + discount);
    sum = sum * (record.speed * stay) + rest * stay;
  } else sum += record.cost;
  setNumber(u, state, sum);
}

/**
 * Sweeps down the states and up again so many times, then improves the actions, for some rounds or until none changes.
 * A start or stop level moves by one cell at a time, so only states whose neighbour in stock acts otherwise are looked at.
 */
export function sweepPlant(constant: f64, tie: f64, rounds: i32, times: i32): void {
  for (let round = 0, changes = 1; round < rounds && changes > 0; round++) {
    for (let time = 0; time < times; time++) {
      for (let state = states - 1; state >= 0; state--) inline.always(smoothState(state, constant));
      for (let state = 0; state < states; state++) inline.always(smoothState(state, constant));
    }
    changes = 0;
    for (let turn = 0; turn < states; turn++) {
      const state = round % 2 === 0 ? states - 1 - turn : turn;
      const action = actionOf(state);
      if (state >= perCell && action === actionOf(state - perCell) && action === actionOf(state + perCell)) continue;
      if (!recordOf(state).decides) continue;
      smoothState(state, constant);
      const wanted = wantedAction(state, constant, tie);
      if (wanted === action) continue;
      act(state, wanted);
      smoothState(state, constant);
      changes++;
    }
  }
}
