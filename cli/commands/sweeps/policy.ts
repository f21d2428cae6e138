import { cellOf } from '../../../lib/input/key-cells.js';
import { getKey } from '../../../lib/input/overrides.js';
import { parseScenario } from '../../../lib/queue/model/scenario.js';
import { costUnit, describeStored } from '../../../lib/queue/wording/advice.js';
import { policyByName, type ScenarioName } from '../../../lib/runs/results/by-label.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { withServices } from '../../connect.js';
import type { GlobalOptions } from '../../options.js';
import { print, printable, printJson, printWarnings } from '../../terminal/output.js';
import { policyLines } from '../solve/advice.js';

export function runPolicy(
  id: string,
  word: string | undefined,
  options: GlobalOptions & { label?: string },
): Promise<void> {
  const name = nameOf(word, options.label);
  return withServices(options, async ({ sweeps }) => {
    const sweep = await sweeps.get(id);
    const policy = await policyByName(sweeps, sweep, name);
    printWarnings(policy.warnings ?? []);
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
  });
}

function nameOf(word: string | undefined, label: string | undefined): ScenarioName {
  if (word === undefined && label !== undefined) return { label };
  if (word !== undefined && label === undefined) return { word };
  const fault = word === undefined ? 'Say which scenario' : 'The scenario is named twice';
  throw new InputError({ key: 'scenario', message: `${fault}: give its index or its label, or else --label TEXT.` });
}
