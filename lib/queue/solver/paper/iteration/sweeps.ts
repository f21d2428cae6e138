// Sweeps of the optimality equation propose a policy at a small part of the cost of evaluating one. From a closed-form
// guess at the values they mostly reach the optimal policy, so that one exact evaluation is all that a solve takes.
// Nothing rests on them: policy iteration goes on until an exact evaluation finds nothing to improve.

import { drawRate } from '../../../model/stability.js';
import { SWEEP_TIE } from '../../iteration/policy-iteration.js';
import type { Chain } from '../chain/chain.js';
import { drawPerOrder, meanQueue } from '../grid/first-guess.js';
import type { Trail } from './trail.js';

/** A line that serves less of its demand than this lingers at no stock, where sweeps cannot find the cost. */
const LEAST_SERVED = 0.2;
/** Single precision will not do for rates that are further apart than this. */
const WIDEST_SPAN = 1000;
/** The share of the largest stable step that is taken, in correcting the cost and in over-relaxing. */
const STEERING = 0.7;
const OVERSHOOT = { usual: 0.9, far: 0.72 };
/** Short waves grow for a while as the drift carries them, so a drift that carries them far calls for a smaller step. */
const FAR = 35;
/** Sweeps end once the policy has stood for this share of those in which news crosses the grid. */
const PATIENCE = { fromGuess: 0.3, fromEvaluation: 0.12, onTrail: 0.05 };
const LEAST_PATIENCE = 6;
/** The most time that they may take, in evaluations. Where news would need far longer to cross, they only smooth. */
const EFFORT = { fromGuess: 1.5, fromEvaluation: 0.5, smoothing: 0.15 };
const LONGEST_CROSSING = 10;

/** Replaces the chain's policy, which ignores the queue, by a better guess. */
export function sweepFromGuess(chain: Chain, trail?: Trail): void {
  const { scenario, kernel, free, modes, anchor, columns, results } = chain;
  if (!canSweep(chain)) return;
  const overshoot = overshootOf(chain);
  const crossing = crossingSweeps(chain);
  const most = mostSweeps(chain, EFFORT.fromGuess, crossing);
  const draw = drawRate(scenario);
  const watched = anchor.customers * columns + anchor.stock;
  const predicted = trail?.predict(chain);
  if (predicted !== undefined) {
    kernel.sweep(predicted, most, PATIENCE.onTrail * crossing, free, overshoot, STEERING * draw, watched);
    chain.improve(SWEEP_TIE);
    return;
  }
  const slope = drawPerOrder(scenario, modes[modes.length - 1].rate);
  const { waitingCost, stockoutWaitCost } = scenario;
  kernel.guessValues(draw, meanQueue(scenario), slope, waitingCost, stockoutWaitCost, free, results.byteOffset);
  const constant = results[0];
  const throughput = results[1];
  if (!(constant > 0 && throughput > LEAST_SERVED * draw)) return;
  // Over-relaxing by x makes slow changes 1/(1 − 2x) times as fast where the line runs, which is about half the way.
  const patience = LEAST_PATIENCE + PATIENCE.fromGuess * (1 - overshoot) * crossing;
  kernel.sweep(constant, most, patience, free, overshoot, STEERING * throughput, watched);
  chain.improve(SWEEP_TIE);
}

/** Lowers the evaluated policy's values, keeping r + Qu − αu ≤ c so that the cost cannot rise, and improves on them. */
export function sweepFromEvaluation(chain: Chain): void {
  if (!canSweep(chain) || chain.constant <= 0) return;
  const crossing = crossingSweeps(chain);
  const most = mostSweeps(chain, EFFORT.fromEvaluation, crossing);
  chain.kernel.sweep(chain.constant, most, PATIENCE.fromEvaluation * crossing, chain.free, 0, 0, 0);
  chain.improve(SWEEP_TIE);
}

function canSweep({ scenario, totalRate, hasRoomToSweep }: Chain): boolean {
  return hasRoomToSweep && totalRate < WIDEST_SPAN * Math.min(scenario.arrivalRate, scenario.serviceRate);
}

function mostSweeps({ rows, columns, modes }: Chain, effort: number, crossing: number): number {
  const perEvaluation = (40 + 0.35 * Math.min(rows, columns) ** 2) / (modes.length - 1 || 1);
  return perEvaluation * (crossing > LONGEST_CROSSING * perEvaluation ? EFFORT.smoothing : effort);
}

/** About how many sweeps it takes news to cross the grid. The queue and the stock each drift, or else diffuse. */
function crossingSweeps({ scenario, rows, columns, modes, discount }: Chain): number {
  const draw = drawRate(scenario);
  const timeFor = (levels: number, netRate: number): number => levels / (Math.abs(netRate) + draw / levels);
  const time = timeFor(rows, scenario.serviceRate - scenario.arrivalRate) + timeFor(columns, draw - modes[0].rate);
  return Math.min(draw / (1 / time + discount), rows * columns);
}

/**
 * A sweep may step 1 + x times as far where the line runs at full rate. Long waves then die out if L·x ≤ (1 − 2x)², where
 * L = Σ 1/p − 9 over the chances p of the three moves: the more alike those are, the larger x can be.
 */
function overshootOf({ scenario, modes, rows }: Chain): number {
  const { arrivalRate, serviceRate } = scenario;
  const { rate } = modes[modes.length - 1];
  const lean = Math.abs((arrivalRate + serviceRate + rate) * (1 / arrivalRate + 1 / serviceRate + 1 / rate) - 9);
  const share = rows * lean > FAR ? OVERSHOOT.far : OVERSHOOT.usual;
  return (2 * share) / (4 + lean + Math.sqrt(lean * (8 + lean)));
}
