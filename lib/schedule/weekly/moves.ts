// What becomes of each item's rule in a run. Items are paired with the rules in force by label and location.

import type { PlanSetting } from '../../plan/facts.js';
import { itemKey } from '../../plan/join/labels.js';
import type { Levels, Rule } from '../../plan/types.js';
import { type RuledUnit, ruledItems } from '../../plan/unit/ruled.js';
import type { Supposing } from '../../plan/unit/stocked.js';
import { itemName } from '../../wording/labels.js';
import type { MinSaving } from '../kinds.js';
import type { Change, PolicyOutline, RuleInForce } from '../records.js';
import { rulingsOf } from './keeping.js';

/** A failed item has no `rule`, and one whose rule stays has no `change`. */
export interface Move {
  key: string;
  rule?: RuleInForce;
  change?: Change;
  keptAt?: number;
}

export interface Review {
  run: string;
  inForce: Map<string, RuleInForce>;
  minSaving: MinSaving;
  setting: PlanSetting;
  supposing: Supposing;
}

export function keyOfRule({ label, location }: Rule): string {
  return itemKey({ label, location: location ?? null });
}

export function movesIn(unit: RuledUnit, { run, inForce, minSaving, setting, supposing }: Review): Move[] {
  const ruled = ruledItems(unit, setting, supposing);
  const olds = ruled.map(({ item }) => inForce.get(itemKey(item)));
  const rulings = new Map(rulingsOf(ruled, olds, minSaving, setting.goal).map((one, at) => [ruled[at].item, one]));
  return unit.items.map((item): Move => {
    const [key, ruling, { index }] = [itemKey(item), rulings.get(item), item];
    const old = inForce.get(key);
    const known = { label: itemName(item), index, ...(old && { before: outlineOf(old) }) };
    if (!ruling) return { key, change: { kind: 'failed', ...known, reason: item.error ?? 'It has no rule.' } };
    const { move, keptAt } = ruling;
    const rule = { ...ruling.rule, index, since: old && !move ? old.since : run };
    if (!old) return { key, rule, change: { kind: 'added', ...known, after: outlineOf(rule) } };
    if (!move) return { key, rule, keptAt };
    const firstDifference = differenceOf(old, rule);
    return { key, rule, change: { kind: 'moved', ...known, after: outlineOf(rule), firstDifference, ...move } };
  });
}

export function removalOf(old: RuleInForce): Change {
  const label = itemName({ label: old.label, location: old.location ?? null });
  return { kind: 'removed', label, index: old.index, before: outlineOf(old) };
}

function outlineOf({ min, max, cost }: Rule): PolicyOutline {
  return { cost: cost as number, thresholds: [max], startBelow: min + 1, shipFromStock: true, minMax: { min, max } };
}

function differenceOf(old: Levels, now: Levels): Change['firstDifference'] {
  const [before, after] = old.min === now.min ? [old.max, now.max] : [old.min + 1, now.min + 1];
  return {
    customers: 0,
    stock: Math.max(0, Math.min(before, after)),
    before,
    after,
    ...(old.min !== now.min && { start: true }),
  };
}
