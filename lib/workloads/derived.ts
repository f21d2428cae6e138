// A plan that is made again from the files of a stored one, or from one case of a what-if.

import { casesOf } from '../study/designs/cases.js';
import { parseSweep, type SweepSpec } from '../study/spec.js';
import { base64Of } from '../vocabulary/bytes/base64.js';
import { InputError, NotFoundError } from '../vocabulary/errors.js';
import { HISTORY_FILE, planOf, TABLE_FILE } from './plan/stored.js';
import type { PrepareOptions } from './references.js';
import { changesOf } from './what-if/changes.js';

/**
 * The stored plan's sweep, under the keys of `spec`. Its back-test is left out. A new goal takes the place of its goal,
 * and of a fill-rate target that all its items shared. So do the targets of a what-if.
 */
export async function derivedSpec({ from, ...spec }: SweepSpec, { readSweep }: PrepareOptions): Promise<SweepSpec> {
  const { id, case: index } = from as NonNullable<SweepSpec['from']>;
  const refuse = (fault: string): InputError => new InputError({ key: 'from', message: `Sweep ${id} ${fault}` });
  if (!readSweep) throw refuse('cannot be read without a store.');
  const { study, read } = await readSweep(id);
  const plan = study.whatIf?.plan ?? study;
  if (!plan.plan) throw refuse('is not a plan: it has no order log.');
  const { source, spec: stored } = planOf(plan);
  const [history, table] = [await read(HISTORY_FILE), await read(TABLE_FILE)];
  if (!history || !stored) throw refuse('did not keep its files. Plan from the export again.');

  const { overallFill, stockBudget, backtest, replanEvery, from: origin, ...kept } = stored as SweepSpec;
  const hasGoal = (spec.overallFill ?? spec.stockBudget) !== undefined;
  const unshared = ({ minFillRate, ...keys }: Record<string, unknown> = {}): Record<string, unknown> =>
    hasGoal || minFillRate === undefined ? keys : { ...keys, minFillRate };
  if (!hasGoal && (overallFill ?? stockBudget) !== undefined && spec.vary && !spec.vary.minFillRate)
    throw refuse(
      'has one goal for all items, which a what-if cannot keep. Vary minFillRate too, or start from a plan without a goal.',
    );
  let changes = { override: {}, scale: kept.scale };
  if (index !== undefined) {
    if (!study.whatIf) throw refuse('has no cases: it varies nothing over its plan.');
    const [item] = await casesOf(study, { start: index, end: index + 1 }, read);
    if (!item)
      throw new NotFoundError({
        key: 'from.case',
        message: `Sweep ${id} has no case ${index}. Give one from 0 to ${study.total - 1}.`,
      });
    changes = changesOf(item.inputs, kept.scale);
  }
  return parseSweep({
    ...kept,
    ...(!hasGoal && !spec.vary?.minFillRate && { overallFill, stockBudget }),
    name: index === undefined ? study.name : `${study.name.slice(0, 180)}, case ${index}`,
    base: unshared(kept.base as Record<string, unknown>),
    log: { fileName: source.fileName, base64: base64Of(history) },
    ...(table && { table: { fileName: plan.table?.fileName, base64: base64Of(table) } }),
    ...spec,
    // A case stays known for one in all that is made from it.
    from: index === undefined ? origin : from,
    override: { ...unshared(kept.override), ...changes.override, ...spec.override },
    scale: { ...changes.scale, ...spec.scale },
  });
}
