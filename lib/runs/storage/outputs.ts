import type { Study } from '../../study/study.js';
import {
  OUTPUT_GROUP_NAMES,
  OUTPUT_GROUPS,
  type OutputGroup,
  type OutputInfo,
  type OutputKey,
} from '../../vocabulary/outputs.js';
import type { StoredOutput } from './records.js';

/** Format 1 did not list its result columns. They were these, and `regret` where it was asked for. */
const FORMAT_1 = 'cost fillRate meanStock meanCustomers stockoutProbability throughput meanTimeInSystem baseStock';

export function outputsIn(groups: readonly OutputGroup[]): StoredOutput[] {
  const infos = new Map<string, OutputInfo>(groups.flatMap((group) => Object.entries(OUTPUT_GROUPS[group])));
  return [...infos].map(([name, { type }]) => ({ name, type }));
}

/** The result columns of a sweep that starts today. */
export function newOutputs({ outputGroups, regret }: Pick<Study, 'outputGroups' | 'regret'>): StoredOutput[] {
  const outputs = outputsIn(OUTPUT_GROUP_NAMES.filter((group) => outputGroups.includes(group)));
  // Later columns go last, for programs that read an export by position.
  const first = storedOutputs({ regret });
  return [...first, ...outputs.filter(({ name }) => !first.some((output) => output.name === name))];
}

/** The result columns that a stored sweep was written with. */
export function storedOutputs({ outputs, regret }: { outputs?: StoredOutput[]; regret: boolean }): StoredOutput[] {
  if (outputs) return outputs;
  const names = [...FORMAT_1.split(' '), ...(regret ? ['regret'] : [])];
  return names.map((name) => ({ name, type: name === 'baseStock' ? 'integer' : 'number' }));
}

/** Whether a sweep has this result. A column of that name may instead be one that the user's table carried along. */
export function hasOutput(sweep: { outputs?: StoredOutput[]; regret: boolean }, name: OutputKey): boolean {
  return storedOutputs(sweep).some((output) => output.name === name);
}
