import { ScenarioError } from './errors.js';
import { quote } from './problems.js';

export interface OrderSize {
  size: number;
  share: number;
}

export const MAX_ORDER_SIZE = 1_000_000;
export const MAX_ORDER_SIZES = 10_000;

const PAIR = /^(\d+)(?::((?:\d+[.,]?\d*|\.\d+)(?:e[+-]?\d+)?)%?)?$/i;

/** Order sizes as a cell holds them: `1:50 6:30 12:20`, or one size alone. */
export function parseOrderSizes(text: string): OrderSize[] {
  const pairs = text
    .split(':')
    .map((part) => part.trim())
    .join(':')
    .split(/[\s;|]+|,(?=\s|\d+:)/)
    .filter(Boolean);
  return pairs.map((pair) => {
    const [, size, share] = PAIR.exec(pair) ?? [];
    if (size && (share || pairs.length === 1))
      return { size: Number(size), share: Number(share?.replace(',', '.') ?? 1) };
    const message = `orderSizes has ${quote(pair)}, which is not size:share. Write pairs such as 1:50 6:30 12:20.`;
    throw new ScenarioError({ key: 'orderSizes', message });
  });
}

/** The text that `parseOrderSizes` reads. */
export function formatOrderSizes(sizes: readonly OrderSize[]): string {
  return sizes.map(({ size, share }) => `${size}:${share}`).join(' ');
}

/** Σ share·size^power. Where the shares add up to 1, the powers 1 and 2 give the mean size and its mean square. */
export function momentOf(sizes: readonly OrderSize[], power: number): number {
  let sum = 0;
  for (let at = 0; at < sizes.length; at++) {
    let term = sizes[at].share;
    for (let times = 0; times < power; times++) term *= sizes[at].size;
    sum += term;
  }
  return sum;
}
