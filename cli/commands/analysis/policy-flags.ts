import { mapGroup, unquoted } from '../../../lib/input/numbers.js';
import { distinctModes } from '../../../lib/queue/analysis/policy/baselines.js';
import { type PolicyInput, parsePolicy } from '../../../lib/queue/analysis/policy/given-policy.js';
import type { Scenario } from '../../../lib/queue/model/scenario.js';
import { InputError, locating } from '../../../lib/vocabulary/errors.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { readDocumentFile, readScenarioFile } from '../../files/input-files.js';
import { printable } from '../../terminal/output.js';

export interface PolicyFlags {
  set?: string[];
  rate?: number;
  baseStock?: number;
  min?: number;
  max?: number;
  fullRate?: number;
  policy?: string;
}

export interface ChosenPolicy {
  scenario: Scenario;
  /** Undefined stands for the optimal policy. */
  policy?: PolicyInput;
  /** Such as "a constant rate of 2.5". */
  name: string;
}

/** A scenario, and the policy that the flags choose. That is checked here so that a fault is put down to its flag or its file. */
export async function readPolicyFlags(path: string, flags: PolicyFlags): Promise<ChosenPolicy> {
  const scenario = await readScenarioFile(path, flags.set);
  const { rate, baseStock, min, max, fullRate, policy: file } = flags;
  if ((min === undefined) !== (max === undefined)) {
    const [given, missing] = min === undefined ? ['max', 'min'] : ['min', 'max'];
    const message = `--${given} needs --${missing}: the line starts at --min in stock, and stops at --max.`;
    throw new InputError({ key: missing, message });
  }
  if (fullRate !== undefined && baseStock === undefined && min === undefined) {
    const message =
      '--full-rate is the rate of a base-stock or min/max rule. Add --base-stock, or --min and --max, or use --rate for a constant rate.';
    throw new InputError({ key: 'fullRate', message });
  }
  const checked = async (source: string, policy: unknown, name: string): Promise<ChosenPolicy> => {
    await locating(source, () => parsePolicy(scenario, policy));
    return { scenario, policy: policy as PolicyInput, name };
  };
  if (rate !== undefined) return checked('--rate', { rate }, `a constant rate of ${formatNumber(rate, 6)}`);
  const speeds = distinctModes(scenario);
  const named = fullRate ?? (speeds.length > 2 ? speeds[speeds.length - 1].rate : undefined);
  const atRate = named === undefined ? '' : ` at rate ${formatNumber(named, 6)}`;
  if (baseStock !== undefined) {
    return checked('--base-stock', { baseStock, fullRate }, `base stock ${formatNumber(baseStock)}${atRate}`);
  }
  if (min !== undefined && max !== undefined) {
    const name = `min ${formatNumber(min)} and max ${formatNumber(max)}${atRate}`;
    return checked('--min and --max', { min, max, fullRate }, name);
  }
  if (file === undefined) return { scenario, name: 'the optimal policy' };
  return checked(file, numbersIn(await readDocumentFile(file)), `the policy in ${printable(file)}`);
}

function numbersIn(value: unknown): unknown {
  return Array.isArray(value) ? value.map(numbersIn) : unquoted(mapGroup(value, numbersIn));
}
