// What a planner should know before trusting one item's rule, whatever its supply.

import type { Member, PlannedRule } from '../../policy/method.js';
import type { Item } from '../../supply/item.js';
import { notesFrom, type Warning } from '../../vocabulary/errors.js';
import { formatNumber, formatPercent } from '../../wording/numbers.js';
import type { Goal } from '../goal.js';
import { isStocked } from './stocked.js';

const NOTABLE_SURPLUS = 0.01;
const LOW_FILL = 0.8;
/** Under a goal for the catalogue, an item has given way if it fills this much less than the goal; under a budget, less than this share. */
const GIVEN_WAY = { below: 0.05, budget: 0.9 };

export function notesOn(member: Member, rule: PlannedRule, goal?: Goal): Warning[] {
  const { item } = member;
  if (!isStocked(member)) {
    return notesFrom({
      discontinued: item.discontinued && 'Discontinued: sell what is there, and order nothing.',
      'no-demand':
        !item.discontinued && 'No demand is expected, so it is not stocked. If you know better, give it a forecast.',
    });
  }
  if (goal && rule.fillRate < (goal.overallFill ? goal.overallFill - GIVEN_WAY.below : GIVEN_WAY.budget)) {
    const outcome = rule.max > 0 ? `it fills ${formatPercent(Number(rule.fillRate.toFixed(3)))}` : 'it is not stocked';
    const message = `Gave way: ${outcome}, since the same money fills more on other items. To hold it higher, give it a minFillRate.`;
    return [{ code: 'gave-way', message }, ...(rule.notes ?? [])];
  }
  // There the line decides the fill, and neither the costs nor a target do.
  if (rule.notes?.some(({ code }) => code === 'overloaded-line')) return rule.notes;
  return [
    ...notesFrom({ 'make-nothing': rule.max <= 0 && rule.min < 0 && item.maxOwed === 0 && whyNothing(item) }),
    ...(rule.notes ?? []),
    ...notesFrom({
      'low-fill':
        rule.max > 0 &&
        rule.fillRate < LOW_FILL &&
        item.minFillRate === undefined &&
        `Low fill: the cheapest rule fills only ${formatPercent(rule.fillRate)} from stock. Set minFillRate if you need more.`,
      'above-target':
        !goal &&
        item.lostSaleCost > 0 &&
        rule.fillRate > (item.minFillRate ?? 1) + NOTABLE_SURPLUS &&
        `Above the target: minFillRate is a floor, and at this lostSaleCost it pays to fill ${formatPercent(rule.fillRate)}. For the least stock that meets the target, add --override lostSaleCost=0.`,
    }),
  ];
}

function whyNothing({ lostSaleCost, unitCost, supply }: Item): string {
  const [verb, getting, fixed] =
    supply.kind === 'supplier' ? ['Buy', 'buying', 'orders'] : ['Make', 'making', 'set-ups'];
  const reason =
    lostSaleCost <= unitCost
      ? `losing a sale (lostSaleCost ${formatNumber(lostSaleCost)}) costs no more than ${getting} the item (unitCost ${formatNumber(unitCost)}). Beside unitCost, lostSaleCost is the whole price and not the margin`
      : `${fixed} and stock would cost more than losing every sale`;
  return `${verb} nothing: ${reason}. To stock it anyway, set minFillRate.`;
}
