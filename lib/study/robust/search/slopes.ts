// What a small change to a rule does to its cost, to first order. If a state's mode changes, the cost changes by the time
// spent there times the change in r + Qu, with the rule's own values u. Only the time is not exact, since it moves too.
// So one pricing says for every level at once whether to raise or lower it.

import { modesOf, type Scenario } from '../../../queue/model/scenario.js';
import type { Evaluation } from '../../../queue/solver/result.js';
import type { Levels, RuleSpace } from './rule-space.js';

/** For each layer and block of rows in turn: the change in cost if its levels rise by one, and if they fall by one. */
export type Slopes = Float32Array;

/** For a space that `hasSlopes`, and a scenario with a long run. */
export function slopesOf(
  { rows, blocks, running }: RuleSpace,
  levels: Levels,
  scenario: Scenario,
  { grid, values, distribution }: Evaluation,
): Slopes {
  const modes = modesOf(scenario);
  const columns = grid.maxStock + 1;
  const slopes = new Float32Array(2 * running.length * blocks.length);
  for (const [layer, mode] of running.entries()) {
    const [slow, fast] = [modes[running[layer - 1] ?? 0], modes[mode]];
    const speedingUp = (customers: number, stock: number): number => {
      if (stock < 0 || stock >= grid.maxStock) return 0;
      const state = customers * columns + stock;
      const item = scenario.unitCost + (stock > scenario.overstockLevel ? scenario.overstockCost : 0);
      const change = (fast.rate - slow.rate) * (item + values[state + 1] - values[state]);
      return (distribution?.[state] ?? 0) * (change + fast.runningCost - slow.runningCost);
    };
    for (let customers = 0, block = 0; customers <= grid.maxCustomers; customers++) {
      if (customers === blocks[block + 1]) block++;
      const level = levels[layer * rows + Math.min(customers, rows - 1)];
      const at = 2 * (layer * blocks.length + block);
      slopes[at] += speedingUp(customers, level);
      slopes[at + 1] -= speedingUp(customers, level - 1);
    }
  }
  return slopes;
}

/** The sums of some scenarios' slopes, and of their sizes. */
export class Outlook {
  readonly #space: RuleSpace;
  readonly #sums: Float64Array;
  readonly #sizes: Float64Array;

  constructor(space: RuleSpace, all: Slopes[]) {
    this.#space = space;
    this.#sums = new Float64Array(all[0].length);
    this.#sizes = new Float64Array(all[0].length);
    for (const slopes of all) {
      for (let at = 0; at < slopes.length; at++) {
        this.#sums[at] += slopes[at];
        this.#sizes[at] += Math.abs(slopes[at]);
      }
    }
  }

  /** Each block of levels moved by one, wherever that promises to gain this much: a step of policy improvement. */
  improved(levels: Levels, leastGain: number): Levels {
    return levels.map((level, at) => {
      const [up, down] = this.#sums.subarray(this.#placeOf(at));
      return Math.min(up, down) > -leastGain ? level : level + (up < down ? 1 : -1);
    });
  }

  /** Whether a change could gain this much, if the slopes were wrong by a share `doubt` of their size. */
  mayGain(from: Levels, to: Levels, leastGain: number, doubt: number): boolean {
    const { rows, blocks } = this.#space;
    let change = 0;
    for (let at = 0; at < from.length; at++) {
      if (to[at] === from[at]) continue;
      const place = this.#placeOf(at) + Number(to[at] < from[at]);
      const block = (place >> 1) % blocks.length;
      const share = Math.abs(to[at] - from[at]) / ((blocks[block + 1] ?? rows) - blocks[block]);
      change += share * (this.#sums[place] - doubt * this.#sizes[place]);
    }
    return change < -leastGain;
  }

  #placeOf(at: number): number {
    const { rows, blocks } = this.#space;
    return 2 * (Math.floor(at / rows) * blocks.length + blocks.findLastIndex((first) => first <= at % rows));
  }
}
