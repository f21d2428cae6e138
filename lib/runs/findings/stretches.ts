import { keepsNoStock } from '../../wording/levels.js';
import { formatNumber } from '../../wording/numbers.js';
import type { PolicyChange } from '../storage/records.js';

/** From `value` on, the policy has these levels; without them, the scenarios are refused. */
export type Stretch = { value: number | string; step?: PolicyChange['steps'][number] };

/** A key's steps and refusals as one list, by rising value. */
export function stretchesOf({ steps, refused = [] }: PolicyChange): Stretch[] {
  const all = [...steps.map((step) => ({ value: step.value, step })), ...refused.map(({ from }) => ({ value: from }))];
  return all.sort((a, b) => (typeof a.value === 'number' && typeof b.value === 'number' ? a.value - b.value : 0));
}

/** "7"; with set-ups "7 (start at 2)"; or "refused". */
export function describeLevels({ step }: Stretch): string {
  if (!step) return 'refused';
  const start =
    step.startBelow === undefined || keepsNoStock(step.startBelow - 1, step.baseStock)
      ? ''
      : ` (start at ${formatNumber(step.startBelow - 1, 3)})`;
  return formatNumber(step.baseStock, 3) + start;
}
