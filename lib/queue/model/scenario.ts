import * as z from 'zod';
import { type Problem, ScenarioError } from '../../vocabulary/errors.js';
import { keyInfo, type NumericKey } from '../../vocabulary/keys.js';
import {
  MAX_ORDER_SIZE,
  MAX_ORDER_SIZES,
  momentOf,
  type OrderSize,
  parseOrderSizes,
} from '../../vocabulary/order-sizes.js';
import { describeIssues } from '../../vocabulary/problems.js';
import { between, whole } from '../../vocabulary/schemas.js';

export const CRITERIA = ['average', 'discounted', 'pathwise'] as const;
export type Criterion = (typeof CRITERIA)[number];

export const MAX_MODES = 255;
/** Rates and costs lie between these, or are 0, so that no product of a few of them overflows or vanishes. */
export const SMALLEST_NUMBER = 1e-30;
export const LARGEST_NUMBER = 1e30;
export const SMALLEST_TOLERANCE = 1e-12;
export const LARGEST_TOLERANCE = 0.1;
export const LARGEST_CV = 10;
/** The `serviceRate` of a checked scenario that ships from stock and names none. It is never used. */
export const INSTANT_SERVICE = LARGEST_NUMBER;

const tooLarge = `must be at most ${LARGEST_NUMBER}`;

function positive(): z.ZodNumber {
  const error = 'must be a number above 0';
  return z
    .number({ error })
    .gt(0, { error, abort: true })
    .gte(SMALLEST_NUMBER, `must be at least ${SMALLEST_NUMBER}`)
    .lte(LARGEST_NUMBER, tooLarge);
}

function nonNegative(): z.ZodNumber {
  const error = 'must be a number, 0 or more';
  return z
    .number({ error })
    .gte(0, { error, abort: true })
    .lte(LARGEST_NUMBER, tooLarge)
    .refine((value) => value === 0 || value >= SMALLEST_NUMBER, `must be 0 or at least ${SMALLEST_NUMBER}`);
}

function about(key: NumericKey, note = ''): string {
  const { label, unit, symbols } = keyInfo(key);
  return `${label}${symbols.length > 0 ? ` (${symbols[0]})` : ''}: ${unit}. ${note}`.trim();
}

const modeSchema = z.strictObject(
  {
    rate: nonNegative().describe('Items per unit time.'),
    runningCost: nonNegative().default(0).describe('Cost per unit time while the mode is in use.'),
  },
  { error: 'must be a mode such as { rate: 4, runningCost: 12 }' },
);

const orderSizeSchema = z.strictObject(
  {
    size: whole(1).lte(MAX_ORDER_SIZE, `must be at most ${MAX_ORDER_SIZE}`).describe('Items in the order.'),
    share: nonNegative().describe('How common the size is. Shares need not add up to 1.'),
  },
  { error: 'must be an order size such as { size: 6, share: 30 }' },
);

function unevenness(key: NumericKey): z.ZodOptional<z.ZodNumber> {
  return between(0, LARGEST_CV).optional().describe(about(key, 'Default 1.'));
}

function choice(note: string): z.ZodOptional<z.ZodBoolean> {
  return z.boolean({ error: 'must be true or false' }).optional().describe(note);
}

const fillRange = 'must be a share above 0 and below 1, such as 0.95';

/** The one source of a scenario's type, validation, OpenAPI description and JSON Schema. */
export const scenarioSchema = z.strictObject(
  {
    arrivalRate: positive().describe(about('arrivalRate')),
    serviceRate: positive().describe(about('serviceRate')),
    minRate: nonNegative().optional().describe(about('minRate', 'Default 0.')),
    maxRate: positive().optional().describe(about('maxRate', 'Required unless modes is given.')),
    modes: z
      .array(modeSchema, { error: 'must be a list such as [{ rate: 0 }, { rate: 4, runningCost: 12 }]' })
      .min(1, 'must list at least one mode')
      .max(MAX_MODES, `must list at most ${MAX_MODES} modes`)
      .optional()
      .describe('The rates that the line can run at, in place of minRate and maxRate.'),
    holdingCost: nonNegative().describe(about('holdingCost')),
    waitingCost: nonNegative().describe(about('waitingCost')),
    stockoutWaitCost: nonNegative().default(0).describe(about('stockoutWaitCost')),
    overstockCost: nonNegative().default(0).describe(about('overstockCost')),
    overstockLevel: whole(0).default(0).describe(about('overstockLevel')),
    lostSaleCost: nonNegative().default(0).describe(about('lostSaleCost')),
    unitCost: nonNegative().default(0).describe(about('unitCost')),
    criterion: z
      .enum(CRITERIA, { error: 'must be average, discounted or pathwise' })
      .default('average')
      .describe('The cost to minimise.'),
    discountRate: nonNegative().optional().describe(about('discountRate', 'Above 0 when discounted, else ignored.')),
    maxCustomers: whole(1).optional().describe(about('maxCustomers', 'Unbounded when left out.')),
    maxStock: whole(1).optional().describe(about('maxStock', 'Unbounded when left out.')),
    shipFromStock: choice('Fill an order at once from stock, with no service step. Default false.'),
    backorders: choice('Demand that finds no stock waits, instead of being lost. Default false.'),
    orderSizes: z
      .array(orderSizeSchema, { error: 'must be a list such as [{ size: 1, share: 50 }, { size: 6, share: 30 }]' })
      .min(1, 'must list at least one size')
      .max(MAX_ORDER_SIZES, `must list at most ${MAX_ORDER_SIZES} sizes`)
      .optional()
      .describe('How many items an order asks for. Needs shipFromStock. Default one item.'),
    setupCost: nonNegative().optional().describe(about('setupCost', 'Default 0.')),
    setupTime: nonNegative().optional().describe(about('setupTime', 'Default 0.')),
    arrivalCv: unevenness('arrivalCv'),
    serviceCv: unevenness('serviceCv'),
    productionCv: unevenness('productionCv'),
    setupCv: unevenness('setupCv'),
    minFillRate: z
      .number({ error: fillRange })
      .gt(0, fillRange)
      .lt(1, fillRange)
      .optional()
      .describe(about('minFillRate', 'Not with the discounted criterion.')),
    tolerance: between(SMALLEST_TOLERANCE, LARGEST_TOLERANCE).default(1e-6).describe(about('tolerance')),
  },
  { error: 'must be a scenario: keys with values, such as arrivalRate: 3' },
);

