import type { Cell } from '../../input/key-cells.js';
import type { PlanSetting } from '../../plan/types.js';
import { type ItemFacts, planItem } from '../../plan/unit/unit.js';
import { distinctModes } from '../../queue/analysis/policy/baselines.js';
import { minMaxPolicy } from '../../queue/analysis/policy/min-max.js';
import { encodePolicy } from '../../queue/model/policy/encoding.js';
import { demandRateOf } from '../../queue/model/scenario.js';
import type { Case } from '../../study/study.js';
import { backtestCells, notesCell } from './row.js';

/** A policy has a cell for each level, so a higher rule is kept as its two levels only. */
export const MAX_POLICY_LEVELS = 1_000_000;

/** The results of one item of a plan. They are those of its min/max rule. */
export function planCells(
  { scenario: given }: Case,
  facts: ItemFacts,
  setting: PlanSetting,
): Record<string, Cell | undefined> {
  const { scenario, rule, notes, backtest } = planItem(given, facts, setting);
  const { min, max, pack, rate, ...figures } = rule;
  const mode = distinctModes(scenario).find(
    (candidate) => candidate.rate > 0 && Math.abs(candidate.rate / rate - 1) < 1e-9,
  );
  return {
    ...figures,
    ...{ baseStock: max, startBelow: min + 1, bestMin: min, bestMax: max, minMaxCost: rule.cost },
    ...{ plannedDemand: demandRateOf(scenario), fillTarget: scenario.minFillRate, planNotes: notesCell(notes) },
    ...(backtest && backtestCells(backtest)),
    ...(max - Math.min(0, min) <= MAX_POLICY_LEVELS && encodePolicy(minMaxPolicy(scenario, min, max, mode))),
  };
}
