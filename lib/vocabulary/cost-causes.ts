/** What a cost is made of, with the name that people read. */
export const COST_CAUSES = {
  production: 'Making items',
  holding: 'Holding stock',
  waiting: 'Orders waiting',
  lostSales: 'Lost sales',
  stockoutWait: 'Waiting while out of stock',
  overstock: 'Overstock',
  running: 'Running the line',
  setups: 'Set-ups',
} as const;

/** Cost by cause. The parts add up to the cost. */
export type CostBreakdown = Record<keyof typeof COST_CAUSES, number>;
