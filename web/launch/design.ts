import { keyInfo, type NumericKey } from '../../lib/model/keys.js';
import type { DesignName } from '../../lib/study/study.js';
import { nounOf } from '../../lib/wording/labels.js';
import { type Draft, keysOf, readNumber } from '../scenario/draft.js';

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
  const usable = keysOf(base).filter((key) => key !== 'tolerance' && !varied.some((other) => other.key === key));
  return [...new Set([...FIRST_CHOICES.filter((key) => usable.includes(key)), ...usable])];
}

/** Half the base value either way, but short of where demand outruns service or production. */
export function around(key: NumericKey, base: Draft): Varied {
  const valueAt = (name: NumericKey): number => Math.max(0, Number(readNumber(base.values[name])) || 0);
  const value = valueAt(key) || 10;
  let [from, to] = [value * (1 - SPREAD), value * (1 + SPREAD)];
  const capacity = Math.min(valueAt('serviceRate'), valueAt('maxRate') || Number.POSITIVE_INFINITY);
  if (key === 'arrivalRate') to = Math.max(value, Math.min(to, capacity * HIGHEST_LOAD));
  if (key === 'serviceRate' || key === 'maxRate')
    from = Math.min(value, Math.max(from, valueAt('arrivalRate') / HIGHEST_LOAD));
  const { whole } = keyInfo(key);
  [from, to] = [from, to].map((end) => (whole ? Math.round(end) : Number(end.toPrecision(3))));
  const steps = whole ? Math.min(STEPS, to - from + 1) : STEPS;
  return { key, from: String(from), to: String(to), steps: String(steps), distribution: 'uniform' };
}

/** The design's part of a sweep file. It is not checked here. */
export function specOfDesign({ design, varied, samples, seed }: DesignDraft): Record<string, unknown> {
  const stepped = isStepped(design);
  const ranges = varied.map(({ key, from, to, steps, distribution }) => [
    key,
    {
      from: readNumber(from),
      to: readNumber(to),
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
  const text =
    nouns.length > 3 ? `${nouns[0]} and ${nouns.length - 1} other inputs` : new Intl.ListFormat('en-GB').format(nouns);
  return text.charAt(0).toUpperCase() + text.slice(1);
}
