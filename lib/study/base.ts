import { isGroup } from '../input/numbers.js';
import { LARGEST_NUMBER, parseScenario } from '../queue/model/scenario.js';
import { splitKeys } from '../supply/item.js';
import { type Cell, cellOf } from '../vocabulary/keys/cells.js';
import { DOTTED_KEY, getKey, setKey } from '../vocabulary/keys/dotted.js';
import { missingKeys, REQUIRED_KEYS } from '../vocabulary/keys/required.js';

const DEFAULTS = {
  minRate: 0,
  shipFromStock: false,
  backorders: false,
  setupCost: 0,
  setupTime: 0,
  arrivalCv: 1,
  serviceCv: 1,
  productionCv: 1,
  setupCv: 1,
  ...parseScenario(Object.fromEntries(REQUIRED_KEYS.map((key) => [key, 1]))),
};

/** Values that are right beside any others, to stand for a varied key while the rest are checked. */
const HARMLESS: Record<string, unknown> = {
  ...DEFAULTS,
  maxRate: LARGEST_NUMBER,
  shipFromStock: true,
  orderSizes: '1',
  minFillRate: 0.5,
};

/** Refuses a base that would fail every scenario, whatever values the `supplied` keys take. */
export function checkBase(base: unknown, supplied: readonly string[]): void {
  const probe = isGroup(base) ? { ...base } : base;
  if (isGroup(probe)) for (const key of supplied) setKey(probe, key, HARMLESS[key] ?? 1);
  parseScenario(probe);
}

/** Refuses a plan's base that would fail every item, whatever its table gives. */
export function checkItemBase(base: unknown): void {
  if (!isGroup(base)) checkBase(base, []);
  const { scenario } = splitKeys(base as Record<string, unknown>);
  const shipping = { shipFromStock: true, ...scenario, criterion: undefined, orderSizes: undefined };
  checkBase(shipping, missingKeys(shipping));
}

/** A key's value where nothing overrides it: the base's, or the default. Null where there is neither. */
export function scenarioValue(base: Record<string, unknown>, key: string): Cell {
  const fallback = DOTTED_KEY.test(key) ? 0 : REQUIRED_KEYS.includes(key) ? null : getKey(DEFAULTS, key);
  return cellOf(key, getKey(base, key) ?? fallback);
}
