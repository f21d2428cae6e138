// What a plan's form holds for all items: a scenario's keys, the terms of supply, and one goal.
import type { Goal } from '../../lib/plan/goal.js';
import { type Draft, draftOf, readNumber, readValue, scenarioOf } from '../scenario/draft.js';

export const TERM_KEYS = ['leadTime', 'reviewEvery', 'minOrder', 'multiple', 'leadTimeSd'] as const;
export type TermKey = (typeof TERM_KEYS)[number];

export interface PlanBase extends Draft {
  terms?: Partial<Record<TermKey, string>>;
}

export interface GoalDraft {
  kind: keyof Goal | '';
  overallFill: string;
  stockBudget: string;
}

export function planBaseOf(base: Record<string, unknown>): PlanBase {
  const terms = TERM_KEYS.flatMap((key) => (base[key] === undefined ? [] : [[key, String(base[key])]]));
  return { ...draftOf({ shipFromStock: true, ...base }), terms: Object.fromEntries(terms) };
}

/** As a sweep's `base`. It is not checked here. */
export function specOfBase(base: PlanBase): Record<string, unknown> {
  const terms = TERM_KEYS.map((key) => [key, readNumber(base.terms?.[key])]).filter(([, value]) => value !== undefined);
  return { ...scenarioOf(base), ...Object.fromEntries(terms) };
}

/** A goal that is chosen and left blank goes as text, for the server to refuse by name. */
export function specOfGoal({ kind, overallFill, stockBudget }: GoalDraft): Goal {
  if (kind === '') return {};
  return { [kind]: (kind === 'overallFill' ? readValue('minFillRate', overallFill) : readNumber(stockBudget)) ?? '' };
}
