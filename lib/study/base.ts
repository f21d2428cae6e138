import { isGroup } from '../input/numbers.js';
import { getKey, MODE_KEY, setKey } from '../input/overrides.js';
import { LARGEST_NUMBER, parseScenario } from '../model/scenario.js';
import type { Cell } from './study.js';

const REQUIRED_KEYS = ['arrivalRate', 'serviceRate', 'maxRate', 'holdingCost', 'waitingCost'];
const DEFAULTS = { minRate: 0, ...parseScenario(Object.fromEntries(REQUIRED_KEYS.map((key) => [key, 1]))) };

/** Values that are right beside any others, to stand for a varied key while the rest are checked. */
const HARMLESS: Record<string, unknown> = { ...DEFAULTS, maxRate: LARGEST_NUMBER };

/** The keys that a whole scenario needs and this base lacks. */
export function missingKeys(base: Record<string, unknown>): string[] {
  const needed = REQUIRED_KEYS.filter((key) => key !== 'maxRate' || base.modes === undefined);
  if (base.criterion === 'discounted') needed.push('discountRate');
  return needed.filter((key) => base[key] === undefined);
}

/** Refuses a base that would fail every scenario, whatever values the `supplied` keys take. */
export function checkBase(base: unknown, supplied: readonly string[]): void {
  const probe = isGroup(base) ? { ...base } : base;
  if (isGroup(probe)) for (const key of supplied) setKey(probe, key, HARMLESS[key] ?? 1);
  parseScenario(probe);
}

/** A key's value where nothing overrides it: the base's, or the default. Null where there is neither. */
export function scenarioValue(base: Record<string, unknown>, key: string): Cell {
  const fallback = MODE_KEY.test(key) ? 0 : REQUIRED_KEYS.includes(key) ? null : getKey(DEFAULTS, key);
  const value = getKey(base, key) ?? fallback;
  return typeof value === (key === 'criterion' ? 'string' : 'number') ? (value as Cell) : null;
}
