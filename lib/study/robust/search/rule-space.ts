// The rules that a search can reach. Each is a list of stock levels: below its level the line uses a mode or a faster one,
// and with set-ups a resting line starts below one more. With a service step there are levels for each length of queue.
// With shipFromStock there is one of each, in net stock.

import { lowestStock } from '../../../queue/analysis/policy/min-max.js';
import { carriedTo, onShape } from '../../../queue/model/policy/carry.js';
import { firstDifference } from '../../../queue/model/policy/comparison.js';
import { encodePolicy } from '../../../queue/model/policy/encoding.js';
import {
  cellCount,
  cellOf,
  choiceAt,
  type Policy,
  type PolicyTables,
  rowLength,
  type Shape,
  startsAt,
  steadyRateOf,
  tablesOf,
} from '../../../queue/model/policy.js';
import {
  discountOf,
  hasExponentialTimes,
  hasSetups,
  type Mode,
  modesOf,
  type Scenario,
} from '../../../queue/model/scenario.js';
import { usualPrice } from '../../../queue/solver/general/fill-target.js';
import { guessGrid, guessLevels, guessPolicy } from '../../../queue/solver/general/grid/first-guess.js';
import type { Member } from '../types.js';

/** Of more modes than this, a rule may use only those that some scenario's own rule does. */
const MOST_FREE_MODES = 8;
/** Longer queues than this are rare, and share their blocks. */
const SINGLE_ROWS = 12;

/** `levels[layer * rows + n]`. The layers are the modes, slowest first, and then the start. They need not be whole. */
export type Levels = readonly number[];

export interface Rule {
  /** The same for rules that act alike. */
  key: string;
  policy: Policy;
  levels: Levels;
  /** Set for a policy that levels cannot describe. It has the nearest ones. */
  isIrregular?: true;
}

export class RuleSpace {
  readonly rows: number;
  readonly layers: number;
  /** The mode of each layer but the start. */
  readonly running: number[];
  /** The first row of each block of rows that a search moves together. */
  readonly blocks = [0];
  /** Whether a pricing's values say what a change would do. They do not where a set-up, a phase or a discount hides a part. */
  readonly hasSlopes: boolean;
  readonly #reference: Scenario;
  readonly #modes: Mode[];
  readonly #hasStart: boolean;
  readonly #mayOverlap: boolean;
  readonly #floor: number;
  readonly #cap: number;
  /** Where the line must run with orders waiting and no stock. */
  readonly #mustServe: boolean;
  /** The grid on which answers are shown. */
  readonly #shape: Shape;
  readonly #own = new Map<Member, Levels>();

