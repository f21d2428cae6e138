// What a planner should know of one item's rule on a line.
import { notesFrom, type Warning } from '../../vocabulary/errors.js';
import { formatNumber, formatPercent } from '../../wording/numbers.js';
import type { PlannedRule } from '../method.js';
import { FULL_LOAD, type Product } from './model/line.js';
import { LONGEST_DEBT } from './model/rationing.js';

/** A target that is missed by less is met, as far as a simulation can tell. */
const NOTABLE_MISS = 0.005;

/** `load` is the whole line's. */
export function notesOnLine({ member: { item } }: Product, { fillRate }: PlannedRule, load: number): Warning[] {
  const { minFillRate = 0, maxOwed, maxStock, supply } = item;
  const isOverloaded = load >= FULL_LOAD;
  const isMissed = fillRate < minFillRate - NOTABLE_MISS;
  const fills = `this item fills ${formatPercent(Number(fillRate.toFixed(3)))}${isMissed ? `, and not its target of ${formatPercent(minFillRate)}` : ''}`;
  const debts =
    maxOwed > 0 && fillRate < 0.5
      ? ` What is owed would grow without end; the cost counts at most ${LONGEST_DEBT} days' demand of it.`
      : '';
  const ways = [
    Number.isFinite(maxStock) && `raise maxStock (${formatNumber(maxStock)})`,
    supply.reviewEvery > 1 && 'lower reviewEvery, since lots start only on a day of review',
    'give the line more time, or lower minFillRate',
  ];
  return notesFrom({
    'overloaded-line':
      isOverloaded &&
      `The line is overloaded: its demand would take ${formatPercent(Number(load.toFixed(2)))} of its time before set-ups, so ${fills}.${debts}`,
    'target-missed':
      !isOverloaded &&
      isMissed &&
      `Target out of reach: on this line ${fills}. To fill more, ${ways.filter(Boolean).join(', or ')}.`,
  });
}
