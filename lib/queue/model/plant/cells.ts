// What holds in each cell (n, i), whatever the phases: what an order does there, and what the cell costs.
import { cellOf, shapeOf } from '../policy.js';
import type { Scenario } from '../scenario.js';
import { type Layout, positionOf } from './layout.js';

/** Tables by position. The amounts are means over one order, in items. */
export interface Cells {
  count: number;
  customers: Int32Array;
  stock: Int32Array;
  /** Where the cell lies in a policy's tables. */
  inPolicy: Int32Array;
  /** What finds stock, and what does not. */
  filled: Float64Array;
  short: Float64Array;
  /** Of what does not: what waits, what is lost, and what would wait but for an artificial edge. */
  waits: Float64Array;
  lost: Float64Array;
  overflow: Float64Array;
  /** Holding and waiting, per unit time. */
  carryingCosts: Float64Array;
  /** What the next item costs to make. */
  itemCosts: Float64Array;
}

export function cellsOf(scenario: Scenario, layout: Layout): Cells {
  const { shipFromStock, backorders, holdingCost, waitingCost, stockoutWaitCost } = scenario;
  const { maxCustomers, maxStock } = layout.grid;
  const count = layout.cells;
  const wholes = new Int32Array(3 * count);
  const numbers = new Float64Array(7 * count);
  const [customers, stock, inPolicy] = [0, 1, 2].map((at) => wholes.subarray(at * count, (at + 1) * count));
  const [filled, short, waits, lost, overflow, carryingCosts, itemCosts] = [0, 1, 2, 3, 4, 5, 6].map((at) =>
    numbers.subarray(at * count, (at + 1) * count),
  );
  const shape = shapeOf(scenario, layout.grid);
  const beyondEdge = scenario.maxCustomers === undefined ? overflow : lost;
  for (let queue = 0; queue <= maxCustomers; queue++) {
    for (let items = 0; items <= (shipFromStock && queue > 0 ? 0 : maxStock); items++) {
      const at = positionOf(layout, queue, items);
      customers[at] = queue;
      stock[at] = items;
      inPolicy[at] = cellOf(shape, queue, items);
      carryingCosts[at] = holdingCost * items + (waitingCost + (items === 0 ? stockoutWaitCost : 0)) * queue;
      itemCosts[at] = scenario.unitCost + (items > scenario.overstockLevel ? scenario.overstockCost : 0);
      if (shipFromStock) {
        for (const { size, share } of layout.sizes) {
          const missing = Math.max(0, size - items);
          const owed = backorders ? Math.min(missing, maxCustomers - queue) : 0;
          filled[at] += share * (size - missing);
          short[at] += share * missing;
          waits[at] += share * owed;
          (backorders ? beyondEdge : lost)[at] += share * (missing - owed);
        }
        continue;
      }
      if (items === 0 && !backorders) lost[at] = 1;
      else if (queue === maxCustomers) beyondEdge[at] = 1;
      else if (items === 0) waits[at] = 1;
      filled[at] = items > 0 && lost[at] === 0 ? 1 : 0;
      short[at] = 1 - filled[at];
    }
  }
  return { count, customers, stock, inPolicy, filled, short, waits, lost, overflow, carryingCosts, itemCosts };
}
