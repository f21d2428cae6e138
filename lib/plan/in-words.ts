// A plan's rules in sentences, for the terminal and the pages alike.
import type { LogReading } from '../demand/types.js';
import { describeMinMax } from '../queue/wording/rule.js';
import { formatNumber } from '../wording/numbers.js';
import type { Levels, PlanItem } from './types.js';

type Ruled = Levels & Pick<PlanItem, 'supply' | 'supplier' | 'line' | 'backorders' | 'minOrder' | 'multiple'>;

/** What min and max mean for items with these supplies. */
export function rulesInWords(supplies: PlanItem['supply'][]): string {
  return supplies.every((supply) => supply === 'own-line')
    ? 'Start the line when stock falls to min. Run until max.'
    : 'When the stock and what is on order come to min or less, order up to max.';
}

/** How to read the figures of a plan whose steps are weeks or months. An item's own line works between the steps too. */
export function stepInWords(step: LogReading['step'], supplies: PlanItem['supply'][]): string | undefined {
  if (!step || supplies.every((supply) => supply === 'own-line')) return undefined;
  return `The log has ${step}ly totals, so the rules are for ordering once a ${step}, and stock is counted at the ${step}'s end, when it is lowest. An ERP that checks min and max every day will hold more: run it once a ${step}, or plan from a log of days.`;
}

/** One item's rule. `plant` has the keys of an item with a line of its own. */
export function ruleInWords(item: Ruled, plant: Parameters<typeof describeMinMax>[1]): string {
  const { min, max, supply, supplier, line, minOrder, multiple } = item;
  const idle = withoutStock(item);
  if (idle === `${verbOf(item)} nothing`) return `${idle}.`;
  if (supply === 'own-line') return describeMinMax({ min, max }, plant);
  const source = supply === 'supplier' ? supplier && ` from ${supplier}` : line && ` on ${line}`;
  const terms = [
    (minOrder ?? 1) > (multiple ?? 1) && `at least ${formatNumber(minOrder ?? 1, 12)} at a time`,
    (multiple ?? 1) > 1 && `in multiples of ${formatNumber(multiple ?? 1, 12)}`,
  ].filter(Boolean);
  const rule = idle
    ? 'Keep no stock, and order what customers are owed.'
    : `When the stock and what is on order come to ${formatNumber(min, 12)} or less, order up to ${formatNumber(max, 12)}.`;
  const how = `${source ?? ''}${terms.length > 0 ? `${source ? ',' : ''} ${terms.join(' and ')}` : ''}`;
  return how ? `${rule} ${verbOf(item)} it${how}.` : rule;
}

/** What stands in place of the levels of a rule that keeps no stock, such as "Buy nothing". */
export function withoutStock(item: Pick<PlanItem, 'min' | 'max' | 'supply' | 'backorders'>): string | undefined {
  if ((item.min ?? 0) >= 0 || (item.max ?? 0) > 0) return undefined;
  if (!item.backorders) return `${verbOf(item)} nothing`;
  return item.min === -1 && item.max === 0 ? `${verbOf(item)} to order` : undefined;
}

function verbOf({ supply }: Pick<Ruled, 'supply'>): string {
  return supply === 'supplier' ? 'Buy' : 'Make';
}
