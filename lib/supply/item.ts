import * as z from 'zod';
import { parseScenarioBy, type Scenario, scenarioSchema } from '../queue/model/scenario.js';
import { InputError, ScenarioError } from '../vocabulary/errors.js';
import { type ItemKeys, isItemKey, itemKeysSchema } from '../vocabulary/item-keys.js';
import { describeIssues } from '../vocabulary/problems.js';
import { orderable, type Supply, type Terms } from './supply.js';

/** A label at a location, with its costs and its one supply. Rates and costs are per working day. */
export interface Item<Kind extends Supply = Supply> {
  label: string;
  location: string | null;
  supplier: string | null;
  supply: Kind;
  holdingCost: number;
  /** For each item that is lost. Beside a `unitCost` it is the price, and not the margin. */
  lostSaleCost: number;
  /** For each item that is owed, a day. */
  waitingCost: number;
  /** For each item that is supplied. */
  unitCost: number;
  /** For each run, or each order. */
  setupCost: number;
  /** How many items may be owed: 0 with lost sales. It and `maxStock` may be infinite. */
  maxOwed: number;
  maxStock: number;
  minFillRate?: number;
  /** The planner's own demand a day. */
  forecast?: number;
  discontinued: boolean;
}

/** With any of these, a line makes lots. */
export const LOT_KEYS = ['line', 'leadTime', 'reviewEvery', 'minOrder', 'multiple'] as const;
/** What only a line of the item's own can do. */
const OWN_LINE_KEYS = ['modes', 'minRate', 'overstockCost'] as const;
/** A multiple such as 2.5 is ordered in the least whole quantity that it goes into, if that is at most so many of it. */
const MOST_PARTS = 1000;

let compiled: { own: typeof itemKeysSchema; plant: typeof scenarioSchema } | undefined;

/** Checks an item's keys: those of a scenario but its demand, and `ITEM_KEYS`. */
export function parseItem(label: string, location: string | null, keys: Record<string, unknown>): Item {
  compiled ??= { own: z.compile(itemKeysSchema), plant: z.compile(scenarioSchema) };
  const { own, scenario: given } = splitKeys(keys, compiled.own);
  const isMade = keys.maxRate !== undefined || keys.modes !== undefined;
  if (!isMade && (own.leadTime === undefined || own.line !== undefined)) throw noSupply(own);
  // The scenario's schema checks the costs of any supply. The demand, and a supplier's rate, only stand in.
  Object.assign(given, { arrivalRate: 1 }, !isMade && { maxRate: 1, minRate: undefined });
  const plant = parseScenarioBy(compiled.plant, given);
  if (keys.lostSaleCost === undefined && plant.minFillRate === undefined && !plant.backorders && !own.discontinued) {
    const message = 'nothing says what a stock-out costs. Give the item a lostSaleCost or a minFillRate.';
    throw new InputError({ key: 'lostSaleCost', message });
  }
  return {
    label,
    location,
    supplier: own.supplier ?? null,
    supply: supplyOf(plant, own, isMade),
    holdingCost: plant.holdingCost,
    lostSaleCost: plant.lostSaleCost,
    waitingCost: plant.waitingCost + plant.stockoutWaitCost,
    unitCost: plant.unitCost,
    setupCost: plant.setupCost ?? 0,
    maxOwed: plant.backorders ? (plant.maxCustomers ?? Number.POSITIVE_INFINITY) : 0,
    maxStock: plant.maxStock ?? Number.POSITIVE_INFINITY,
    minFillRate: plant.minFillRate,
    forecast: own.forecast,
    discontinued: own.discontinued ?? false,
  };
}

/** The item's own keys, checked, and the rest as they are. */
export function splitKeys(
  keys: Record<string, unknown>,
  schema = itemKeysSchema,
): { own: ItemKeys; scenario: Record<string, unknown> } {
  const parsed = schema.safeParse(keys);
  if (!parsed.success) throw new ScenarioError(describeIssues(parsed.error.issues, keys, () => []));
  return { own: parsed.data, scenario: Object.fromEntries(Object.entries(keys).filter(([key]) => !isItemKey(key))) };
}

function noSupply({ line }: ItemKeys): InputError {
  const message =
    line === undefined
      ? 'nothing says where the item comes from. Give it a leadTime if it is bought, or a maxRate if it is made.'
      : 'it names a line, but not how fast that makes it. Give it a maxRate, or empty its line if it is bought.';
  return new InputError({ key: 'maxRate', message });
}

function supplyOf(plant: Scenario, keys: ItemKeys, isMade: boolean): Supply {
  const lotKey = LOT_KEYS.find((key) => keys[key] !== undefined);
  if (!lotKey) {
    const { arrivalRate, orderSizes, ...rest } = plant;
    return { kind: 'own-line', plant: rest };
  }
  const misfit = plant.shipFromStock ? OWN_LINE_KEYS.find((key) => plant[key]) : 'shipFromStock';
  if (misfit) {
    const what = misfit === 'shipFromStock' ? 'a service step' : misfit;
    const message = `${what} is for a line of the item's own, and does not go with ${lotKey}. Remove one of them.`;
    throw new InputError({ key: misfit, message });
  }
  const terms = termsFrom(keys);
  if (terms.minOrder > (plant.maxStock ?? terms.minOrder)) {
    const message = `its least order (${terms.minOrder}) is above maxStock (${plant.maxStock}), so no order fits.`;
    throw new InputError({ key: 'minOrder', message });
  }
  if (!isMade) return { kind: 'supplier', ...terms };
  const { maxRate, setupTime = 0 } = plant;
  return { kind: 'lot-line', line: keys.line ?? null, rate: maxRate as number, setupTime, ...terms };
}

function termsFrom({ leadTime = 0, leadTimeSd = 0, reviewEvery, minOrder = 0, multiple: given }: ItemKeys): Terms {
  const multiple = wholeMultiple(given || 1);
  const least = orderable({ minOrder: 1, multiple }, minOrder);
  return { leadTime, leadTimeSd, reviewEvery: reviewEvery || 1, minOrder: least, multiple };
}

function wholeMultiple(multiple: number): number {
  for (let parts = 1; parts <= MOST_PARTS; parts++) {
    const whole = Math.round(parts * multiple);
    if (whole > 0 && Math.abs(parts * multiple - whole) < 1e-9 * whole) return whole;
  }
  return Math.ceil(multiple);
}
