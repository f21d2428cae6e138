import type { Criterion } from '../../../lib/model/scenario.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { withServices } from '../../connect.js';
import type { GlobalOptions } from '../../options.js';
import { print, printable, printJson } from '../../terminal/output.js';
import { costUnit, policyLines } from '../solve/advice.js';

export function runPolicy(id: string, index: number, options: GlobalOptions): Promise<void> {
  return withServices(options, async ({ sweeps }) => {
    const sweep = await sweeps.get(id);
    const policy = await sweeps.policy(sweep.id, index);
    if (options.json) return printJson(policy);
    const { label, scenario, cost } = policy;
    const inputs = sweep.columns.flatMap(({ name, varied }) => {
      const value = name.split('.').reduce<unknown>((at, step) => Object(at)[step], scenario);
      if (!varied || value === undefined) return [];
      return `${name} ${typeof value === 'number' ? formatNumber(value, 6) : value}`;
    });
    const title = `Scenario ${index}${label ? ` (${label})` : ''} of sweep ${sweep.id}`;
    print(
      printable(inputs.length > 0 ? `${title}: ${inputs.join(', ')}` : title),
      `Best cost: ${formatNumber(cost, 6)} ${costUnit(scenario.criterion as Criterion)}`,
      '',
      ...policyLines(policy),
    );
  });
}
