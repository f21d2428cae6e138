import type { Item } from '../supply/item.js';

/** What happened to one item in a replay. Quantities are in items. */
export interface Accounts {
  days: number;
  demand: number;
  /** What did not find stock, whether it was then lost or owed. */
  short: number;
  lost: number;
  /** The orders that found too little. */
  stockouts: number;
  /** Items in stock, and items owed, times working days. */
  held: number;
  owed: number;
  /** Runs begun, or orders placed. */
  setups: number;
  /** The running costs of a line's modes, and its overstock costs. */
  lineCost: number;
}

export function emptyAccounts(): Accounts {
  return { days: 0, demand: 0, short: 0, lost: 0, stockouts: 0, held: 0, owed: 0, setups: 0, lineCost: 0 };
}

export function addAccounts(sum: Accounts, more: Accounts): void {
  for (const key of Object.keys(sum) as (keyof Accounts)[]) sum[key] += more[key];
}

/** An item is paid for when it is supplied, so that a policy gains nothing by running its stock down. */
export function costOf(item: Item, { demand, lost, held, owed, setups, lineCost }: Accounts): number {
  const stock = item.holdingCost * held + item.waitingCost * owed;
  return stock + item.setupCost * setups + item.lostSaleCost * lost + item.unitCost * (demand - lost) + lineCost;
}

/** The path of an item's stock, in steps. It runs straight from each point to the next. */
export interface Trace {
  time: number[];
  /** Net of what is owed. */
  stock: number[];
  stockouts: { time: number; ordered: number; short: number }[];
}
