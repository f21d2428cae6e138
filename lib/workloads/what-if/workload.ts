// Each row is one case, with the totals of the whole plan. A piece of work is some cases × one group of items.

import { sumOf } from '../../math/sums.js';
import type { PlanSetting } from '../../plan/facts.js';
import { addCaseSums, addUnit, type CaseSums, emptyCaseSums } from '../../plan/totals/case.js';
import { type PlannedItem, planUnit } from '../../plan/unit/unit.js';
import type { Levels } from '../../replay/policy.js';
import { casesOf } from '../../study/designs/cases.js';
import type { Case, ReadBytes, Study } from '../../study/study.js';
import { caught, InputError, StockrateError } from '../../vocabulary/errors.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import type { OutputKey } from '../../vocabulary/outputs.js';
import { itemName } from '../../wording/labels.js';
import { findSetting, keysIn, missingFactFiles, planOf, supposingOf, type Unit, unitsIn } from '../plan/stored.js';
import { secondsFor } from '../plan/workload.js';
import type { Workload } from '../workload.js';
import { changesOf } from './changes.js';

/** An estimate plans so many units, from all over the catalogue. */
const SAMPLED_UNITS = 24;

/** A smaller share of the cost is left by adding up, and by no cause. */
const ROUNDING = 1e-9;

function whatIfOf({ whatIf }: Study): NonNullable<Study['whatIf']> {
  return whatIf as NonNullable<Study['whatIf']>;
}

export const WHAT_IF: Workload = {
  layout: async (...given) => (await import('./layout.js')).whatIfLayout(...given),
  precompute: (study, read) => missingFactFiles(whatIfOf(study).plan, read),
  cases: casesOf,
  seconds: (_, study) => whatIfOf(study).seconds,

  describe(study) {
    const { plan } = whatIfOf(study);
    return { whatIf: { fileName: planOf(plan).source.fileName, items: plan.total } };
  },

  parts: {
    count: (study) => whatIfOf(study).parts.length,

    async solver(study, part, read) {
      const { plan, parts } = whatIfOf(study);
      const setting = (await findSetting(plan, read)) as PlanSetting;
      return sumsOver(study, await unitsIn(plan, parts[part], read, setting), setting);
    },

    async sample(study: Study, read: ReadBytes) {
      const { plan, seconds } = whatIfOf(study);
      const setting = (await findSetting(plan, read)) as PlanSetting;
      const units = new Map<number, Unit>();
      for (let at = 0; at < SAMPLED_UNITS; at++) {
        const start = Math.floor(((at + 0.5) * plan.total) / SAMPLED_UNITS);
        const [unit] = await unitsIn(plan, { start, end: start + 1 }, read, setting);
        // A line stands for all its items, and takes as long.
        if (unit.rows.length === 1 || ![...units.values()].some(({ rows }) => rows.length > 1))
          units.set(unit.start, unit);
      }
      const share =
        sumOf([...units.values()].flatMap(({ entries }) => entries.map(({ keys }) => secondsFor(keys)))) / seconds;
      return { share, solve: sumsOver(study, [...units.values()], setting) };
    },
  },

  solver:
    () =>
    ({ parts }) => {
      const sums = (parts as CaseSums[]).reduce(addCaseSums, emptyCaseSums());
      if (sums.error !== undefined || sums.items === 0) {
        throw new InputError({
          key: '',
          message: sums.error ?? 'no item has a rule. Make the plan without vary to see why.',
        });
      }
      return { cells: [cellsOf(sums)], warnings: [] };
    },
};

/** An item that has no rule in the plan itself is left out of every case. One that fails only in a case fails the case. */
function sumsOver(study: Study, units: Unit[], setting: PlanSetting): (item: Case) => CaseSums {
  const { plan } = whatIfOf(study);
  const unchanged = new Map<Unit, (PlannedItem | string)[]>();
  const asPlanned = (unit: Unit): (PlannedItem | string)[] => {
    if (!unchanged.has(unit)) unchanged.set(unit, planUnit(unit.entries, setting, supposingOf(plan)));
    return unchanged.get(unit) as (PlannedItem | string)[];
  };
  return ({ inputs }) => {
    const { override, scale } = changesOf(inputs, planOf(plan).scale);
    const [keysOf, sums] = [keysIn(plan, scale, override), emptyCaseSums()];
    for (const unit of units) {
      const entries = unit.entries.map((entry, at) => ({ ...entry, keys: keysOf(unit.rows[at]) }));
      const outcomes = planUnit(entries, setting, { demand: scale.demand });
      const failed = outcomes.findIndex(
        (outcome, at) => typeof outcome === 'string' && typeof asPlanned(unit)[at] !== 'string',
      );
      if (failed >= 0) return { ...sums, error: `${itemName(entries[failed])}: ${outcomes[failed]}` };
      const solved = outcomes.flatMap((outcome, at) => (typeof outcome === 'string' ? [] : { outcome, at }));
      const keptOf = ({ outcome, at }: (typeof solved)[number]): PlannedItem['rule'] | Levels => {
        const own = entries[at].today ?? asPlanned(unit)[at];
        return typeof own === 'string' ? outcome.rule : 'rule' in own ? own.rule : own;
      };
      const [planned, kept] = [solved.map(({ outcome }) => outcome), study.regret ? solved.map(keptOf) : undefined];
      const refusal = caught(() => addUnit(sums, planned, kept), StockrateError);
      if (refusal)
        return { ...sums, error: `today's rule for ${itemName(entries[0])} cannot be priced: ${refusal.message}` };
    }
    return sums;
  };
}

function cellsOf(sums: CaseSums): { [Key in OutputKey]?: Cell } {
  const { cost, stocked, demand, holding, setups, lostSales, waiting, throughput, setupRate } = sums;
  const rest = cost - holding - setups - lostSales - waiting;
  return {
    ...{ cost, fillRate: sums.fillRates / stocked, overallFillRate: sums.filled / demand },
    ...{ meanStock: sums.meanStock, stockValue: sums.stockValue, baseStock: Math.min(sums.maxes, 2 ** 31 - 1) },
    ...{
      meanCustomers: sums.owed,
      meanTimeInSystem: sums.owed / throughput,
      stockoutProbability: sums.stockouts / stocked,
    },
    ...{ throughput, setupRate, meanRunLength: throughput / setupRate },
    ...{ costOfHolding: holding, costOfSetups: setups, costOfLostSales: lostSales, costOfWaiting: waiting },
    costOfSupply: rest > ROUNDING * cost ? rest : 0,
    ...{ fullestLoad: sums.fullestLoad || null, plannedItems: sums.items },
    // Rules that miss a target may cost less than the best that meet it. That is no gain, and their fill shows it.
    ...{ regret: Math.max(0, sums.regret), keptCost: cost + sums.regret, keptFillRate: sums.keptFilled / demand },
  };
}