/** A scenario as a user writes it. */
export type ScenarioInput = z.input<typeof scenarioSchema>;
/** A scenario with no service step, which needs no `serviceRate`, nor a `waitingCost` where nothing can wait. */
export type ShipFromStockInput = Omit<ScenarioInput, 'serviceRate' | 'waitingCost'> &
  Partial<Pick<ScenarioInput, 'serviceRate' | 'waitingCost'>> & { shipFromStock: boolean };
/** Any scenario as a user writes it. */
export type PlantInput = ScenarioInput | ShipFromStockInput;
/** A checked scenario, with its defaults filled in. It is itself a valid input. */
export type Scenario = z.output<typeof scenarioSchema>;
/** `isSteady` marks a rate inside a range, which the line keeps to. It is the rule's own, and none of the scenario's. */
export type Mode = z.output<typeof modeSchema> & { isSteady?: true };

export const SCENARIO_KEYS = Object.keys(scenarioSchema.shape) as (keyof Scenario)[];

/** Checks a scenario's keys and fills in the defaults. Stability is the solver's concern: see `checkStable`. */
export function parseScenario(input: unknown): Scenario {
  return parseScenarioBy(scenarioSchema, input);
}

/** The same by a compiled copy of `scenarioSchema`, for those who check thousands. */
export function parseScenarioBy(schema: typeof scenarioSchema, input: unknown): Scenario {
  const complete = completed(input);
  const parsed = schema.safeParse(complete);
  if (!parsed.success) {
    const knownKeys = ([list]: PropertyKey[]): string[] =>
      list ? Object.keys((list === 'modes' ? modeSchema : orderSizeSchema).shape) : SCENARIO_KEYS;
    throw new ScenarioError(describeIssues(parsed.error.issues, complete, knownKeys));
  }
  const problem = conflictIn(parsed.data) ?? plantConflictIn(parsed.data);
  if (problem) throw new ScenarioError(problem);
  return parsed.data;
}

/**
 * A checked scenario with the numbers that `input` has for some of its keys. Undefined where any is not a number that
 * the key allows, or the keys then conflict: `parseScenario` can say why.
 */
export function withNumbers(checked: Scenario, input: Record<string, unknown>, keys: string[]): Scenario | undefined {
  const shape: Partial<Record<string, z.ZodType>> = scenarioSchema.shape;
  const scenario: Scenario & Record<string, unknown> = { ...checked };
  for (const key of keys) {
    const value = input[key];
    if (typeof value !== 'number') return undefined;
    if (value !== scenario[key] && !shape[key]?.safeParse(value).success) return undefined;
    scenario[key] = value;
  }
  return (conflictIn(scenario) ?? plantConflictIn(scenario)) ? undefined : scenario;
}

/** Reads order sizes that are written as text, and fills the keys that shipping from stock makes needless. */
function completed(input: unknown): unknown {
  const { shipFromStock, backorders, orderSizes, serviceRate, waitingCost } = Object(input);
  if (shipFromStock !== true && typeof orderSizes !== 'string') return input;
  const complete: Record<string, unknown> = { shipFromStock, ...(input as object) };
  if (typeof orderSizes === 'string') complete.orderSizes = parseOrderSizes(orderSizes);
  if (shipFromStock !== true) return complete;
  if (serviceRate === undefined) complete.serviceRate = INSTANT_SERVICE;
  if (waitingCost === undefined && backorders !== true) complete.waitingCost = 0;
  return complete;
}

