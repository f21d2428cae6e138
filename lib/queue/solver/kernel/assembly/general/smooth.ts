// Gauss-Seidel sweeps of one policy's equations. They carry a change of action on to the states around it, for a small
// part of the price of an elimination.
import { endOfMoves, firstMove, levels, rateOf, takesTime, targetOf, width } from './tables';

/** Gives a state the value that its own equation asks for, given the values of the others. */
export function smoothState(state: i32, values: usize, costs: usize, constant: f64, discount: f64): void {
  const offset = (state as usize) << 3;
  let sum = load<f64>(costs + offset) - (takesTime(state) ? constant : 0);
  let total = takesTime(state) ? discount : 0;
  for (let move = firstMove(state), end = endOfMoves(state); move < end; move++) {
    sum += rateOf(move) * load<f64>(values + ((targetOf(move) as usize) << 3));
    total += rateOf(move);
  }
  if (total > 0) store<f64>(values + offset, sum * (1 / total));
}

/** Goes down the states and up again, so many times. */
export function smooth(values: usize, costs: usize, constant: f64, discount: f64, times: i32): void {
  const states = levels * width;
  for (let time = 0; time < times; time++) {
    for (let state = states - 1; state >= 0; state--) smoothState(state, values, costs, constant, discount);
    for (let state = 0; state < states; state++) smoothState(state, values, costs, constant, discount);
  }
}
