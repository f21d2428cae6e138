import type { Curve } from '../../plan/price/curve.js';
import type { TodayRequest } from '../../plan/today/options.js';
import type { Today } from '../../plan/today/types.js';
import type { PlanItem, PlanItemDetail, PlanSummary } from '../../plan/types.js';
import type { WaitOptions } from '../jobs/job.js';
import type { RowQuery } from '../service.js';
import type { Page } from '../storage/records.js';

/** A file is given whole, or by the name of a stored input. */
export type StoredTodayRequest = TodayRequest<string | { fileName: string; base64: string }>;

/** Reads a sweep that was started with a `log`. An `id` may be shortened, or be `latest`. */
export interface PlanService {
  /** How the files were read, the totals and the back-test, over the items that are finished. */
  summary(id: string, options?: WaitOptions): Promise<PlanSummary>;
  /** `where` and `sort` name the columns of the sweep's rows, such as `bestMin` or `achievedFillRate`. */
  items(id: string, query?: Omit<RowQuery, 'columns'>): Promise<Page<PlanItem>>;
  item(id: string, index: number): Promise<PlanItemDetail>;
  /** The stock in money that each overall fill takes. */
  curve(id: string, options?: WaitOptions): Promise<Curve>;
  /** What to buy or make on a day. Nothing is stored. */
  today(id: string, request: StoredTodayRequest): Promise<Today>;
}
