// Convolutions and recurrences of lists that are indexed by an amount. Most of the work of pricing a line's rules is here.

import { zeros } from '../zeros.js';
import { type Kernel, newKernel } from './load.js';

/** The kernel reads and writes up to so many numbers past each end of a list. */
const MARGIN = 8;

/** `room` is the numbers that each of four lists may take, with their margins. */
let held: { kernel: Kernel; cells: Float64Array; room: number } | undefined;

/** For each i: Σ weights[k]·values[i − k], for k from 0 to `last` or i. */
export function convolved(weights: Float64Array, last: number, values: Float64Array): Float64Array {
  const { kernel, cells, room } = loaded(weights, values);
  kernel.convolve(0, Math.min(last, weights.length - 1), 8 * room, values.length, 16 * room);
  return copied(cells, 2 * room, values.length);
}

/**
 * The list x with x[i] = start[i] + Σ (a + b·k/i)·weights[k]·x[i − k], for k from 1 to `last` or i. With b = 0 that is a
 * renewal equation, and otherwise Panjer's recursion (1981).
 */
export function recurred(weights: Float64Array, last: number, start: Float64Array, a = 1, b = 0): Float64Array {
  const { kernel, cells, room } = loaded(weights, start);
  kernel.recur(0, Math.min(last, weights.length - 1), 8 * room, start.length, a, b, 16 * room);
  return copied(cells, room, start.length);
}

function loaded(weights: Float64Array, values: Float64Array): NonNullable<typeof held> {
  const needed = Math.max(weights.length, values.length) + 2 * MARGIN;
  if (!held || held.room < needed) {
    const room = Math.max(4000, 2 * needed);
    const kernel = newKernel(4 * 8 * room);
    held = { kernel, cells: new Float64Array(kernel.memory.buffer), room };
  }
  held.cells.set(weights);
  held.cells.set(values, held.room);
  return held;
}

function copied(cells: Float64Array, from: number, length: number): Float64Array {
  const list = zeros(length);
  for (let at = 0; at < length; at++) list[at] = cells[from + at];
  return list;
}
