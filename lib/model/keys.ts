import { foldName } from './suggest.js';

/** What people call a scenario key. */
export interface KeyInfo {
  label: string;
  unit: string;
  /** The paper's symbol, then other ways to type it. */
  symbols: readonly string[];
  whole?: true;
}

const SPREAD = 'standard deviation over mean';

/** The scenario keys that hold one number. */
export const NUMERIC_KEYS = {
  arrivalRate: { label: 'Arrival rate', unit: 'orders per unit time', symbols: ['λ', 'lambda'] },
  serviceRate: { label: 'Service rate', unit: 'orders per unit time', symbols: ['μ', 'mu', 'µ'] },
  minRate: { label: 'Lowest production rate', unit: 'items per unit time', symbols: ['γ', 'gamma'] },
  maxRate: { label: 'Full production rate', unit: 'items per unit time', symbols: ['R'] },
  holdingCost: { label: 'Holding cost', unit: 'per item per unit time', symbols: ['h'] },
  waitingCost: { label: 'Waiting cost', unit: 'per order per unit time', symbols: ['c₁', 'c1'] },
  stockoutWaitCost: {
    label: 'Extra waiting cost when out of stock',
    unit: 'per order per unit time',
    symbols: ['c₃', 'c3'],
  },
  overstockCost: { label: 'Overstock cost', unit: 'per item made above the overstock level', symbols: ['c₂', 'c2'] },
  overstockLevel: { label: 'Overstock level', unit: 'items', symbols: ['S'], whole: true },
  lostSaleCost: { label: 'Lost-sale cost', unit: 'per lost order', symbols: [] },
  unitCost: { label: 'Unit cost', unit: 'per item made', symbols: [] },
  discountRate: { label: 'Discount rate', unit: 'per unit time', symbols: ['α', 'alpha'] },
  maxCustomers: { label: 'Room for orders', unit: 'orders', symbols: ['N'], whole: true },
  maxStock: { label: 'Room for stock', unit: 'items', symbols: ['I'], whole: true },
  setupCost: { label: 'Set-up cost', unit: 'per set-up', symbols: [] },
  setupTime: { label: 'Set-up time', unit: 'units of time', symbols: [] },
  arrivalCv: { label: 'Unevenness of orders', unit: SPREAD, symbols: [] },
  serviceCv: { label: 'Unevenness of service', unit: SPREAD, symbols: [] },
  productionCv: { label: 'Unevenness of production', unit: SPREAD, symbols: [] },
  setupCv: { label: 'Unevenness of set-ups', unit: SPREAD, symbols: [] },
  minFillRate: { label: 'Fill-rate target', unit: 'share of demand that finds stock', symbols: [] },
  tolerance: { label: 'Tolerance', unit: 'relative error in the cost', symbols: [] },
} as const satisfies Record<string, KeyInfo>;

export type NumericKey = keyof typeof NUMERIC_KEYS;

export function isNumericKey(key: string): key is NumericKey {
  return Object.hasOwn(NUMERIC_KEYS, key);
}

export function keyInfo(key: NumericKey): KeyInfo {
  return NUMERIC_KEYS[key];
}

/** The key that one of the paper's symbols stands for, in any case: `lambda`, `λ`, `C1`. */
export function keyForSymbol(symbol: string): NumericKey | undefined {
  const keys = Object.keys(NUMERIC_KEYS) as NumericKey[];
  return keys.find((key) => keyInfo(key).symbols.some((known) => foldName(known) === foldName(symbol)));
}