function plantConflictIn(scenario: Scenario): Problem | undefined {
  const { orderSizes, shipFromStock, minFillRate, criterion } = scenario;
  if (orderSizes && !shipFromStock) {
    const fix = 'Set shipFromStock: true, or remove orderSizes.';
    return {
      key: 'orderSizes',
      message: `orderSizes needs shipFromStock: a service step takes one item an order. ${fix}`,
    };
  }
  if (orderSizes?.every(({ share }) => share === 0)) {
    return { key: 'orderSizes', message: 'orderSizes has no share above 0. Give at least one size a share.' };
  }
  if (minFillRate !== undefined && criterion === 'discounted') {
    const fix = 'Use criterion: average, or remove minFillRate and set lostSaleCost.';
    return { key: 'minFillRate', message: `minFillRate is a long-run target, and the criterion is discounted. ${fix}` };
  }
  if (hasSetups(scenario) && new Set(modesOf(scenario).map(({ rate }) => rate)).size === 1) {
    const key = scenario.setupCost ? 'setupCost' : 'setupTime';
    const fix = `Add a slower rate to rest at, such as 0, or remove ${key}.`;
    return { key, message: `${key} is set, but the line has one rate only, so it is never set up. ${fix}` };
  }
  return undefined;
}

function conflictIn({ modes, minRate, maxRate, criterion, discountRate }: Scenario): Problem | undefined {
  if (modes) {
    if (minRate !== undefined || maxRate !== undefined) {
      const key = maxRate === undefined ? 'minRate' : 'maxRate';
      return { key, message: `${key} and modes are both set. Give a range of rates or a list of modes, not both.` };
    }
    if (modes.every((mode) => mode.rate === 0)) {
      return { key: 'modes', message: 'modes has no rate above 0, so nothing is ever made. Add a mode that produces.' };
    }
  } else if (maxRate === undefined) {
    return { key: 'maxRate', message: 'maxRate is missing. Add the full production rate, or a list of modes.' };
  } else if (minRate !== undefined && minRate > maxRate) {
    return {
      key: 'minRate',
      message: `minRate (${minRate}) is above maxRate (${maxRate}). Lower minRate or raise maxRate.`,
    };
  }
  if (criterion === 'discounted' && !discountRate) {
    const fault = discountRate === undefined ? 'is missing' : 'is 0';
    const fix = 'The discounted criterion needs a rate above 0, such as 0.05; or use criterion: average.';
    return { key: 'discountRate', message: `discountRate ${fault}. ${fix}` };
  }
  return undefined;
}

/**
 * The actions worth comparing, slowest first. Cost and generator are affine in the rate, so a range comes down to its
 * two ends. Of two modes with one rate the cheaper comes first.
 */
export function modesOf(scenario: Pick<Scenario, 'modes' | 'minRate' | 'maxRate'>): Mode[] {
  if (scenario.modes) return [...scenario.modes].sort((a, b) => a.rate - b.rate || a.runningCost - b.runningCost);
  return [
    { rate: scenario.minRate ?? 0, runningCost: 0 },
    { rate: scenario.maxRate ?? 0, runningCost: 0 },
  ];
}

/** α when the criterion is discounted, and 0 otherwise. */
export function discountOf(scenario: Scenario): number {
  return scenario.criterion === 'discounted' ? (scenario.discountRate ?? 0) : 0;
}

/** Whether the line is resting, setting up or running. Otherwise it changes its mode freely. */
export function hasSetups({ setupCost = 0, setupTime = 0 }: Scenario): boolean {
  return setupCost > 0 || setupTime > 0;
}

export function withoutSetups(scenario: Scenario): Scenario {
  return { ...scenario, setupCost: undefined, setupTime: undefined };
}

/** Whether the times between orders, of service and of making an item are exponential, so that they hide no phase. */
export function hasExponentialTimes({ arrivalCv = 1, serviceCv = 1, productionCv = 1 }: Scenario): boolean {
  return arrivalCv === 1 && serviceCv === 1 && productionCv === 1;
}

/** The sizes that occur, smallest first and each once, with shares that add up to 1. */
export function orderSizesOf({ orderSizes = [{ size: 1, share: 1 }] }: Scenario): OrderSize[] {
  const total = momentOf(orderSizes, 0);
  const isTidy = orderSizes.every(({ size, share }, at) => share > 0 && (at === 0 || size > orderSizes[at - 1].size));
  if (isTidy) return orderSizes.map(({ size, share }) => ({ size, share: share / total }));
  const shares = new Map<number, number>();
  for (const { size, share } of orderSizes) if (share > 0) shares.set(size, (shares.get(size) ?? 0) + share / total);
  return [...shares].map(([size, share]) => ({ size, share })).sort((a, b) => a.size - b.size);
}

/** The items that are asked for per unit time. */
export function demandRateOf({ arrivalRate, orderSizes }: Scenario): number {
  return orderSizes ? arrivalRate * (momentOf(orderSizes, 1) / momentOf(orderSizes, 0)) : arrivalRate;
}

/** The variance of demand over its mean: the size of the order or burst that a typical item is part of. */
export function dispersionOf({ orderSizes = [{ size: 1, share: 1 }], arrivalCv = 1 }: Scenario): number {
  const items = momentOf(orderSizes, 1);
  return momentOf(orderSizes, 2) / items + ((arrivalCv ** 2 - 1) * items) / momentOf(orderSizes, 0);
}
