import type { PlantTraits } from '../../../lib/queue/wording/rule.js';
import { ruleLines } from '../../../lib/queue/wording/rule-lines.js';
import type { Picture } from '../picture.js';
import { levelMap } from './level-map.js';
import type { PolicyTable } from './policy-cells.js';
import { queueMap } from './queue-map.js';

/** A policy as a picture: along the net stock where orders ship from stock, and else by queue and stock. */
export function policyMap(policy: PolicyTable, plant?: PlantTraits): Picture {
  const rule = ruleLines(policy, plant && { shipFromStock: Boolean(plant.shipFromStock) });
  return { title: 'Policy map', ...(rule.byNetStock ? levelMap : queueMap)(rule, policy.shares) };
}
