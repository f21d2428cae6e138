import { addItem, emptyPlanSums, summaryOf } from '../../plan/totals.js';
import type { PlanItem, PlanItemDetail, PlanSummary } from '../../plan/types.js';
import { detailOf } from '../../plan/unit/detail.js';
import { planItem } from '../../plan/unit/unit.js';
import type { StudyPlan } from '../../study/study.js';
import { InputError, NotFoundError } from '../../vocabulary/errors.js';
import { itemOf } from '../../workloads/plan/row.js';
import { type Finder, findingOf } from '../findings/cache.js';
import type { Finding } from '../findings/finding.js';
import type { WaitOptions } from '../jobs/job.js';
import type { RowQuery, SweepService } from '../service.js';
import { storedOutputs } from '../storage/outputs.js';
import { storedCases } from '../storage/read-rows.js';
import type { Page, SweepRecord } from '../storage/records.js';
import { loadStudy } from '../storage/stored-sweep.js';
import type { PlanService } from './service.js';

export const PLAN_SUMMARY: Finding<null, PlanSummary> = {
  name: 'plan',
  edition: 1,
  check: checkIsPlan,
  async make({ sweep, study, scan }) {
    const names = ['status', ...storedOutputs(sweep).map(({ name }) => name)];
    const sums = await scan('adding up the items', names, emptyPlanSums, (state, { length, columns }) => {
      for (let at = 0; at < length; at++) {
        addItem(state, itemOf(sweep, Object.fromEntries(names.map((name) => [name, columns[name][at]]))));
      }
    });
    const { backtestPeriod, ...source } = (study.plan as StudyPlan).source;
    return {
      id: sweep.id,
      ...source,
      ...summaryOf(sums, backtestPeriod),
      table: study.reading,
      warnings: sweep.warnings,
    };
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
    return { ...page, items: page.items.map((row) => itemOf(sweep, row)) };
  }

  async item(given: string, index: number): Promise<PlanItemDetail> {
    const sweep = await this.#plan(given);
    const { id, counts } = sweep;
    let item: PlanItem | undefined;
    for await (const [row] of this.#sweeps.rows(id, { where: [`index=${index}`], limit: 1 })) item = itemOf(sweep, row);
    if (!item) {
      const fix =
        index < counts.total ? 'Wait for the plan, or resume it.' : `Give an index from 0 to ${counts.total - 1}.`;
      throw new NotFoundError({ key: 'index', message: `Plan ${id} has no item with index ${index}. ${fix}` });
    }
    const { store } = this.#finder;
    const study = await loadStudy(store, id);
    const { setting } = study.plan as StudyPlan;
    const [{ scenario, facts }] = await storedCases(store, id, study, { start: index, end: index + 1 });
    const planned = facts && item.status === 'solved' ? planItem(scenario, facts, setting) : undefined;
    // A later version may find another rule. What is shown is the stored one.
    const { min, max, cost, fillRate, meanStock } = item;
    if (planned) Object.assign(planned.rule, { min, max, cost, fillRate, meanStock });
    return { ...item, scenario, ...detailOf(facts, planned, setting) };
  }

  async #plan(id: string): Promise<SweepRecord> {
    const sweep = await this.#sweeps.get(id);
    checkIsPlan(sweep);
    return sweep;
  }
}

function checkIsPlan({ id, plan }: SweepRecord): void {
  if (plan) return;
  throw new InputError({
    key: 'id',
    message: `Sweep ${id} is not a plan: it has no order log. Make one with: stockrate plan LOG`,
  });
}
