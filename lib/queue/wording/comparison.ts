// The optimum beside simpler rules, in a planner's words.

import { keepsNoStock } from '../../wording/levels.js';
import { formatNumber, formatPercent, plural } from '../../wording/numbers.js';
import type { Baseline, Comparison } from '../model/comparison.js';
import { hasSetups, type Scenario } from '../model/scenario.js';

/** A smaller saving, in per cent, is unlikely to pay for the trouble of watching the queue. */
const SLIGHT_PERCENT = 1;
/** A smaller share of a total is within the error of its costs. */
const NO_SAVING = 1e-6;

/** What a catalogue's min/max rules cost, and what the optimal rules save. Nothing where there are none. */
export function describeSavings(rules: { cost: number; saving: number }[]): string[] {
  if (rules.length === 0) return [];
  const [total, saving] = (['cost', 'saving'] as const).map((key) => rules.reduce((sum, rule) => sum + rule[key], 0));
  const costs = `Over ${plural(rules.length, 'item')}, the best min/max rules cost ${formatNumber(total, 6)}.`;
  if (saving <= total * NO_SAVING) return [`${costs} The optimal rules save nothing more.`];
  return [`${costs} The optimal rules save ${formatNumber(saving)} of that (${formatPercent(saving / total)}).`];
}

/** The table of rules, with its header. A saving takes two cells, and a row ends at its last cell that says anything. */
export function comparisonRows(scenario: Scenario, result: Comparison): string[][] {
  const { optimal, minMax, baseStock, constantRate, warnings } = result;
  const hasTarget = scenario.minFillRate !== undefined;
  const figures = (rule: Baseline): string[] => [
    formatNumber(rule.cost, 6),
    ...(hasTarget ? [formatPercent(rule.fillRate as number)] : []),
    ...savingCells(scenario, rule),
  ];
  const row = <Rule extends Baseline>(
    name: string,
    rule: Rule | null,
    words: (rule: Rule) => string,
    none = 'too large to price',
  ): string[] => (rule ? [name, words(rule), ...figures(rule)] : [name, none]);
  const unstable = warnings.some(({ code }) => code === 'no-constant-rate');
  const basis = scenario.shipFromStock ? 'stock' : 'orders and stock';
  return [
    ['Policy', 'Rule', 'Cost', ...(hasTarget ? ['Fill rate'] : []), 'Optimum saves'],
    [
      'Optimum',
      optimal.steadyRate ? `always rate ${formatNumber(optimal.steadyRate)}` : `rate set by ${basis}`,
      formatNumber(optimal.cost, 6),
    ],
    row('Best min/max', minMax, ({ min, max }) =>
      keepsNoStock(min, max) ? 'keep no stock' : `min ${formatNumber(min)}, max ${formatNumber(max)}`,
    ),
    row('Best base stock', baseStock, (rule) => baseStockRule(scenario, rule)),
    row(
      'Best constant rate',
      constantRate,
      ({ rate }) => `always rate ${formatNumber(rate)}`,
      unstable ? 'none is stable' : undefined,
    ),
  ];
}

function saves({ tolerance }: Scenario, { saving, cost }: Baseline): boolean {
  return saving > tolerance * cost;
}

function savingCells(scenario: Scenario, rule: Baseline): string[] {
  if (rule.meetsTarget === false) return ['misses target'];
  if (rule.saving < 0) return ['costs less'];
  return saves(scenario, rule) ? [formatNumber(rule.saving), formatPercent(rule.saving / rule.cost)] : ['0', '0%'];
}

/** What the optimum saves over the best of the simple rules. Nothing where none of them is a rival. */
export function describeVerdict(
  scenario: Scenario,
  { optimal, minMax, baseStock, constantRate }: Comparison,
): string[] {
  const isBaseStock = !hasSetups(scenario) && minMax?.max === baseStock?.level;
  const rules = [
    { name: 'the best min/max rule', rule: isBaseStock ? null : minMax },
    { name: 'the best base-stock rule', rule: baseStock },
    { name: 'the best constant rate', rule: optimal.steadyRate ? null : constantRate },
  ].flatMap(({ name, rule }) => (rule && rule.meetsTarget !== false ? [{ name, rule }] : []));
  if (rules.length === 0) return [];
  const { name, rule } = rules.reduce((best, other) =>
    other.rule.cost < best.rule.cost * (1 - scenario.tolerance) ? other : best,
  );

  if (rule.saving < 0) return [`Follow ${name}: it costs ${formatNumber(-rule.saving)} less than the solver's rule.`];
  if (scenario.shipFromStock && !saves(scenario, rule))
    return [`Nothing is lost by following ${name}: it does as well as the optimum.`];
  let effort = scenario.modes ? 'Choosing the mode by orders and stock' : 'Watching the queue';
  if (scenario.shipFromStock) effort = 'The optimum';
  if (optimal.steadyRate) effort = 'A steady rate';
  if (!saves(scenario, rule)) return [`${effort} saves nothing here: ${name} does as well as the optimum.`];
  const amount = `${formatNumber(rule.saving)} (${formatPercent(rule.saving / rule.cost)})`;
  return [`${effort} saves ${rule.savingPercent < SLIGHT_PERCENT ? 'only ' : ''}${amount} over ${name}.`];
}

function baseStockRule(
  { shipFromStock, backorders }: Scenario,
  { level, rate }: { level: number; rate: number },
): string {
  if (level > 0) return `rate ${formatNumber(rate)} below ${formatNumber(level)} in stock`;
  return shipFromStock && backorders ? `rate ${formatNumber(rate)} while items are owed` : 'always the lowest rate';
}
