import { policyFileOf } from '../../../lib/study/robust/policy-file.js';
import { describeBasis, regretRows, worthRows } from '../../../lib/study/robust/tables.js';
import type { RobustOptions, RobustRule } from '../../../lib/study/robust/types.js';
import { withServices } from '../../connect.js';
import { writeOutputFile } from '../../files/output-file.js';
import type { GlobalOptions } from '../../options.js';
import { bar, columns, printable, printResult, wrapped } from '../../terminal/output.js';
import { withProgress } from '../../terminal/waiting.js';
import { policyLines } from '../solve/advice.js';

export interface RobustFlags extends RobustOptions {
  output?: string;
}

export async function runRobust(id: string, options: GlobalOptions & RobustFlags): Promise<void> {
  const { by, samples, output } = options;
  const found = await withServices({ ...options, willAnalyse: true }, (services) =>
    withProgress((wait) => services.robust(id, { by, samples }, wait)),
  );
  const { warnings } = found;
  if (output !== undefined && found.policy) await writeOutputFile(output, policyFileOf(found));
  else if (output !== undefined)
    warnings.push({ code: 'no-rule', message: `There is no rule, so ${output} was not written.` });
  printResult(options.json, found, () =>
    found.policy ? [...robustLines(found), '', ...fileLines(output)] : wrapped(found.finding, ''),
  );
}

function robustLines(found: RobustRule): string[] {
  const { by, finding, policy, plant, inputs, measuring } = found;
  const [heads, ...rows] = worthRows(found);
  const barOf = (at: number): string => bar(inputs[at].worth / (inputs[0].worth || 1), 12);
  const worth = [[heads[0], '', ...heads.slice(1)], ...rows.map(([key, ...rest], at) => [key, barOf(at), ...rest])];
  return [
    `The one rule with the least ${by} regret`,
    ...wrapped(finding),
    '',
    ...policyLines(policy, plant),
    '',
    "Regret: what a rule costs above each scenario's own best",
    ...columns(regretRows(found), found.sample ? 'lrrrl' : 'lrrl'),
    ...describeBasis(found).flatMap((sentence) => wrapped(sentence)),
    ...(inputs.length > 0
      ? [
          '',
          'What is worth measuring',
          ...measuring.flatMap((sentence) => wrapped(sentence)),
          ...columns(worth, 'llrrr'),
        ]
      : []),
  ];
}

function fileLines(output: string | undefined): string[] {
  if (output === undefined) return ['To save the rule for "evaluate --policy", add --output rule.json.'];
  return [printable(`The rule is in ${output}, which "evaluate --policy" reads.`)];
}
