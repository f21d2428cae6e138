import { flagOf, tableOptionsSchema } from '../../../lib/input/table/options.js';
import { compare } from '../../../lib/queue/analysis/compare/compare.js';
import type { Comparison } from '../../../lib/queue/model/comparison.js';
import { type Scenario, scenarioSchema } from '../../../lib/queue/model/scenario.js';
import { costUnit, describeGap } from '../../../lib/queue/wording/advice.js';
import { comparisonRows, describeVerdict } from '../../../lib/queue/wording/comparison.js';
import { describeMinMax } from '../../../lib/queue/wording/rule.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { blaming, readDocumentFile, readScenarioFile } from '../../files/input-files.js';
import { isTableFile, type SweepFileOptions } from '../../files/sweep-file.js';
import type { GlobalOptions } from '../../options.js';
import { columns, printResult } from '../../terminal/output.js';
import { runCompareTable } from './compare-table.js';

export async function runCompare(file: string, options: SweepFileOptions & GlobalOptions): Promise<void> {
  if (isTableFile(file) && !(await holdsScenario(file))) return runCompareTable(file, options);
  refuseTableOptions(file, options);
  const { set = [], json } = options;
  const scenario = await readScenarioFile(file, set);
  const result = blaming(file, set, () => compare(scenario));
  printResult(json, result, () => comparisonLines(scenario, result));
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
  throw new InputError({ key, message: `${flagOf(key)} goes with a table, and ${file} is a scenario. Leave it out.` });
}

function comparisonLines(scenario: Scenario, result: Comparison): string[] {
  const { criterion, optimal, minMax } = result;
  const rule = minMax && describeMinMax(scenario.modes ? minMax : { min: minMax.min, max: minMax.max }, scenario);
  return [
    ...describeVerdict(scenario, result).flatMap((verdict) => [verdict, '']),
    ...columns(comparisonRows(scenario, result), 'llrrrr'),
    '',
    ...(rule ? [`The min/max rule: ${rule}`] : []),
    `Costs are ${costUnit(criterion)}.`,
    ...describeGap(optimal),
  ];
}
