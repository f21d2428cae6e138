import { quote } from '../../vocabulary/problems.js';
import { itemName } from '../../wording/labels.js';
import type { Listing } from '../types.js';

const MOST_LISTED = 1000;
const MOST_NAMED = 3;

export function listing(items: readonly { label: string | null; location?: string | null }[]): Listing {
  return { count: items.length, labels: items.slice(0, MOST_LISTED).map(itemName) };
}

export function examples({ count, labels }: Listing): string {
  return labels.slice(0, MOST_NAMED).map(quote).join(', ') + (count > MOST_NAMED ? ', …' : '');
}
