// How to sort a plant's cells into levels, so that no move rises by more than one. The work of an exact evaluation grows
// with the square of the states through which a level is entered, so the levels lie along the narrowest cut of the grid.
//
// Every loop of the chain holds an order, a service and a new item. A cut that only one of them crosses upwards is
// entered with that time fresh, which spares its phases. One that two cross can run steeper, and meets half the cells.

/** A cell's height is perCustomer × n + perItem × i, and a level is `step` heights. */
export interface Cut {
  perCustomer: number;
  perItem: number;
  step: number;
  /** The share of a level's states whose rows are full: all but those that can only fall within it. */
  fullShare: number;
  /** The one time whose end leads up, if it is only one. */
  crossedBy?: 'orders' | 'service' | 'production';
}

export const NET_STOCK: Cut = { perCustomer: -1, perItem: 1, step: 1, fullShare: 1, crossedBy: 'production' };

export const CUTS: Cut[] = [
  { perCustomer: -2, perItem: 1, step: 3, fullShare: 2 / 3 },
  { perCustomer: 1, perItem: -2, step: 3, fullShare: 2 / 3 },
  NET_STOCK,
  { perCustomer: 1, perItem: -1, step: 1, fullShare: 1, crossedBy: 'orders' },
  { perCustomer: -1, perItem: 0, step: 1, fullShare: 1, crossedBy: 'service' },
  { perCustomer: 0, perItem: -1, step: 1, fullShare: 1, crossedBy: 'service' },
];

/** The most cells that lie on one line of a cut. */
export function cellsOnCut({ perCustomer, perItem }: Cut, rows: number, columns: number): number {
  return Math.ceil(Math.min(rows / Math.abs(perItem), columns / Math.abs(perCustomer)));
}
