import { formatNumber, formatPercent } from '../../wording/numbers.js';
import { CHANGE_KINDS } from '../kinds.js';
import type { CaseTotals, Change } from '../records.js';

const TOTALS: Record<keyof CaseTotals, [string, (value: number) => string]> = {
  cost: ['cost', (value) => formatNumber(value, 4)],
  overallFillRate: ['fill', (value) => formatPercent(Number(value.toFixed(4)))],
  stockValue: ['stock value', (value) => formatNumber(value, 4)],
  fullestLoad: ['fullest line', (value) => formatPercent(Number(value.toFixed(3)))],
};

/** A what-if's case, as in "cost 120 (was 110), fill 95%". */
export function describeTotals({ totals: { before, after } = {} }: Change): string {
  const parts = Object.entries(TOTALS).flatMap(([key, [name, format]]) => {
    const [was, now] = [before, after].map((totals) => totals?.[key as keyof CaseTotals]);
    if (!now) return [];
    return `${name} ${format(now)}${was && format(was) !== format(now) ? ` (was ${format(was)})` : ''}`;
  });
  return parts.join(', ');
}

/** Orders changes by kind, and moves by what is at stake. */
export function byImportance(a: Change, b: Change): number {
  const stake = ({ unstable, extraCost, totals }: Change): number =>
    unstable ? Number.MAX_VALUE : (extraCost ?? Math.abs((totals?.after?.cost ?? 0) - (totals?.before?.cost ?? 0)));
  return CHANGE_KINDS.indexOf(a.kind) - CHANGE_KINDS.indexOf(b.kind) || stake(b) - stake(a);
}
