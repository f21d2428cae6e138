// The certificate of any plant. For any u and any policy,
//
//   c = Σ (share of time) × (r + Qu − αu)  +  Σ (rate of visits) × (lump + mean u after − u),
//
// the second sum over the states that take no time. Those are visited at no more than a few times the total rate, so
// the least and the greatest terms bound c.
import { type Certificate, certificateFrom } from '../../iteration/certificate.js';
import type { PlantChain } from '../chain/plant-chain.js';

/** After a move come at most a rest and a start. Twice that leaves room for the rounding of their lumps. */
const MOST_INSTANTS = 4;

/** Bounds on the optimal cost with the phases in view or, with `ownPolicy`, on the cost of the chain's policy. */
export function certifyPlant(chain: PlantChain, ownPolicy = false): Certificate {
  const { plant, values } = chain;
  const { discount, setupCost } = plant;
  const residuals = chain.residuals(ownPolicy);
  if (!residuals) return { lower: 0, upper: Number.POSITIVE_INFINITY, rounding: 0 };
  const [least, greatest, leastLump, greatestLump, largest] = residuals;
  const visits = MOST_INSTANTS * (plant.totalRate + discount);
  const range = { lower: least + visits * leastLump, upper: greatest + visits * greatestLump };
  return certificateFrom(range, visits * (largest + setupCost), values[plant.origin], discount);
}
