// Nobody can see a phase, so a rule takes one action in all the states of a group: one cell, with the line resting or
// running. That is no longer a plain decision process, and its best rule is searched for.
//
// An action is scored by what it costs over u to keep to it until the chain leaves the group, averaged over the phases
// in which the chain enters. That is the first-order change in the cost. A step is kept only if the cost does not rise.
// A change also shifts those phases, so where the average is near 0 beside its terms, the change is tried for itself.
import { JUMP } from '../chain/plant.js';
import type { PlantChain } from '../chain/plant-chain.js';

const MOST_EVALUATIONS = 60;
/** A change is a close call if it is scored as a loss of less than this share of the mean size of its terms. */
const CLOSE_CALL = 0.12;
/** Where the trials are few or quick, wider calls are tried too. */
const WIDE_CALL = 0.6;
const FEW_STATES = 2000;
/** Costs that differ by this share are the same but for rounding. */
const SAME = 1e-13;
const TIE = 1e-12;
/** A group that is entered less often is scored as if a planner came upon it at any moment. */
const LEAST_FLOW = 1e-70;

interface Change {
  /** The group's first state. */
  group: number;
  action: number;
  /** Per unit time, to first order. Below 0 for a close call. */
  gain: number;
  /** The most that a close call could gain. */
  doubt: number;
}

/** Replaces the evaluated optimum with the phases in view by the best rule found, and returns the number of evaluations. */
export function findVisibleRule(chain: PlantChain, onEvaluated?: (cost: number) => void): number {
  const { discount, scenario } = chain.plant;
  apply(chain, changesOf(chain).filter(isGain));
  chain.evaluate();
  onEvaluated?.(chain.cost);
  let evaluations = 1;
  const refused = new Set<string>();
  const nameOf = ({ group, action }: Change): string => `${group} ${action}`;
  for (let isLast = false; !isLast && evaluations < MOST_EVALUATIONS; ) {
    const { cost } = chain;
    const takeBack = chain.remember();
    const negligible = scenario.tolerance * cost * (discount || 1);
    const matters = (changes: Change[]): boolean => changes.reduce((sum, { gain }) => sum + gain, 0) > negligible;
    const isKept = (changes: Change[], ceiling: number): boolean => {
      if (evaluations === MOST_EVALUATIONS) return false;
      apply(chain, changes);
      chain.evaluate();
      evaluations++;
      if (chain.cost <= ceiling && isProper(chain)) return true;
      takeBack();
      if (changes.length === 1) refused.add(nameOf(changes[0]));
      return false;
    };
    const changes = changesOf(chain).filter((change) => !refused.has(nameOf(change)));
    const gains = changes.filter(isGain).sort((a, b) => b.gain - a.gain);
    const closeCalls = changes.filter(({ doubt }) => doubt > negligible).sort((a, b) => b.doubt - a.doubt);
    let hasMoved = false;
    for (let count = gains.length; !hasMoved && matters(gains) && evaluations < MOST_EVALUATIONS; ) {
      hasMoved = isKept(gains.slice(0, count), cost * (1 + SAME));
      if (count === 1) gains.shift();
      count = count === 1 ? gains.length : Math.ceil(Math.min(count / 2, Math.sqrt(count)));
    }
    hasMoved ||= closeCalls.some((change) => isKept([change], cost * (1 - SAME)));
    // What is left concerns states that the chain hardly visits. It gets one try.
    isLast = !hasMoved;
    if (isLast && gains.length > 0) hasMoved = isKept(gains, cost * (1 + SAME));
    if (hasMoved) onEvaluated?.(chain.cost);
  }
  return evaluations;
}

function isGain({ gain }: Change): boolean {
  return gain >= 0;
}

/** Whether every state leads to the anchor, and not only by the trace that the evaluator adds. */
function isProper({ times, plant }: PlantChain): boolean {
  return plant.terms.hold !== 'resting' || times.every((time) => time * plant.totalRate < 1e60);
}

function apply(chain: PlantChain, changes: Change[]): void {
  const { plant, actions } = chain;
  const { layout } = plant;
  for (const { group, action } of changes) chain.act(group, action);
  if (!layout.remembers || layout.setup) return;
  // Without a set-up time, a start that ends in a rest would begin again in the same instant.
  for (const { group } of changes) {
    const resting = plant.positionOf(group) * plant.perCell;
    if (actions[resting] === JUMP && actions[resting + layout.phases] === JUMP) chain.act(resting, 0);
  }
}

/** The best action of each group that has several now, or whose one action another beats or nearly beats. */
function changesOf(chain: PlantChain): Change[] {
  const { plant, actions, values, times, constant, spareActions: wanted } = chain;
  const { groups, layout } = plant;
  const usual = plant.phases.map(({ order, service, production }) =>
    service + production === 0 ? layout.orders.shares[order] : 0,
  );
  chain.kernel.findWanted(wanted.byteOffset, constant, TIE);
  const close = plant.scenario.shipFromStock || layout.states <= FEW_STATES ? WIDE_CALL : CLOSE_CALL;
  let inflows: Float64Array | undefined;
  const changes: Change[] = [];
  for (let at = 0; at < groups.length; at++) {
    const group = groups[at];
    const current = actions[group];
    let slowest = current;
    let fastest = current;
    let mixed = false;
    for (let state = group; state < group + layout.phases; state++) {
      mixed ||= actions[state] !== current;
      slowest = Math.min(slowest, wanted[state]);
      fastest = Math.max(fastest, wanted[state]);
    }
    if (slowest === fastest && !mixed) continue;
    const noise = TIE * (Math.abs(values[group]) + Math.abs(constant) * times[group] + plant.setupCost);
    // A mode between those that the phases want can be best on average.
    const rivals = slowest === JUMP ? [JUMP] : [];
    const lowest = slowest === JUMP && !plant.isResting(group) ? plant.slowestRunning : Math.max(0, slowest);
    for (let mode = lowest; mode <= fastest; mode++) rivals.push(mode);
    inflows ??= inflowsOf(chain);
    let flow = 0;
    for (let phase = 0; phase < layout.phases; phase++) flow += inflows[group + phase];
    let [action, score, terms] = [current, Number.POSITIVE_INFINITY, 0];
    for (const rival of rivals) {
      if (rival === current && !mixed) continue;
      const excess = chain.excessIn(group, rival);
      let [mean, meanSize] = [0, 0];
      for (let phase = 0; phase < layout.phases; phase++) {
        const weight = flow > LEAST_FLOW ? inflows[group + phase] / flow : usual[phase];
        mean += weight * excess[phase];
        meanSize += weight * Math.abs(excess[phase]);
      }
      if (mean < score) [action, score, terms] = [rival, mean, meanSize];
    }
    if (mixed || score < -noise) changes.push({ group, action, gain: Math.max(0, -score * flow), doubt: 0 });
    else if (score < close * terms) changes.push({ group, action, gain: -1, doubt: (close * terms - score) * flow });
  }
  return changes;
}

/** For each state, the rate at which the chain comes to it from outside its group. */
function inflowsOf(chain: PlantChain): Float64Array {
  chain.distribute();
  const inflows = chain.inflows((group) => group);
  inflows[chain.plant.origin] += chain.plant.discount;
  return inflows;
}
