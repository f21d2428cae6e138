// Which of a unit's rules in force stay. Each is priced on the new forecast beside the new plan's, so drifts add up.

import { sumOf } from '../../math/sums.js';
import { rulesOf } from '../../plan/erp/rules/rule.js';
import type { Goal } from '../../plan/goal.js';
import type { Levels, Rule } from '../../plan/types.js';
import { nextPointCostOf } from '../../plan/unit/detail.js';
import type { RuledItem } from '../../plan/unit/ruled.js';
import { isStocked, pricedRules } from '../../plan/unit/stocked.js';
import type { Member, PlannedRule } from '../../policy/method.js';
import { InputError, SolverError } from '../../vocabulary/errors.js';
import type { MinSaving } from '../kinds.js';
import type { Change } from '../records.js';

/** Counting in packs moves a fill rate by about this much. */
const SAME_FILL = 0.001;
/** A rule may miss its target by this share of the shortage that the target allows, and by one point at most. */
const MATERIAL = { share: 0.2, most: 0.01 };
/** Under a budget, a rule may hold this share more stock than the new plan's. */
const MATERIAL_STOCK = 0.02;
/** A line is priced again each time that some of its rules give way. After so many times, all do. */
const MOST_ROUNDS = 5;
/** An ERP holds these beside the levels, or orders otherwise with them. */
const TERMS = ['supply', 'supplier', 'backorders', 'minOrder', 'multiple', 'odooId'] as const;

type Price = Pick<Change, 'extraCost' | 'missedTarget' | 'reason'>;

/** What becomes of an item's rule. `move` is set where the rule in force gives way. */
export interface Ruling {
  /** With what it promises on the new forecast. */
  rule: Rule;
  move?: Price & Pick<Change, 'why'>;
  /** Where the rule in force stays although the plan has another: what that costs a working day. */
  keptAt?: number;
}

interface Judged extends Price {
  extraCost: number;
  /** The extra cost that is not worth a change. */
  allowance: number;
  missesTarget: boolean;
}

/** `olds` are the rules in force, beside `ruled`. */
export function rulingsOf(ruled: RuledItem[], olds: (Rule | undefined)[], minSaving: MinSaving, goal?: Goal): Ruling[] {
  const fresh = rulesOf({ items: ruled.map(({ item }) => item) });
  const [members, planned] = [ruled.map(({ member }) => member), ruled.map(({ rules }) => rules[0])];
  const differs = olds.map((old, at) => old !== undefined && !isSame(old, fresh[at]));
  const moves = olds.map((old, at): Ruling['move'] =>
    old && !canStay(old, fresh[at], members[at]) ? { why: 'terms' } : undefined,
  );
  const asPlanned = (price: (at: number) => Price): Ruling[] =>
    fresh.map((rule, at) => ({
      rule,
      move: differs[at] ? { why: 'line', ...price(at), ...moves[at] } : moves[at] && { extraCost: 0, ...moves[at] },
    }));
  if (!differs.includes(true)) return asPlanned(() => ({}));
  try {
    const best = pricedRules(members, planned, planned);
    const trial = (stays: boolean[]): { priced: PlannedRule[]; judged: Judged[] } => {
      const levels = planned.map((rule, at) => (stays[at] ? (olds[at] as Levels) : rule));
      const priced = stays.includes(true) ? pricedRules(members, levels, planned) : best;
      return { priced, judged: members.map((member, at) => judge(member, priced[at], best[at], minSaving, goal)) };
    };
    const ifAllStay = trial(differs);
    const priceOf = (at: number): Price => {
      const { extraCost, missedTarget } = ifAllStay.judged[at];
      return { extraCost: Math.max(0, extraCost), ...(missedTarget && { missedTarget }) };
    };
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const stays = differs.map((differ, at) => differ && !moves[at]);
      if (!stays.includes(true)) break;
      const { priced, judged } = stays.every((stay, at) => stay === differs[at]) ? ifAllStay : trial(stays);
      for (const [at, { missesTarget, extraCost, allowance }] of judged.entries()) {
        if (stays[at] && missesTarget) moves[at] = { why: 'target' };
        else if (stays[at] && (allowance === 0 || extraCost >= allowance)) moves[at] = { why: 'saving' };
      }
      if (stays.some((stay, at) => stay && moves[at])) continue;
      // What stays may take the line from the others.
      const overrun = sumOf(judged.map(({ extraCost, allowance }) => extraCost - allowance));
      if (overrun > 0 || judged.some(({ missesTarget }) => missesTarget)) break;
      return asPlanned(priceOf).map((ruling, at) => {
        const rule = withFigures(ruling.rule, priced[at]);
        return stays[at] ? { rule, keptAt: judged[at].extraCost } : { ...ruling, rule };
      });
    }
    return asPlanned(priceOf);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof SolverError)) throw error;
    return asPlanned(() => ({ why: undefined, extraCost: null, reason: error.message }) as Price);
  }
}

function isSame(a: Levels, b: Levels): boolean {
  return a.min === b.min && a.max === b.max;
}

function canStay(old: Rule, fresh: Rule, member: Member): boolean {
  if (TERMS.some((term) => old[term] !== fresh[term])) return false;
  return isSame(old, fresh) || (isStocked(member) && old.max <= member.item.maxStock && old.min >= -1);
}

/** A missed target is charged at what the next point of fill rate costs, and one target for all at its price of shortage. */
function judge(member: Member, rule: PlannedRule, best: PlannedRule, minSaving: MinSaving, goal?: Goal): Judged {
  const { item, forecast, shortagePrice = 0 } = member;
  const { minFillRate: target = 0 } = item;
  const shortfall = Math.min(target, best.fillRate) - rule.fillRate;
  const isShort = shortfall > SAME_FILL;
  const charge = isShort ? 100 * shortfall * (nextPointCostOf(member, best) ?? 0) : 0;
  const steering = shortagePrice * forecast.rate * (best.fillRate - rule.fillRate);
  // Selling less is no saving, even where a lost sale is said to cost less than the item. A goal's price says so itself.
  const spared = goal
    ? 0
    : Math.max(0, item.unitCost - item.lostSaleCost) * Math.max(0, rule.throughput - best.throughput);
  const aim = goal?.overallFill === undefined ? Math.min(target, best.fillRate) : best.fillRate;
  // No rule changes the price of what is sold, and it would dwarf the rest.
  const avoidable = Math.max(0, best.cost - item.unitCost * best.throughput);
  return {
    extraCost: rule.cost + charge + steering - spared - best.cost,
    allowance: typeof minSaving === 'number' ? minSaving : (Number.parseFloat(minSaving) / 100) * avoidable,
    missesTarget:
      aim - rule.fillRate > Math.min(MATERIAL.most, MATERIAL.share * (1 - aim)) ||
      (goal?.stockBudget !== undefined && rule.meanStock > (1 + MATERIAL_STOCK) * best.meanStock),
    ...(isShort && { missedTarget: { fillRate: rule.fillRate, target } }),
  };
}

function withFigures(rule: Rule, { min, max, cost, fillRate, meanStock, meanRunLength }: PlannedRule): Rule {
  if (rule.fillRate === null) return rule;
  const levels = { min, max, cost, fillRate, meanStock };
  return { ...rule, ...levels, ...(meanRunLength && { meanOrder: meanRunLength }) };
}
