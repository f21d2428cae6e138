// The best way to wind down an overloaded line whose optimum is to stop for good at (0, 0).
//
// While there is stock the queue moves as M/M/1/N does, whatever is made. With λ > μ it takes a time t(n) of about
// (λ/μ)^N to clear, and the values are so large that rounding hides what an item is worth. But that part of them is the
// same at every stock. Write u(n, i) = k·t(n) + w(n, i). Then w belongs to the cost rate
//
//   r − r(0, 0) + k·(Q − α)t,
//
// which is moderate except with stock and no orders, and w has the same steps in the stock as u. The price k is the
// one that makes w zero both at (0, 0) and where the line spends its time meanwhile.
//
// With more stock than the longest queue, w is itself large where the queue is short. There u is all but level, so a
// second look takes only a constant out of it.
import { clearingTimes, isEndless, isSlowToClear, MOST_WIND_DOWN_STEPS } from '../../iteration/clearing.js';
import { TIE } from '../../iteration/policy-iteration.js';
import type { Chain } from '../chain/chain.js';

/** Whether the chain's policy stops for good at (0, 0), and other states take ages to get there. */
export function windsDownSlowly(chain: Chain): boolean {
  return chain.stopsForGood && isSlowToClear(chain.scenario, chain.rows, chain.discount);
}

/** Makes the policy optimal in the states that lead to (0, 0), and evaluates it. Returns the steps taken. */
export function optimiseWindDown(chain: Chain): number {
  const { scenario, rows, columns, choice, values, scratch } = chain;
  const times = clearingTimes(scenario, rows, chain.discount);
  const ends = !isEndless(times[1] * scenario.serviceRate);
  choice.fill(0);
  for (let customers = 1; customers < rows; customers++) choice[customers * columns] = chain.slowestProducing;
  let steps = 0;
  const improvesWith = (writeRate: () => void): boolean => {
    // With the line held running at (0, 0), an evaluation moves the anchor to where the time is spent meanwhile.
    choice[0] = chain.modes.length - 1;
    chain.evaluate();
    choice[0] = 0;
    const anchor = chain.anchor.customers * columns + chain.anchor.stock;
    chain.factorAtAnchor(chain.stateCosts[0] + chain.modes[0].runningCost);
    values[0] = 0;
    writeRate();
    chain.sumUntilAnchor(values, scratch);
    const price = -values[anchor] / scratch[anchor];
    for (let state = 0; state < values.length; state++) values[state] += price * scratch[state];
    return ++steps < MOST_WIND_DOWN_STEPS && chain.improve(steps * TIE) > 0;
  };
  const byQueue = (): void => writeClearingRate(chain, times);
  const level = (): void => {
    scratch.fill(-chain.discount)[0] = -chain.endingRate;
  };
  while (improvesWith(byQueue) || (ends && improvesWith(level)));
  choice[0] = 0;
  chain.anchor = { customers: 0, stock: 0 };
  chain.evaluate();
  return steps;
}

/** Writes (Q − α)t to `scratch`. */
function writeClearingRate({ scenario, rows, columns, discount, scratch }: Chain, times: Float64Array): void {
  scratch.fill(-1).fill(scenario.arrivalRate * times[1], 0, columns);
  for (let customers = 0; customers < rows; customers++) scratch[customers * columns] = -discount * times[customers];
}
