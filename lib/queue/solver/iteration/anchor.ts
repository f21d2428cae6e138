// Both chains fix u = 0 at an anchor state. One that is seldom visited would make u the difference of two huge sums, so
// the anchor moves to wherever the chain spends its time.

/** An anchor will do while it is visited this often, relative to the busiest state. */
export const LEAST_ANCHOR_SHARE = 0.02;
export const MOST_ANCHOR_MOVES = 3;
/** Below this a probability is the kernel's own trace of every move, and not the model's. */
export const LEAST_PROBABILITY = 1e-80;
/** Relative to the total rate. It ends a stay in a state that is never left, long before the kernel's trace would. */
export const ENDING_DISCOUNT = 1e-20;
