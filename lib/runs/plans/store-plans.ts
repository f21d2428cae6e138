import type { Curve } from '../../plan/price/curve.js';
import type { Today } from '../../plan/today/types.js';
import { addItem, emptyPlanSums, summaryOf } from '../../plan/totals/totals.js';
import type { PlanItem, PlanItemDetail, PlanSummary } from '../../plan/types.js';
import { itemReader, recordOf } from '../../workloads/plan/row.js';
import { planOf } from '../../workloads/plan/stored.js';
import { type Finder, findingOf } from '../findings/cache.js';
import type { Finding } from '../findings/finding.js';
import type { WaitOptions } from '../jobs/job.js';
import type { RowQuery, SweepService } from '../service.js';
import type { Page, SweepRecord } from '../storage/records.js';
import { CURVE } from './curve.js';
import type { PlanService, StoredTodayRequest } from './service.js';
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

export class StorePlans implements PlanService {
  readonly #finder: Finder;
  readonly #sweeps: SweepService;

  constructor(finder: Finder, sweeps: SweepService) {
    this.#finder = finder;
    this.#sweeps = sweeps;
  }

  async summary(id: string, options?: WaitOptions): Promise<PlanSummary> {
    return findingOf(this.#finder, PLAN_SUMMARY, (await this.#plan(id)).id, null, options);
  }

  async items(id: string, query: Omit<RowQuery, 'columns'> = {}): Promise<Page<PlanItem>> {
    const sweep = await this.#plan(id);
    const page = await this.#sweeps.results(sweep.id, query);
    return { ...page, items: page.items.map(itemReader(sweep)) };
  }

  async item(id: string, index: number): Promise<PlanItemDetail> {
    return (await import('./item-detail.js')).itemDetail(this.#finder.store, await this.#plan(id), index);
  }

  async curve(id: string, options?: WaitOptions): Promise<Curve> {
    return findingOf(this.#finder, CURVE, (await this.#plan(id)).id, null, options);
  }

  async today(id: string, request: StoredTodayRequest): Promise<Today> {
    const plan = await this.#plan(id);
    checkIsMeant(id, plan);
    return (await import('./today.js')).storedToday(this.#finder.store, plan, request);
  }

  async #plan(id: string): Promise<SweepRecord> {
    const sweep = await this.#sweeps.get(id);
    checkIsPlan(sweep);
    return sweep;
  }
}
