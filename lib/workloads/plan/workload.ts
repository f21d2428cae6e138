// Each row is one item. The items of a line are planned in one piece of work.

import type { PlanSetting } from '../../plan/facts.js';
import { isStocked } from '../../plan/unit/stocked.js';
import { planUnit, soundEntries } from '../../plan/unit/unit.js';
import type { Member } from '../../policy/method.js';
import { scenarioOf } from '../../policy/own-line/scenario.js';
import { caseMaker } from '../../study/designs/table.js';
import { type Case, variedKeys } from '../../study/study.js';
import { LOT_KEYS } from '../../supply/item.js';
import type { OwnLine } from '../../supply/supply.js';
import { InputError } from '../../vocabulary/errors.js';
import { cellOf } from '../../vocabulary/keys/cells.js';
import type { Workload } from '../workload.js';
import { cellsOf } from './row.js';
import { findSetting, missingFactFiles, planOf, supposingOf, type Unit, unitsIn } from './stored.js';

/** For one item and one origin. Stock is counted in packs, so an item's size hardly matters. */
const SECONDS = { bought: 0.001, byCycles: 0.002, onLine: 0.03, bySolver: 0.1 };

interface ItemCase extends Case {
  unit: Unit;
  setting?: PlanSetting;
}

export function secondsFor(keys: Record<string, unknown>): number {
  const { maxRate, modes, minRate, shipFromStock } = keys;
  if (!maxRate && !modes) return SECONDS.bought;
  if (LOT_KEYS.some((key) => keys[key] !== undefined)) return SECONDS.onLine;
  return minRate || !shipFromStock ? SECONDS.bySolver : SECONDS.byCycles;
}

export const PLAN: Workload = {
  layout: async (...given) => (await import('./layout.js')).planLayout(...given),
  precompute: missingFactFiles,

  describe(study) {
    const { source, description, scale = {}, spec = {} } = planOf(study);
    const backtest = source.backtestPeriod?.date;
    const isSupposed = Object(spec).from !== undefined || Object.values(scale).some((factor) => factor !== 1);
    return {
      plan: {
        fileName: source.fileName,
        ...(backtest && { backtest }),
        ...(description && { description }),
        ...(source.reading.step && { step: source.reading.step }),
        ...(isSupposed && { isSupposed }),
      },
    };
  },

  async cases(study, range, read) {
    const setting = await findSetting(study, read);
    const scaled = study.columns.filter(({ name, varied }) => varied && name in (planOf(study).scale ?? {}));
    const isLocated = variedKeys(study).includes('location');
    const units = await unitsIn(study, { ...range, end: Math.min(range.end, study.total) }, read, setting);
    const caseOf = caseMaker(study, 0);
    const cases = units.flatMap((unit) =>
      unit.rows.map((row, at): ItemCase => {
        const { scenario, ...found } = caseOf(row, unit.start + at);
        const entry = unit.entries[at];
        if (isLocated) found.inputs.location = entry.location;
        for (const { name } of scaled) found.inputs[name] = cellOf(name, entry.keys[name]);
        return {
          unit,
          setting,
          ...found,
          among: unit.rows.length,
          /** Only an item on a line of its own is a scenario. */
          get scenario() {
            const member = setting && soundEntries([entry], setting, supposingOf(study)).sound[0]?.member;
            if (member?.item.supply.kind === 'own-line' && isStocked(member))
              return scenarioOf(member as Member<OwnLine>);
            const message = `only an item that is made on a line of its own has a scenario and a policy by state. The rule of ${entry.label} is its bestMin and bestMax.`;
            throw new InputError({ key: 'id', message });
          },
        };
      }),
    );
    return cases.filter(({ index }) => index >= range.start && index < range.end);
  },

  seconds(item, study) {
    const { unit } = item as ItemCase;
    return secondsFor(unit.entries[item.index - unit.start].keys) * (study.passes ?? 1);
  },

  solver(study) {
    const supposing = supposingOf(study);
    let last: { unit: Unit; outcomes: ReturnType<typeof planUnit> } | undefined;
    return (item) => {
      const { unit, setting, index, inputs } = item as ItemCase;
      if (last?.unit !== unit || unit.rows.length === 1) {
        last = { unit, outcomes: planUnit(unit.entries, setting as PlanSetting, supposing) };
      }
      const outcome = last.outcomes[index - unit.start];
      if (typeof outcome === 'string') throw new InputError({ key: '', message: outcome });
      const cells = cellsOf(outcome);
      inputs.arrivalRate = cells.arrivalRate ?? null;
      return { cells: [cells], warnings: [] };
    };
  },
};
