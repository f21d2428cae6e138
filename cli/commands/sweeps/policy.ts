import type { Services } from '../../../lib/api/services.js';
import { parseScenario } from '../../../lib/queue/model/scenario.js';
import { costUnit, describeStored } from '../../../lib/queue/wording/advice.js';
import { policyByName, type ScenarioName } from '../../../lib/runs/results/by-label.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { cellOf } from '../../../lib/vocabulary/keys/cells.js';
import { getKey } from '../../../lib/vocabulary/keys/dotted.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import type { GlobalOptions } from '../../options.js';
import { print, printable, printJson } from '../../terminal/output.js';
import { policyLines } from '../solve/advice.js';

export async function runPolicy(
  { sweeps }: Services,
  id: string,
  word: string | undefined,
  options: GlobalOptions & { label?: string; index?: number },
): Promise<void> {
  const name = nameOf(word, options);
  const sweep = await sweeps.get(id);
  const policy = 'index' in name ? await sweeps.policy(sweep.id, name.index) : await policyByName(sweeps, sweep, name);
  if ('warnings' in policy) {
    const message = `${word} is the index of one item, and the label of another. Give --index ${word} or --label ${word}.`;
    throw new InputError({ key: 'scenario', message });
  }
  if (options.json) return printJson(policy);
  const { index, label, cost } = policy;
  const scenario = parseScenario(policy.scenario);
  const inputs = sweep.columns.flatMap(({ name, varied }) => {
    const cell = varied ? cellOf(name, getKey(policy.scenario, name)) : null;
    return cell === null ? [] : `${name} ${typeof cell === 'number' ? formatNumber(cell, 6) : cell}`;
  });
  const title = `Scenario ${index}${label ? ` (${label})` : ''} of sweep ${sweep.id}`;
  print(
    printable(inputs.length > 0 ? `${title}: ${inputs.join(', ')}` : title),
    `Best cost: ${formatNumber(cost, 6)} ${costUnit(scenario.criterion)}`,
    ...describeStored(scenario, policy),
    '',
    ...policyLines(policy, scenario),
  );
}

function nameOf(
  word: string | undefined,
  { label, index }: { label?: string; index?: number },
): ScenarioName | { index: number } {
  const names = [
    word !== undefined && { word },
    label !== undefined && { label },
    index !== undefined && { index },
  ].filter((name) => name !== false);
  if (names.length === 1) return names[0];
  const fault = names.length === 0 ? 'Say which scenario' : 'The scenario is named twice';
  throw new InputError({ key: 'scenario', message: `${fault}: give its index or its label, or else --label TEXT.` });
}
