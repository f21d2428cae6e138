// A plan's unit of work: the items of one line, or one item that depends on no other.

import { extended } from '../../math/extended.js';
import type { Member, PlannedRule, StoredRule } from '../../policy/method.js';
import type { Levels } from '../../replay/policy.js';
import { parseItem } from '../../supply/item.js';
import { termsOf } from '../../supply/supply.js';
import { notesFrom, StockrateError, type Warning } from '../../vocabulary/errors.js';
import { plural } from '../../wording/numbers.js';
import type { ItemFacts, PlanSetting } from '../facts.js';
import type { ItemBacktest, PlanItem } from '../types.js';
import { backtestOf, type PeriodCosts } from './backtest.js';
import { type LinePart, linePartsOf } from './line-part.js';
import { notesOn } from './notes.js';
import { isStocked, memberOf, rulesFor, type Supposing } from './stocked.js';

/** An item as the table, the base and the log give it. */
export interface Entry {
  label: string;
  location: string | null;
  keys: Record<string, unknown>;
  /** Absent where there is an `error`. */
  facts?: ItemFacts;
  error?: string;
  today?: Levels;
}

export interface PlannedItem {
  member: Member;
  rule: PlannedRule;
  notes: Warning[];
  backtest: ItemBacktest | null;
  record: RulesRecord;
}

/** What is kept of an item beside its figures. */
export interface RulesRecord {
  /** One for each origin. */
  rules: StoredRule[];
  costs?: PeriodCosts;
  line?: LinePart;
}

/** The entries whose keys are right, each with its position in the unit. */
export interface Sound extends Entry {
  at: number;
  facts: ItemFacts;
  member: Member;
}

export function soundEntries(
  entries: readonly Entry[],
  setting: PlanSetting,
  supposing?: Supposing,
  origin = 0,
): { sound: Sound[]; errors: (string | undefined)[] } {
  const sound: Sound[] = [];
  const errors = entries.map((entry, at) => {
    const { label, location, keys, facts } = entry;
    if (entry.error !== undefined || !facts) return entry.error ?? '';
    return refusalOf(() => {
      const item = parseItem(label, location, keys);
      if (facts.error) throw new StockrateError('limit', facts.error);
      sound.push(extended(entry, { at, facts, member: memberOf(item, facts, setting, supposing, origin) }));
    });
  });
  return { sound, errors };
}

/** Each entry's rule, or the reason why it has none. An entry that is wrong fails alone. */
export function planUnit(
  entries: readonly Entry[],
  setting: PlanSetting,
  supposing?: Supposing,
): (PlannedItem | string)[] {
  const { sound, errors } = soundEntries(entries, setting, supposing);
  const planned: PlannedItem[] = [];
  const lacking = entries.length - sound.length;
  const incomplete = notesFrom({
    'line-incomplete':
      lacking > 0 &&
      `${plural(lacking, 'other item')} of this line could not be planned, so the line may be fuller than this rule allows for.`,
  });
  const refusal = refusalOf(() => {
    const members = sound.map(({ member }) => member);
    const rules = rulesFor(members);
    const parts = linePartsOf(members, rules, setting);
    const trials = backtestOf(sound, rules, setting, supposing);
    for (const [k, { at, member, facts }] of sound.entries()) {
      const rule = rules[k];
      const notes = [...notesOn(member, rule, setting.goal), ...incomplete, ...facts.notes];
      const { backtest = null, record = { rules: [storedRule(rule)] } } = trials?.[k] ?? {};
      planned[at] = { member, rule, notes, backtest, record: parts ? { ...record, line: parts[k] } : record };
    }
  });
  return errors.map((error, at) => error ?? refusal ?? planned[at]);
}

function storedRule({ min, max, settings }: StoredRule): StoredRule {
  return { min, max, settings };
}

/** Anything but a `StockrateError` is no verdict on the item, and is thrown on. */
function refusalOf(action: () => void): string | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof StockrateError) return error.message;
    throw error;
  }
}

type Identity = 'index' | 'label' | 'location' | 'description';

/** An item as a plan lists it. */
export function figuresOfItem(outcome: PlannedItem | string): Omit<PlanItem, Identity> {
  if (typeof outcome === 'string') return { status: 'failed', error: outcome, ...NO_FIGURES, notes: [] };
  const { member, rule, notes, backtest } = outcome;
  const [{ supply, supplier, unitCost, maxOwed, discontinued }, { min, max, cost, meanStock, setupRate }] = [
    member.item,
    rule,
  ];
  const demandRate = member.forecast.rate;
  const stocked = isStocked(member);
  return {
    status: 'solved',
    error: null,
    supply: supply.kind,
    supplier,
    line: supply.kind === 'lot-line' ? supply.line : null,
    backorders: maxOwed > 0 && !discontinued,
    ...termsOf(supply),
    unitCost: unitCost || null,
    min,
    max,
    cost,
    fillRate: stocked ? rule.fillRate : null,
    meanStock,
    stockValue: meanStock * unitCost,
    setupRate,
    meanOrder: rule.meanRunLength,
    demandRate,
    ...(supply.kind === 'lot-line' && {
      load: stocked ? demandRate / supply.rate : 0,
      setupShare: setupRate * supply.setupTime,
    }),
    notes,
    backtest,
  };
}

const NO_FIGURES = {
  ...{ supply: null, supplier: null, line: null, backorders: false, minOrder: null, multiple: null, unitCost: null },
  ...{ min: null, max: null, cost: null, fillRate: null, meanStock: null, stockValue: null },
  ...{ setupRate: null, meanOrder: null, demandRate: null, backtest: null },
};
