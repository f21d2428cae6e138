import { sumOf } from '../../math/sums.js';
import { addToCurve, type Curve, curveOf, emptyCurveSums } from '../../plan/price/curve.js';
import { typicalHoldingCost, weightedMedian } from '../../plan/price/price.js';
import { ruledItems } from '../../plan/unit/ruled.js';
import { variedKeys } from '../../study/study.js';
import { InputError } from '../../vocabulary/errors.js';
import { supposingOf } from '../../workloads/plan/stored.js';
import type { Finding } from '../findings/finding.js';
import { checkFinishedPlan, storedSetting, storedUnits } from './stored-units.js';

/** The curve takes about ten times as long as the plan did. */
const QUICK_SECONDS = 0.5;

export const CURVE: Finding<null, Curve> = {
  name: 'curve',
  edition: 1,
  isQuick: ({ computeSeconds }) => computeSeconds <= QUICK_SECONDS,
  check(sweep) {
    checkFinishedPlan(sweep);
    if (variedKeys(sweep).includes('unitCost')) return;
    throw new InputError({
      key: 'unitCost',
      message: `Plan ${sweep.id} has no unitCost, so its stock has no value in money. Add that column.`,
    });
  },

  async make({ store, sweep, study, work }) {
    const [setting, supposing] = [await storedSetting(store, sweep, study), supposingOf(study)];
    const hasOwnTargets = sweep.columns.findIndex(({ name, varied }) => varied && name === 'minFillRate');
    const { total } = sweep.batches;
    const { costs } = await work.stage(
      'weighing the items',
      () => ({ next: 0, costs: [] as [number, number][] }),
      async function* (state) {
        for await (const units of storedUnits(store, sweep, study, setting, state.next)) {
          const members = units.flatMap((unit) => ruledItems(unit, setting, supposing).map(({ member }) => member));
          state.costs.push([typicalHoldingCost(members), sumOf(members.map(({ forecast }) => forecast.rate))]);
          yield { done: ++state.next, total };
        }
      },
    );
    const { sums } = await work.stage(
      'planning at each price',
      () => ({ next: 0, sums: emptyCurveSums(weightedMedian(costs)) }),
      async function* (state) {
        for await (const units of storedUnits(store, sweep, study, setting, state.next)) {
          for (const unit of units) {
            const entries = unit.entries.map((entry, at) => {
              const minFillRate =
                typeof unit.rows[at].cells[hasOwnTargets] === 'number' ? entry.keys.minFillRate : undefined;
              return { ...entry, keys: { lostSaleCost: 0, ...entry.keys, minFillRate } };
            });
            const free = ruledItems({ ...unit, entries }, setting, supposing).map(({ member }) => member);
            addToCurve(state.sums, ruledItems(unit, setting, supposing), free);
          }
          yield { done: ++state.next, total };
        }
      },
    );
    return curveOf(sums);
  },
};
