import { type Baseline, type Comparison, compare } from '../../../lib/analysis/compare/compare.js';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { blaming, readScenarioFile } from '../../files/input-files.js';
import type { GlobalOptions } from '../../options.js';
import { columns, print, printJson, printWarnings } from '../../terminal/output.js';
import { costUnit } from '../solve/advice.js';

/** A smaller saving, in per cent, is unlikely to pay for the trouble of watching the queue. */
const SLIGHT_PERCENT = 1;

export async function runCompare(file: string, { set = [], json }: { set?: string[] } & GlobalOptions): Promise<void> {
  const scenario = await readScenarioFile(file, set);
  const result = blaming(file, set, () => compare(scenario));
  if (json) printJson(result);
  else print(...comparisonLines(result, scenario.tolerance, scenario.modes !== undefined));
  printWarnings(result.warnings);
}

function comparisonLines(result: Comparison, tolerance: number, hasModes: boolean): string[] {
  const { criterion, optimal, baseStock, constantRate, warnings } = result;
  const saves = ({ saving, cost }: Baseline): boolean => saving > tolerance * cost;
  const figures = (rule: Baseline): string[] => [
    formatNumber(rule.cost, 6),
    ...(saves(rule) ? [formatNumber(rule.saving), formatPercent(rule.saving / rule.cost)] : ['0', '0%']),
  ];
  const unstable = warnings.some(({ code }) => code === 'no-constant-rate');
  const rows = [
    ['Policy', 'Rule', 'Cost', 'Optimum saves'],
    ['Optimum', 'rate set by orders and stock', formatNumber(optimal.cost, 6)],
    ['Best base stock', ...(baseStock ? [baseStockRule(baseStock), ...figures(baseStock)] : ['too large to price'])],
    [
      'Best constant rate',
      ...(constantRate
        ? [`always rate ${formatNumber(constantRate.rate)}`, ...figures(constantRate)]
        : [unstable ? 'none is stable' : 'too large to price']),
    ],
  ];
  const table = [...columns(rows, 'llrrr'), '', `Costs are ${costUnit(criterion)}.`];
  const best = [baseStock, constantRate].filter((rule) => rule !== null).sort((a, b) => a.cost - b.cost)[0];
  if (!best) return table;

  const simple = best === baseStock ? 'the best base-stock rule' : 'the best constant rate';
  const effort = hasModes ? 'Choosing the mode by orders and stock' : 'Watching the queue';
  const amount = `${formatNumber(best.saving)} (${formatPercent(best.saving / best.cost)})`;
  const verdict = saves(best)
    ? `${effort} saves ${best.savingPercent < SLIGHT_PERCENT ? 'only ' : ''}${amount} over ${simple}.`
    : `${effort} saves nothing here: ${simple} does as well as the optimum.`;
  return [verdict, '', ...table];
}

function baseStockRule({ level, rate }: { level: number; rate: number }): string {
  return level === 0 ? 'always the lowest rate' : `rate ${formatNumber(rate)} below ${formatNumber(level)} in stock`;
}
