import { addItem, emptyPlanSums, summaryOf } from '../../plan/totals/totals.js';
import type { PlanSummary } from '../../plan/types.js';
import { itemReader, recordOf } from '../../workloads/plan/row.js';
import { planOf } from '../../workloads/plan/stored.js';
import { type Finder, findingOf } from '../findings/cache.js';
import type { Finding } from '../findings/finding.js';
import type { SweepService } from '../service.js';
import type { SweepRecord } from '../storage/records.js';
import { CURVE } from './curve.js';
import type { PlanService } from './service.js';
import { checkIsMeant, checkIsPlan, itemColumns, rowAt, storedSetting } from './stored-units.js';

export const PLAN_SUMMARY: Finding<null, PlanSummary> = {
  name: 'plan',
  edition: 3,
  check: checkIsPlan,
  async make({ store, sweep, study, scan }) {
    const setting = await storedSetting(store, sweep, study);
    const itemOf = itemReader(sweep);
    const sums = await scan('adding up the items', itemColumns(sweep), emptyPlanSums, (state, { length, columns }) => {
      for (let at = 0; at < length; at++) {
        const row = rowAt(columns, at);
        const item = itemOf(row);
        addItem(state, item, setting.laterDates || item.line !== null ? recordOf(row) : undefined);
      }
    });
    return { id: sweep.id, ...summaryOf(sums, planOf(study).source, setting, sweep.warnings), table: study.reading };
  },
};

export function storePlans(finder: Finder, sweeps: SweepService): PlanService {
  const planAt = async (id: string): Promise<SweepRecord> => {
    const sweep = await sweeps.get(id);
    checkIsPlan(sweep);
    return sweep;
  };
  return {
    summary: async (id, options) => findingOf(finder, PLAN_SUMMARY, (await planAt(id)).id, null, options),
    curve: async (id, options) => findingOf(finder, CURVE, (await planAt(id)).id, null, options),
    item: async (id, index) => (await import('./item-detail.js')).itemDetail(finder.store, await planAt(id), index),
    async items(id, query) {
      const sweep = await planAt(id);
      const page = await sweeps.results(sweep.id, query);
      return { ...page, items: page.items.map(itemReader(sweep)) };
    },
    async today(id, request) {
      const plan = await planAt(id);
      checkIsMeant(id, plan);
      return (await import('./today.js')).storedToday(finder.store, plan, request);
    },
  };
}
