import { toDigits } from '../../lib/math/digits.js';
import { LARGEST_CV } from '../../lib/queue/model/scenario.js';
import type { DesignName } from '../../lib/study/study.js';
import { isNumericKey, keyInfo, type NumericKey } from '../../lib/vocabulary/keys.js';
import { capitalised, nounOf } from '../../lib/wording/labels.js';
import { formatList } from '../../lib/wording/numbers.js';
import { type Draft, keysOf, meanOrderSize, readNumber, readValue } from '../scenario/draft.js';

/** One input to vary, as it stands in the form. */
export interface Varied {
  key: NumericKey;
  from: string;
  to: string;
  steps: string;
  distribution: string;
}

/** How a sweep makes its scenarios from a base, as it stands in the form. */
export interface DesignDraft {
  design: Exclude<DesignName, 'table'>;
  varied: Varied[];
  samples: string;
  seed: string;
}

const STEPS = 15;
const SPREAD = 0.5;
const HIGHEST_LOAD = 0.9;
const USUAL_TARGET = 0.95;
/** A key that the base leaves out is varied around this many orders, items or units of money. */
const USUAL_VALUE = 10;
const FIRST_CHOICES: NumericKey[] = [
  'arrivalRate',
  'holdingCost',
  'lostSaleCost',
  'waitingCost',
  'maxRate',
  'unitCost',
];

export function isStepped(design: DesignDraft['design']): boolean {
  return design === 'grid' || design === 'one-at-a-time';
}

/** A grid of demand by holding cost around a scenario. */
export function designAround(base: Draft): DesignDraft {
  return {
    design: 'grid',
    varied: FIRST_CHOICES.slice(0, 2).map((key) => around(key, base)),
    samples: '512',
    seed: '1',
  };
}

/** The keys that could still be varied, the likeliest first. */
export function freeKeys({ varied }: DesignDraft, base: Draft): NumericKey[] {
  const usable = keysOf(base)
    .filter(isNumericKey)
    .filter((key) => key !== 'tolerance' && !varied.some((other) => other.key === key));
  const isSet = (key: NumericKey): boolean => Boolean(readValue(key, base.values[key]));
  return [...new Set([...FIRST_CHOICES.filter((key) => usable.includes(key)), ...usable.filter(isSet), ...usable])];
}

/** A range around a key's base value. */
export function around(key: NumericKey, base: Draft): Varied {
  const { whole } = keyInfo(key);
  const digits = key === 'minFillRate' ? 8 : 3;
  const [from, to] = endsAround(key, base).map((end) => (whole ? Math.round(end) : toDigits(end, digits)));
  const steps = whole ? Math.min(STEPS, to - from + 1) : STEPS;
  return { key, from: String(from), to: String(to), steps: String(steps), distribution: 'uniform' };
}

/** Half the base value either way, but within the key's limits and short of where the line cannot match demand. */
function endsAround(key: NumericKey, base: Draft): [number, number] {
  const used = keysOf(base);
  const valueAt = (name: NumericKey): number =>
    used.includes(name) ? Math.max(0, Number(readValue(name, base.values[name])) || 0) : 0;
  const spread = (middle: number): [number, number] => [middle * (1 - SPREAD), middle * (1 + SPREAD)];
  if (key === 'minFillRate') {
    const [least, most] = spread(1 - (valueAt(key) < 1 && valueAt(key) ? valueAt(key) : USUAL_TARGET));
    return [Math.max(1 - most, (1 - least) / 10), 1 - least];
  }
  if (keyInfo(key).group === 'unevenness') {
    const [from, to] = spread(Math.min(valueAt(key) || 1, LARGEST_CV));
    return [from, Math.min(to, LARGEST_CV)];
  }
  const size = meanOrderSize(base.values.orderSizes) ?? 1;
  const orders = valueAt('arrivalRate') || 1;
  const value = valueAt(key);
  if (key === 'setupTime' && !value) return [0, USUAL_VALUE / orders];
  if (key === 'minRate' && !value) return [0, SPREAD * Math.min(orders * size, valueAt('maxRate') || orders)];
  const [from, to] = spread(value || USUAL_VALUE * (keyInfo(key).whole ? size : 1));
  const upTo = (limit: number): [number, number] => [from, Math.max(value, Math.min(to, limit * HIGHEST_LOAD))];
  const downTo = (need: number): [number, number] => [Math.min(value || to, Math.max(from, need / HIGHEST_LOAD)), to];
  const fastest = Math.max(valueAt('maxRate'), ...(base.modes ?? []).map(({ rate }) => Number(readNumber(rate)) || 0));
  if (key === 'arrivalRate') {
    const capacity = Math.min(...[valueAt('serviceRate'), fastest / size].filter(Boolean));
    return [downTo(valueAt('minRate') / size)[0], upTo(capacity)[1]];
  }
  if (key === 'minRate') return upTo(orders * size);
  if (key === 'serviceRate') return downTo(orders);
  return key === 'maxRate' ? downTo(orders * size) : [from, to];
}

/** The design's part of a sweep file. It is not checked here. */
export function specOfDesign({ design, varied, samples, seed }: DesignDraft): Record<string, unknown> {
  const stepped = isStepped(design);
  const ranges = varied.map(({ key, from, to, steps, distribution }) => [
    key,
    {
      from: readValue(key, from),
      to: readValue(key, to),
      ...(stepped && { steps: readNumber(steps) }),
      ...(distribution !== 'uniform' && (!stepped || distribution === 'log-uniform') && { distribution }),
    },
  ]);
  return {
    design,
    vary: Object.fromEntries(ranges),
    ...(!stepped && { samples: readNumber(samples), seed: readNumber(seed) }),
  };
}

/** A name for a sweep that the user has not named. */
export function nameOfDesign({ varied }: DesignDraft): string {
  const nouns = varied.map(({ key }) => nounOf(key));
  const text = nouns.length > 3 ? `${nouns[0]} and ${nouns.length - 1} other inputs` : formatList(nouns);
  return capitalised(text);
}
