import {
  type Certificate,
  certifyAsItIs,
  type GridSolution,
  isComfortable,
  ROUNDINGS,
} from '../../iteration/certificate.js';
import type { PlantChain } from '../chain/plant-chain.js';
import { certifyPlant } from './certificate.js';
import { iteratePlant } from './policy-iteration.js';
import { optimisePlantWindDown, plantWindsDownSlowly } from './wind-down.js';

/** Certifies the cost of the chain's policy. */
export function priceAsItIs(chain: PlantChain, isEvaluated = false): GridSolution {
  if (!isEvaluated) chain.evaluate();
  return certifyAsItIs(chain, chain.plant.scenario, () => certified(chain, true));
}

/** Makes the chain's policy the best of those that see the phases. */
export function optimiseInView(chain: PlantChain, onEvaluated?: () => void): GridSolution {
  let iterations = iteratePlant(chain, onEvaluated);
  if (plantWindsDownSlowly(chain)) iterations += optimisePlantWindDown(chain);
  let certificate = certified(chain, false);
  if (!isComfortable(chain.cost, chain.plant.scenario, certificate)) {
    iterations += iteratePlant(chain, undefined, { refine: true });
    certificate = certified(chain, false);
  }
  return { iterations, certificate };
}

/** A line that rests at (0, 0), where it begins, costs just what that state does, whatever it would do elsewhere. */
function certified(chain: PlantChain, ownPolicy: boolean): Certificate {
  const { plant } = chain;
  if (!chain.stopsForGood) return certifyPlant(chain, ownPolicy);
  const cost =
    plant.scenario.arrivalRate * plant.orderCost(plant.positionOf(plant.origin)) +
    plant.runningCosts[chain.actions[plant.origin]];
  if (plant.discount === 0 && (ownPolicy || plant.terms.hold === 'resting')) {
    return { lower: cost, upper: cost, rounding: 1e-12 * cost };
  }
  const certificate = certifyPlant(chain, ownPolicy);
  // With phases, a discount weighs the first orders unevenly.
  if (plant.discount > 0 && plant.phases.length === 1) {
    certificate.upper = Math.min(certificate.upper, (cost * (1 + ROUNDINGS)) / plant.discount);
  }
  return certificate;
}
