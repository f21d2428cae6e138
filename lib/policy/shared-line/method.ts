// Items that take turns on a line, or one item on a line that makes lots.
import type { LotLine } from '../../supply/supply.js';
import type { Method } from '../method.js';
import { productOf } from './model/line.js';
import { Planner } from './planner.js';
import { linePolicy } from './policy.js';

export const SHARED_LINE: Method<LotLine> = {
  plan: (members) => new Planner(members.map(productOf)).plan(),
  price: (members, levels) => new Planner(members.map(productOf)).price(levels),
  policy: (members, rules) => linePolicy(members.map(productOf), rules),
};
