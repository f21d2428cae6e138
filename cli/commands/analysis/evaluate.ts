import { evaluate, type PolicyEvaluation } from '../../../lib/analysis/evaluate.js';
import { InputError } from '../../../lib/model/errors.js';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { blaming, readScenarioFile } from '../../files/input-files.js';
import type { GlobalOptions } from '../../options.js';
import { print, printJson, printWarnings } from '../../terminal/output.js';
import { breakdownLines, costUnit, metricLines } from '../solve/advice.js';
import { type PolicyFlags, readPolicyFlags } from './policy-flags.js';

export async function runEvaluate(file: string, flags: PolicyFlags & GlobalOptions): Promise<void> {
  const { set = [], json } = flags;
  const scenario = await readScenarioFile(file, set);
  const { policy, name } = await readPolicyFlags(scenario, flags);
  if (policy === undefined) {
    const message = 'evaluate needs a policy. Add --rate RATE, --base-stock LEVEL or --policy FILE.';
    throw new InputError({ key: 'policy', message });
  }
  const result = blaming(file, set, () => evaluate(scenario, policy));
  if (json) printJson(result);
  else {
    print(
      `Cost of ${name}: ${formatNumber(result.cost, 6)} ${costUnit(result.criterion)}`,
      ...gapLines(result, scenario.tolerance),
      '',
      ...breakdownLines(result.costBreakdown),
      ...(result.metrics ? ['', ...metricLines(result.metrics)] : []),
    );
  }
  printWarnings(result.warnings);
}

function gapLines({ cost, optimalCost, gap, epsilon }: PolicyEvaluation, tolerance: number): string[] {
  if (optimalCost === null || gap === null) return [];
  const lines = [
    gap <= tolerance * cost
      ? 'That is the optimal cost, to within the tolerance.'
      : `The optimum costs ${formatNumber(optimalCost, 6)}, which saves ${formatNumber(gap)} (${formatPercent(gap / cost)}).`,
  ];
  if (typeof epsilon === 'number') {
    lines.push(`The policy is ε-optimal along almost every path for ε = ${formatNumber(epsilon, 6)}, and for no less.`);
  }
  return lines;
}
