// What a file lacks, and why. One row that an ERP cannot take would fail the whole import.
import type { Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { formatNumber, plural } from '../../wording/numbers.js';

export interface Placed {
  label: string;
  location?: string | null;
}

/** Each continues "3 items …", for one and for several. The last sentence says what to do. */
const REASONS = {
  'no-rule': ['has no rule', 'have no rule', 'An ERP keeps any older rule.'],
  'level-too-low': [
    'has a min below -1',
    'have a min below -1',
    'No ERP can wait for that many back orders, and it keeps any older rule. Make a plan again: its rules stay at -1 or more.',
  ],
  'needs-workbook': [
    'has a name that CSV cannot hold',
    'have names that CSV cannot hold',
    'A spreadsheet would take the name for a formula. Write a workbook (.xlsx) instead.',
  ],
  'no-supplier': [
    'has no supplier',
    'have no supplier',
    'Odoo needs one for a purchase order. Add it to the items table, or name one for all such items with --supplier.',
  ],
} as const;

export interface LeftOut extends Placed {
  reason: keyof typeof REASONS;
}

const MOST_NAMED = 10;

/** The first few by name, and how many more there are. */
export function someOf(items: readonly Placed[]): string {
  const names = items
    .slice(0, MOST_NAMED)
    .map(({ label, location }) => `${quote(label)}${location ? ` at ${quote(location)}` : ''}`);
  return `${names.join(', ')}${items.length > MOST_NAMED ? ` and ${formatNumber(items.length - MOST_NAMED)} more` : ''}`;
}

/** Parts the items that have no `reasonOf` from those that have one. */
export function sift<Item extends Placed>(
  items: readonly Item[],
  reasonOf: (item: Item) => LeftOut['reason'] | false,
): { kept: Item[]; leftOut: LeftOut[] } {
  const [kept, leftOut]: [Item[], LeftOut[]] = [[], []];
  for (const item of items) {
    const reason = reasonOf(item);
    if (reason) leftOut.push({ label: item.label, location: item.location ?? null, reason });
    else kept.push(item);
  }
  return { kept, leftOut };
}

export function leftOutWarnings(leftOut: readonly LeftOut[]): Warning[] {
  return Object.entries(REASONS).flatMap(([code, [one, many, advice]]) => {
    const some = leftOut.filter(({ reason }) => reason === code);
    const count = plural(some.length, `item ${one}, and is`, `items ${many}, and are`);
    return some.length === 0 ? [] : { code, message: `${count} left out: ${someOf(some)}. ${advice}` };
  });
}
