// A what-if is a design over a plan. It holds that plan's table, log and facts, but none of its rows.

import { checkScale } from '../../plan/join/keys.js';
import { unitsOf } from '../../plan/unit/entries.js';
import type { SweepSpec } from '../../study/spec.js';
import { type Axis, type DesignName, type IndexRange, type Layout, type Study, variedKeys } from '../../study/study.js';
import { InputError } from '../../vocabulary/errors.js';
import { SCALE_PREFIX } from '../../vocabulary/item-keys.js';
import { type Cell, valueOfCell } from '../../vocabulary/keys/cells.js';
import { designLayout } from '../design.js';
import { planLayout } from '../plan/layout.js';
import { unitsIn } from '../plan/stored.js';
import { secondsFor } from '../plan/workload.js';
import type { PrepareOptions } from '../references.js';
import { changesOf, VARIABLE_KEYS } from './changes.js';

/** A group of items takes about so long in one case, unless that makes too many groups. */
const PART = { seconds: 1, most: 1000 };

export async function whatIfLayout(
  spec: SweepSpec,
  design: DesignName,
  given: Record<string, unknown>,
  options: PrepareOptions,
): Promise<Layout> {
  const misfit =
    design === 'table'
      ? 'design'
      : (['backtest', 'overallFill', 'stockBudget'] as const).find((key) => spec[key] !== undefined);
  if (misfit || design === 'table') {
    const fix = misfit === 'design' ? 'Choose a design that varies keys.' : 'Remove one of them.';
    throw new InputError({ key: misfit ?? 'design', message: `${misfit} does not go with a log and vary. ${fix}` });
  }
  const cases = designLayout(spec, design, options.maxScenarios, VARIABLE_KEYS);
  const plain = cases.axes.filter(({ key }) => !key.startsWith(SCALE_PREFIX));
  const fallback = Object.fromEntries(plain.map((axis) => [axis.key, valueOfCell(axis.key, endsOf(axis)[0])]));
  const { vary, design: _, regret, samples, seed, levels, batchSize, ...planSpec } = spec;
  const { attachments, precompute, ...layout } = await planLayout(
    planSpec,
    'table',
    given,
    { ...options, maxScenarios: Number.POSITIVE_INFINITY },
    fallback,
  );
  const plan: Study = {
    name: '',
    design: 'table',
    seed: 1,
    regret: false,
    summaries: 'batch',
    ...layout,
    base: layout.base ?? {},
    warnings: [],
  };

  const inTable = (key: string): boolean =>
    plan.reading?.keys.some((source) => source.key === key && source.from === 'column') === true &&
    !(key in (spec.override ?? {}));
  const keys = [...variedKeys(plan), ...Object.keys(plan.base), ...Object.keys(fallback)];
  for (const axis of cases.axes)
    for (const end of endsOf(axis)) checkScale(changesOf({ [axis.key]: end }).scale, keys, false);
  const uneven = design === 'one-at-a-time' && plain.find(({ key }) => inTable(key));
  if (uneven) {
    const message = `one-at-a-time moves each key away from one value, and the table gives each item its own ${uneven.key}. Vary scale.${uneven.key} instead.`;
    throw new InputError({ key: `vary.${uneven.key}`, message });
  }
  const factors = cases.axes.flatMap(({ key }) => (key.startsWith(SCALE_PREFIX) ? [[key, 1]] : []));
  return {
    ...cases,
    base: { ...plan.base, ...Object.fromEntries(factors) },
    ...(plan.reading && { reading: plan.reading }),
    whatIf: { plan, ...(await partsOf(plan, async (name) => attachments.get(name))) },
    outputGroups: ['optimum', 'totals', ...(regret ? (['regret', 'kept'] as const) : [])],
    warnings: [...cases.warnings, ...layout.warnings],
    attachments,
    precompute,
  };
}

function endsOf(axis: Axis): Cell[] {
  return axis.kind === 'list' ? axis.values : [axis.from, axis.to];
}

async function partsOf(
  plan: Study,
  read: Parameters<typeof unitsIn>[2],
): Promise<{ parts: IndexRange[]; seconds: number }> {
  const all = { start: 0, end: plan.total };
  const times = (await unitsIn(plan, all, read)).map(({ entries }) =>
    entries.reduce((sum, { keys }) => sum + secondsFor(keys), 0),
  );
  const seconds = times.reduce((sum, time) => sum + time, 0);
  const each = seconds / Math.min(PART.most, Math.ceil(seconds / PART.seconds));
  const parts: IndexRange[] = [];
  let spent = 0;
  for (const [at, { start, end }] of unitsOf(plan.together ?? [], all).entries()) {
    if (spent >= parts.length * each * (1 - 1e-9)) parts.push({ start, end });
    else parts[parts.length - 1].end = end;
    spent += times[at];
  }
  return { parts, seconds };
}
