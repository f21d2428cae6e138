// The certificate of any plant. For any u and any policy,
//
//   c = Σ (share of time) × (r + Qu − αu)  +  Σ (rate of visits) × (lump + mean u after − u),
//
// the second sum over the states that take no time. Those are visited at no more than a few times the total rate, so
// the least and the greatest terms bound c. It is worked out from the plant's moves alone, with no use of the factors.
import { FREE_AT, JUMP_AT, ROW_PARTS, WORK_AT } from '../../../model/plant/moves.js';
import { type Certificate, certificateFrom, ROUNDINGS } from '../../iteration/certificate.js';
import { cheapestMode } from '../../iteration/modes.js';
import { JUMP } from '../chain/plant.js';
import type { PlantChain } from '../chain/plant-chain.js';

/** After a move come at most: the draw of the time that ended, a rest, a start, and the draw of a set-up. */
const MOST_INSTANTS = 4;

/** Bounds on the optimal cost with the phases in view or, with `ownPolicy`, on the cost of the chain's policy. */
export function certifyPlant(chain: PlantChain, ownPolicy = false): Certificate {
  const { plant, values, actions } = chain;
  const { layout, speeds, runningCosts, discount, setupCost, cells } = plant;
  const { rows, targets, rates } = plant.moves;
  const decides = new Uint8Array(values.length);
  if (!ownPolicy) for (const state of plant.decisions) decides[state] = 1;
  let least = Number.POSITIVE_INFINITY;
  let greatest = Number.NEGATIVE_INFINITY;
  let leastLump = 0;
  let greatestLump = 0;
  let largest = 0;
  for (let position = 0, state = 0; position < cells.count; position++) {
    for (let line = 0; line < layout.lines; line++) {
      const resting = layout.remembers && line === 0;
      const leastMode = plant.leastModes[position];
      for (let phase = 0; phase < layout.phases; phase++, state++) {
        const row = ROW_PARTS * state;
        const value = values[state];
        const action = actions[state];
        const jumps = rows[row + JUMP_AT] < rows[row + WORK_AT];
        // A NaN fails every comparison, and must not pass for that.
        if (!Number.isFinite(value)) return { lower: 0, upper: Number.POSITIVE_INFINITY, rounding: 0 };
        if (Math.abs(value) > largest) largest = Math.abs(value);

        if (jumps && (action === JUMP || (decides[state] > 0 && (resting || leastMode === 0)))) {
          const step = values[targets[rows[row + JUMP_AT]]] - value;
          const lump = step + (resting ? setupCost : 0);
          const slack = ROUNDINGS * Math.abs(step);
          leastLump = Math.min(leastLump, lump - slack);
          if (action === JUMP) greatestLump = Math.max(greatestLump, lump + slack);
        }
        if (jumps && action === JUMP && (decides[state] === 0 || (resting && leastMode > 0))) continue;

        let sum = 0;
        let size = 0;
        for (let move = rows[row + FREE_AT], end = rows[row + ROW_PARTS]; move < end; move++) {
          const term = rates[move] * (values[targets[move]] - value);
          sum += term;
          size += Math.abs(term);
        }
        if (action === JUMP && !jumps) {
          leastLump = Math.min(leastLump, sum - ROUNDINGS * size);
          greatestLump = Math.max(greatestLump, sum + ROUNDINGS * size);
          continue;
        }
        const stateCost = plant.stateCost(position, phase);
        const marginal = plant.marginalCost(state, position, phase, values);
        const first = Math.max(leastMode, plant.slowestRunning);
        const best = decides[state] === 0 ? action : resting ? 0 : cheapestMode(speeds, runningCosts, marginal, first);
        const withoutLine = sum + stateCost - discount * value;
        const making = Math.abs(marginal) + 2 * plant.itemRates[phase] * cells.itemCosts[position];
        size += stateCost + Math.abs(discount * value);
        const lowest = withoutLine + speeds[best] * marginal + runningCosts[best];
        least = Math.min(least, lowest - ROUNDINGS * (size + speeds[best] * making + runningCosts[best]));
        if (action === JUMP) continue;
        const own = withoutLine + speeds[action] * marginal + runningCosts[action];
        greatest = Math.max(greatest, own + ROUNDINGS * (size + speeds[action] * making + runningCosts[action]));
      }
    }
  }
  const visits = MOST_INSTANTS * (plant.totalRate + discount);
  const range = { lower: least + visits * leastLump, upper: greatest + visits * greatestLump };
  return certificateFrom(range, visits * (largest + setupCost), values[plant.origin], discount);
}
