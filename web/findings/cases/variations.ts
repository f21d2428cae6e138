// What a planner types to ask "what if", as the `vary` of a sweep.

import { toDigits } from '../../../lib/math/digits.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { SCALE_PREFIX } from '../../../lib/vocabulary/item-keys.js';
import type { Cell } from '../../../lib/vocabulary/keys/cells.js';
import { quote } from '../../../lib/vocabulary/problems.js';
import { formatCell } from '../../../lib/wording/cells.js';
import { labelOf } from '../../../lib/wording/labels.js';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { readNumber, readValue } from '../../scenario/draft.js';

/** Each key that the form offers, with its label and an example. */
export const USUAL_CHANGES: Record<string, [label: string, example: string]> = {
  'scale.demand': ['Demand', '-20% +20%'],
  'scale.setupCost': ['Set-up and order costs', '-50%'],
  'scale.leadTime': ['Lead times', '+50% +100%'],
  minFillRate: ['Fill-rate target', '90% 95% 98%'],
};
export const OTHER_CHANGES: typeof USUAL_CHANGES = {
  'scale.holdingCost': ['Holding costs', '+25%'],
  'scale.lostSaleCost': ['Lost-sale costs', '+100%'],
  'scale.unitCost': ['Unit costs', '+10%'],
  'scale.minOrder': ['Least orders', '-50%'],
  'scale.maxRate': ['Production rates', '+20%'],
  'scale.setupTime': ['Set-up times', '-50%'],
  leadTimeSd: ['Spread of the lead time, in days', '0 2 5'],
  reviewEvery: ['Days between reviews', '1 5 10'],
};

/** The values in a field, rising. Changes in per cent become factors, and the plan as it stands is always among them. */
export function valuesOf(key: string, typed: string): number[] {
  const isChange = key.startsWith(SCALE_PREFIX);
  // A comma between two digits is a decimal mark.
  const words = typed
    .replaceAll('−', '-')
    .replace(/\s+%/g, '%')
    .split(/(?:[\s;]|,(?!\d)|(?<=%),)+/)
    .filter(Boolean);
  const values = words.map((word) => {
    const value = key === 'minFillRate' ? readValue(key, word) : readNumber(isChange ? word.replace(/%$/, '') : word);
    // 1.2 could be a factor as well as a change of 1.2%.
    const isPlain = !isChange || value === 0 || /^[+-]|%$/.test(word);
    if (typeof value === 'number' && isPlain && value >= (isChange ? -100 : 0))
      return isChange ? toDigits(1 + value / 100, 12) : value;
    const [, example] = { ...USUAL_CHANGES, ...OTHER_CHANGES }[key];
    const kind = isChange ? 'a change of -100% or more' : 'a number';
    throw new InputError({ key, message: `${quote(word)} is not ${kind}. Write them as in ${example}.` });
  });
  return [...new Set(isChange && values.length > 0 ? [1, ...values] : values)].sort((a, b) => a - b);
}

export function changeLabel(key: string): string {
  return (USUAL_CHANGES[key] ?? OTHER_CHANGES[key])?.[0] ?? labelOf(key);
}

/** A varied key's value as a planner says it: a factor of 1.2 is +20%. */
export function changeInWords(key: string, value: Cell | undefined): string {
  if (typeof value !== 'number') return formatCell(key, value);
  if (!key.startsWith(SCALE_PREFIX)) return key === 'minFillRate' ? formatPercent(value) : formatNumber(value);
  return value === 1 ? 'as planned' : `${value > 1 ? '+' : '−'}${formatNumber(Math.abs(100 * (value - 1)), 3)}%`;
}