  /** Rules are in the modes of `reference`, and wide enough for each of `members`. */
  constructor(reference: Scenario, members: Member[]) {
    const most = (figure: (member: Member) => number): number =>
      members.reduce((greatest, member) => Math.max(greatest, figure(member)), 0);
    this.#reference = reference;
    this.#modes = modesOf(reference);
    this.running = runningModes(reference, members);
    this.#hasStart = members.some(({ policy }) => policy.starts);
    this.#mayOverlap = members.some(({ scenario }) => scenario.setupTime);
    this.#floor = reference.shipFromStock ? 0 - most(({ scenario }) => -lowestStock(scenario)) : 0;
    this.#cap = most(({ scenario }) => scenario.maxStock ?? Number.POSITIVE_INFINITY);
    this.#mustServe = this.#modes[0].rate === 0 && !reference.backorders;
    const size = { rows: most(({ policy }) => policy.rows), columns: most(({ policy }) => policy.columns) };
    this.#shape = reference.shipFromStock ? { ...size, owing: true } : size;
    this.rows = reference.shipFromStock ? 1 : size.rows;
    this.layers = this.running.length + Number(this.#hasStart);
    for (let row = 1; row < this.rows; row = row < SINGLE_ROWS ? row + 1 : Math.ceil(1.5 * row)) this.blocks.push(row);
    const isPlain = (scenario: Scenario): boolean =>
      hasExponentialTimes(scenario) &&
      !scenario.shipFromStock &&
      !hasSetups(scenario) &&
      discountOf(scenario) === 0 &&
      scenario.minFillRate === undefined &&
      modesOf(scenario).length === this.#modes.length;
    this.hasSlopes = this.layers > 0 && members.every(({ scenario }) => isPlain(scenario));
  }

  /** The rule at the nearest whole levels that can occur. */
  ruleAt(wanted: Levels): Rule {
    const { rows } = this;
    const levels = wanted.map((level, at) => {
      const serves = this.#mustServe && at % rows > 0 && (at < rows || at >= this.running.length * rows);
      return Math.max(serves ? 1 : this.#floor, Math.min(this.#cap, Math.round(level))) + 0;
    });
    const start = this.running.length * rows;
    for (let at = start - rows - 1; at >= 0; at--) levels[at] = Math.max(levels[at], levels[at + rows]);
    if (!this.#mayOverlap) {
      for (let at = start; at < levels.length; at++) levels[at] = Math.min(levels[at], levels[at - start]);
    }
    return { key: levels.join(), levels, policy: this.#policyAt(levels) };
  }

  /** Some scenario's own policy as a rule for all. */
  ruleOf(own: Policy): Rule {
    const policy = carriedTo(own, this.#reference);
    const stepped = this.ruleAt(this.#levelsIn(policy));
    if (!firstDifference(policy, stepped.policy, Math.max(policy.rows, stepped.policy.rows))) return stepped;
    return { key: JSON.stringify(encodePolicy(policy)), policy, levels: stepped.levels, isIrregular: true };
  }

  levelsOf(member: Member): Levels {
    const levels = this.#own.get(member) ?? this.#levelsIn(carriedTo(switchingRuleOf(member), this.#reference));
    this.#own.set(member, levels);
    return levels;
  }

  /**
   * The mean of some scenarios' own levels. A scenario has no advice for queues that it hardly sees, so each row rises
   * from the last by the mean step of those that do have it.
   */
  meanLevels(members: Member[]): Levels {
    const { rows } = this;
    const steps = new Array<number>(this.layers * rows).fill(0);
    const counts = new Array<number>(rows).fill(0);
    for (const member of members) {
      const levels = this.levelsOf(member);
      for (let row = 0; row < Math.min(rows, member.policy.rows); row++) {
        counts[row]++;
        for (let at = row; at < steps.length; at += rows) steps[at] += levels[at] - (row > 0 ? levels[at - 1] : 0);
      }
    }
    for (let at = 0; at < steps.length; at++) {
      steps[at] = steps[at] / (counts[at % rows] || 1) + (at % rows > 0 ? steps[at - 1] : 0);
    }
    return steps;
  }

  /** As `solve` shows a policy, on a grid as large as that of any scenario. */
  tablesOf({ policy }: Rule): PolicyTables {
    const { rows, columns } = this.#shape;
    const shape = { ...this.#shape, rows: Math.max(rows, policy.rows), columns: Math.max(columns, policy.columns) };
    return tablesOf(onShape(policy, shape));
  }

  #levelsIn(policy: Policy): number[] {
    const layers = this.running.map(
      (mode) => (customers: number, stock: number) => choiceAt(policy, customers, stock) >= mode,
    );
    if (this.#hasStart) layers.push((customers, stock) => startsAt(policy, customers, stock));
    const levels: number[] = [];
    for (const isOn of layers) {
      for (let row = 0; row < this.rows; row++) {
        let level = policy.owing ? 1 - policy.rows : 0;
        while (level < policy.columns && (level < 0 ? isOn(-level, 0) : isOn(row, level))) level++;
        levels.push(level);
      }
    }
    return levels;
  }

  #policyAt(levels: Levels): Policy {
    const { rows } = this;
    const running = this.running;
    const columns = levels.reduce((most, level) => Math.max(most, level), 0) + 1;
    const owed = this.#floor < 0 ? Math.max(1, ...levels.map((level) => 1 - level)) : 0;
    const lastChange = levels.reduce(
      (last, level, at) => (level === levels[at - 1] ? last : Math.max(last, at % rows)),
      0,
    );
    const shape: Shape = this.#shape.owing
      ? { rows: owed + 1, columns, owing: true }
      : { rows: lastChange + 1, columns };
    const choice = new Uint16Array(cellCount(shape));
    const starts = this.#hasStart ? new Uint8Array(choice.length) : undefined;
    for (let customers = 0; customers < shape.rows; customers++) {
      const first = cellOf(shape, customers, 0);
      const endOf = (layer: number): number => {
        const below = shape.owing ? levels[layer] + customers : levels[layer * rows + customers];
        return first + Math.max(0, Math.min(below, rowLength(shape, customers)));
      };
      for (const [layer, mode] of running.entries()) choice.fill(mode, first, endOf(layer));
      starts?.fill(1, first, endOf(running.length));
    }
    return { ...shape, modes: this.#modes, choice, ...(starts && { starts }) };
  }
}

/** A steady rule's levels say nothing of where to start and stop at the full rate, so the solver's first guess stands in. */
function switchingRuleOf({ policy, scenario }: Member): Policy {
  if (!steadyRateOf(policy)) return policy;
  const levels = guessLevels(scenario, scenario.minFillRate === undefined ? 0 : usualPrice(scenario));
  return guessPolicy(scenario, levels, guessGrid(scenario, levels));
}

/** The cheapest mode at each rate above the lowest. */
function runningModes(reference: Scenario, members: Member[]): number[] {
  if (!reference.modes) return [1];
  const modes = modesOf(reference);
  const faster = modes.flatMap(({ rate }, at) => (at > 0 && rate > modes[at - 1].rate ? at : []));
  if (faster.length <= MOST_FREE_MODES) return faster;
  const used = new Set(faster.slice(-1));
  for (const { policy } of members) for (const mode of carriedTo(policy, reference).choice) used.add(mode);
  return faster.filter((mode) => used.has(mode));
}
