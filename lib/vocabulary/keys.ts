import { foldName } from './suggest.js';

/** What a key holds: one number, true or false, one of a few names, or a list of modes or of order sizes. */
export type KeyKind = 'number' | 'boolean' | 'choice' | 'modes' | 'sizes';

/** How a value depends on the units. `rate`, `moneyRate` and `shareRate` are per unit time. */
export type Dimension = 'rate' | 'moneyRate' | 'shareRate' | 'time' | 'money' | 'count' | 'share' | 'none';

/** The sections of a form, in order. A newcomer needs only the first three. */
export const KEY_GROUPS = {
  demand: 'Demand',
  line: 'Production',
  costs: 'Costs',
  orders: 'Orders and shipping',
  setups: 'Set-ups',
  target: 'Service target',
  unevenness: 'Uneven times',
  room: 'Room',
  objective: 'What is minimised',
} as const;
export type KeyGroup = keyof typeof KEY_GROUPS;

/** What people call a scenario key, and what it holds. */
export interface KeyInfo {
  label: string;
  unit: string;
  /** The paper's symbol, then other ways to type it. */
  symbols: readonly string[];
  kind: KeyKind;
  dimension: Dimension;
  group: KeyGroup;
  whole?: true;
}

function number(
  group: KeyGroup,
  dimension: Dimension,
  label: string,
  unit: string,
  symbols: string[] = [],
): KeyInfo & { kind: 'number' } {
  return { label, unit, symbols, kind: 'number', dimension, group, ...(dimension === 'count' && { whole: true }) };
}

function other<Kind extends KeyKind>(group: KeyGroup, kind: Kind, label: string, unit = ''): KeyInfo & { kind: Kind } {
  return { label, unit, symbols: [], kind, dimension: 'none', group };
}

const SPREAD = 'standard deviation over mean';
const WHILE_WAITING = 'per order per unit time';

/** Every key of a scenario. */
export const KEYS = {
  arrivalRate: number('demand', 'rate', 'Arrival rate', 'orders per unit time', ['λ', 'lambda']),
  serviceRate: number('demand', 'rate', 'Service rate', 'orders per unit time', ['μ', 'mu', 'µ']),
  minRate: number('line', 'rate', 'Lowest production rate', 'items per unit time', ['γ', 'gamma']),
  maxRate: number('line', 'rate', 'Full production rate', 'items per unit time', ['R']),
  modes: other('line', 'modes', 'Modes', 'rates, each with its running cost'),
  holdingCost: number('costs', 'moneyRate', 'Holding cost', 'per item per unit time', ['h']),
  waitingCost: number('costs', 'moneyRate', 'Waiting cost', WHILE_WAITING, ['c₁', 'c1']),
  stockoutWaitCost: number('costs', 'moneyRate', 'Extra waiting cost when out of stock', WHILE_WAITING, ['c₃', 'c3']),
  overstockCost: number('costs', 'money', 'Overstock cost', 'per item made above the overstock level', ['c₂', 'c2']),
  overstockLevel: number('costs', 'count', 'Overstock level', 'items', ['S']),
  lostSaleCost: number('costs', 'money', 'Lost-sale cost', 'per lost order'),
  unitCost: number('costs', 'money', 'Unit cost', 'per item made'),
  criterion: other('objective', 'choice', 'Criterion'),
  discountRate: number('objective', 'shareRate', 'Discount rate', 'per unit time', ['α', 'alpha']),
  maxCustomers: number('room', 'count', 'Room for orders', 'orders', ['N']),
  maxStock: number('room', 'count', 'Room for stock', 'items', ['I']),
  shipFromStock: other('orders', 'boolean', 'Ship from stock'),
  backorders: other('orders', 'boolean', 'Back orders'),
  orderSizes: other('orders', 'sizes', 'Order sizes', 'size:share, as in 1:50 6:30 12:20'),
  setupCost: number('setups', 'money', 'Set-up cost', 'per set-up'),
  setupTime: number('setups', 'time', 'Set-up time', 'units of time'),
  arrivalCv: number('unevenness', 'share', 'Unevenness of orders', SPREAD),
  serviceCv: number('unevenness', 'share', 'Unevenness of service', SPREAD),
  productionCv: number('unevenness', 'share', 'Unevenness of production', SPREAD),
  setupCv: number('unevenness', 'share', 'Unevenness of set-ups', SPREAD),
  minFillRate: number('target', 'share', 'Fill-rate target', 'share of demand that finds stock'),
  tolerance: number('objective', 'share', 'Tolerance', 'relative error in the cost'),
} as const satisfies Record<string, KeyInfo>;

export type ScenarioKey = keyof typeof KEYS;
export type KeyOfKind<Kind extends KeyKind> = {
  [Key in ScenarioKey]: (typeof KEYS)[Key]['kind'] extends Kind ? Key : never;
}[ScenarioKey];
export type NumericKey = KeyOfKind<'number'>;

/** The scenario keys that hold one number. */
export const NUMERIC_KEYS = Object.fromEntries(
  Object.entries(KEYS).filter(([, { kind }]) => kind === 'number'),
) as Pick<typeof KEYS, NumericKey>;

export function isScenarioKey(key: string): key is ScenarioKey {
  return Object.hasOwn(KEYS, key);
}

export function isNumericKey(key: string): key is NumericKey {
  return Object.hasOwn(NUMERIC_KEYS, key);
}

export function keyInfo(key: ScenarioKey): KeyInfo {
  return KEYS[key];
}

/** What a key holds. A dotted key, such as `modes.1.rate`, holds a number. */
export function kindOf(key: string): KeyKind {
  return isScenarioKey(key) ? KEYS[key].kind : 'number';
}

/** Whether a key's value changes with the unit of time. */
export function isTimed(key: ScenarioKey): boolean {
  return key === 'modes' || ['rate', 'moneyRate', 'shareRate', 'time'].includes(KEYS[key].dimension);
}

export function keysIn(group: KeyGroup): ScenarioKey[] {
  return (Object.keys(KEYS) as ScenarioKey[]).filter((key) => KEYS[key].group === group);
}

/** The key that one of the paper's symbols stands for, in any case: `lambda`, `λ`, `C1`. */
export function keyForSymbol(symbol: string): NumericKey | undefined {
  const keys = Object.keys(NUMERIC_KEYS) as NumericKey[];
  return keys.find((key) => keyInfo(key).symbols.some((known) => foldName(known) === foldName(symbol)));
}
