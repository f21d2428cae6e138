import { type Baseline, type Comparison, compare } from '../../../lib/analysis/compare/compare.js';
import { tableOptionsSchema } from '../../../lib/input/table/options.js';
import { InputError } from '../../../lib/model/errors.js';
import { hasSetups, type Scenario, scenarioSchema } from '../../../lib/model/scenario.js';
import { costUnit, describeGap } from '../../../lib/wording/advice.js';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { describeMinMax } from '../../../lib/wording/rule.js';
import { blaming, readDocumentFile, readScenarioFile } from '../../files/input-files.js';
import { isTableFile } from '../../files/sweep-file.js';
import type { SweepFileOptions } from '../../files/table-options.js';
import type { GlobalOptions } from '../../options.js';
import { columns, print, printJson, printWarnings } from '../../terminal/output.js';
import { runCompareTable } from './compare-table.js';

/** A smaller saving, in per cent, is unlikely to pay for the trouble of watching the queue. */
const SLIGHT_PERCENT = 1;

export async function runCompare(file: string, options: SweepFileOptions & GlobalOptions): Promise<void> {
  if (isTableFile(file) && !(await holdsScenario(file))) return runCompareTable(file, options);
  refuseTableOptions(file, options);
  const { set = [], json } = options;
  const scenario = await readScenarioFile(file, set);
  const result = blaming(file, set, () => compare(scenario));
  if (json) printJson(result);
  else print(...comparisonLines(scenario, result));
  printWarnings(result.warnings);
}

/** A `.txt` file can be a table or a scenario. */
async function holdsScenario(file: string): Promise<boolean> {
  if (!/\.txt$/i.test(file)) return false;
  const document = await readDocumentFile(file).catch(() => undefined);
  return Object.keys(Object(document)).some((key) => key in scenarioSchema.shape);
}

function refuseTableOptions(file: string, options: SweepFileOptions): void {
  const [key] = Object.entries(options).find(([name]) => name === 'base' || name in tableOptionsSchema.shape) ?? [];
  if (key === undefined) return;
  const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  throw new InputError({ key, message: `${flag} goes with a table, and ${file} is a scenario. Leave it out.` });
}

function comparisonLines(scenario: Scenario, result: Comparison): string[] {
  const { criterion, optimal, minMax, baseStock, constantRate, warnings } = result;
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
  const rows = [
    ['Policy', 'Rule', 'Cost', ...(hasTarget ? ['Fill rate'] : []), 'Optimum saves'],
    ['Optimum', `rate set by ${basis}`, formatNumber(optimal.cost, 6)],
    row('Best min/max', minMax, ({ min, max }) => `min ${formatNumber(min)}, max ${formatNumber(max)}`),
    row('Best base stock', baseStock, (rule) => baseStockRule(scenario, rule)),
    row(
      'Best constant rate',
      constantRate,
      ({ rate }) => `always rate ${formatNumber(rate)}`,
      unstable ? 'none is stable' : undefined,
    ),
  ];
  const rule = minMax && describeMinMax(scenario.modes ? minMax : { min: minMax.min, max: minMax.max }, scenario);
  return [
    ...verdictLines(scenario, result),
    ...columns(rows, 'llrrrr'),
    '',
    ...(rule ? [`The min/max rule: ${rule}`] : []),
    `Costs are ${costUnit(criterion)}.`,
    ...describeGap(optimal),
  ];
}

function saves({ tolerance }: Scenario, { saving, cost }: Baseline): boolean {
  return saving > tolerance * cost;
}

function savingCells(scenario: Scenario, rule: Baseline): string[] {
  if (rule.meetsTarget === false) return ['misses target'];
  return saves(scenario, rule) ? [formatNumber(rule.saving), formatPercent(rule.saving / rule.cost)] : ['0', '0%'];
}

function verdictLines(scenario: Scenario, { minMax, baseStock, constantRate }: Comparison): string[] {
  const isBaseStock = !hasSetups(scenario) && minMax?.max === baseStock?.level;
  const rules = [
    { name: 'the best min/max rule', rule: isBaseStock ? null : minMax },
    { name: 'the best base-stock rule', rule: baseStock },
    { name: 'the best constant rate', rule: constantRate },
  ].flatMap(({ name, rule }) => (rule && rule.meetsTarget !== false ? [{ name, rule }] : []));
  if (rules.length === 0) return [];
  const { name, rule } = rules.reduce((best, other) =>
    other.rule.cost < best.rule.cost * (1 - scenario.tolerance) ? other : best,
  );

  if (scenario.shipFromStock && !saves(scenario, rule))
    return [`Nothing is lost by following ${name}: it does as well as the optimum.`, ''];
  let effort = scenario.modes ? 'Choosing the mode by orders and stock' : 'Watching the queue';
  if (scenario.shipFromStock) effort = 'The optimum';
  if (!saves(scenario, rule)) return [`${effort} saves nothing here: ${name} does as well as the optimum.`, ''];
  const amount = `${formatNumber(rule.saving)} (${formatPercent(rule.saving / rule.cost)})`;
  return [`${effort} saves ${rule.savingPercent < SLIGHT_PERCENT ? 'only ' : ''}${amount} over ${name}.`, ''];
}

function baseStockRule(
  { shipFromStock, backorders }: Scenario,
  { level, rate }: { level: number; rate: number },
): string {
  if (level > 0) return `rate ${formatNumber(rate)} below ${formatNumber(level)} in stock`;
  return shipFromStock && backorders ? `rate ${formatNumber(rate)} while items are owed` : 'always the lowest rate';
}
