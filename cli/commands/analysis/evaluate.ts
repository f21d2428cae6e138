import { evaluate, type PolicyEvaluation } from '../../../lib/queue/analysis/evaluate.js';
import { costUnit, describeGap } from '../../../lib/queue/wording/advice.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { blaming } from '../../files/input-files.js';
import type { GlobalOptions } from '../../options.js';
import { printResult } from '../../terminal/output.js';
import { breakdownLines, metricLines } from '../solve/advice.js';
import { type PolicyFlags, readPolicyFlags } from './policy-flags.js';

export async function runEvaluate(file: string, flags: PolicyFlags & GlobalOptions): Promise<void> {
  const { set = [], json } = flags;
  const { scenario, policy, name } = await readPolicyFlags(file, flags);
  if (policy === undefined) {
    const message = 'evaluate needs a policy. Add --rate RATE, --base-stock LEVEL, --min A --max B or --policy FILE.';
    throw new InputError({ key: 'policy', message });
  }
  const result = blaming(file, set, () => evaluate(scenario, policy));
  printResult(json, result, () => [
    `Cost of ${name}: ${formatNumber(result.cost, 6)} ${costUnit(result.criterion)}`,
    ...gapLines(result, scenario.tolerance),
    '',
    ...breakdownLines(result.costBreakdown),
    ...(result.metrics ? ['', ...metricLines(result.metrics, scenario)] : []),
  ]);
}

function gapLines({ cost, optimalCost, lowerBound, gap, epsilon }: PolicyEvaluation, tolerance: number): string[] {
  if (optimalCost === null) return [];
  const optimum = `${lowerBound === undefined ? 'The optimum' : 'The best rule found'} costs ${formatNumber(optimalCost, 6)}`;
  if (gap === null) return [`It misses the fill-rate target. ${optimum}, and meets it.`];
  if (gap < 0)
    return [
      `That is ${formatNumber(-gap)} less than the best rule that stockrate finds, which costs ${formatNumber(optimalCost, 6)}.`,
    ];
  const matches =
    lowerBound === undefined ? 'That is the optimal cost, to within the tolerance.' : `${optimum}, which is the same.`;
  const lines = [
    gap <= tolerance * cost ? matches : `${optimum}, which saves ${formatNumber(gap)} (${formatPercent(gap / cost)}).`,
    ...describeGap({ cost: Math.min(cost, optimalCost), lowerBound }),
  ];
  if (typeof epsilon === 'number') {
    lines.push(
      `The policy is ε-optimal along almost every path for ε = ${formatNumber(epsilon, 6)}${lowerBound === undefined ? ', and for no less' : ''}.`,
    );
  }
  return lines;
}
