import type { Services } from '../../../lib/api/services.js';
import type { Curve } from '../../../lib/plan/price/curve.js';
import type { PlanItem, PlanItemDetail, PlanSummary } from '../../../lib/plan/types.js';
import type { WaitOptions } from '../../../lib/runs/jobs/job.js';
import { allRows } from '../../../lib/runs/service.js';
import { hasOutput } from '../../../lib/runs/storage/columns.js';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import { variedKeys } from '../../../lib/study/study.js';
import { itemName } from '../../../lib/wording/labels.js';
import { itemReader } from '../../../lib/workloads/plan/row.js';
import type { Picture } from '../../pictures/picture.js';
import { type PlanPoint, promisedAndAchieved } from '../../pictures/plan/promises.js';
import { leadingItems } from '../../pictures/scenarios.js';

/** What the page of a plan shows above its table of items. */
export interface PlanFindings {
  record: SweepRecord;
  summary: PlanSummary;
  /** The solved items, costliest first, as far as `MOST_ITEMS`. */
  points: PlanPoint[];
  /** The kinds of supply among them. */
  supplies: PlanItem['supply'][];
}

/** What its report adds: the rules, the items without one, and the costliest few in full. */
export interface PlanReport extends PlanFindings {
  items: PlanItem[];
  details: PlanItemDetail[];
  curve?: Curve;
}

const MOST_ITEMS = 5000;
const MOST_CURVED = 1000;
const MOST_BARS = 10;
const DETAILED_ITEMS = 3;
const COSTLIEST = { where: ['status=solved'], sort: '-cost', limit: MOST_ITEMS };

export async function loadPlanFindings(
  services: Services,
  record: SweepRecord,
  wait?: WaitOptions,
): Promise<PlanFindings> {
  const summary = await services.plans.summary(record.id, wait);
  const { backtest, description } = record.plan ?? {};
  const columns = [
    'index',
    'label',
    'cost',
    'fillRate',
    'plannedDemand',
    ...(backtest ? ['achievedFillRate'] : []),
    ...(description ? [description] : []),
    ...(variedKeys(record).includes('location') ? ['location'] : []),
    ...(hasOutput(record, 'supplyKind') ? ['supplyKind'] : []),
  ];
  const rows = await allRows(services.sweeps, record.id, { ...COSTLIEST, columns });
  const points = rows.map((row) => ({
    index: row.index,
    label: itemName(row),
    description: String(row[description ?? ''] ?? '') || undefined,
    ...{
      cost: Number(row.cost),
      demand: Number(row.plannedDemand),
      promised: row.fillRate ?? null,
      achieved: (row.achievedFillRate ?? null) as number | null,
    },
  }));
  const supplies = new Set(rows.map(({ supplyKind = 'own-line' }) => supplyKind as PlanItem['supply']));
  return { record, summary, points, supplies: [...supplies] };
}

export async function loadPlanReport(
  services: Services,
  findings: PlanFindings,
  wait?: WaitOptions,
): Promise<PlanReport> {
  const { record, points } = findings;
  const rows = [
    ...(await allRows(services.sweeps, record.id, COSTLIEST)),
    ...(await allRows(services.sweeps, record.id, { where: ['status=failed'], limit: MOST_ITEMS })),
  ];
  const details = await Promise.all(
    points.slice(0, DETAILED_ITEMS).map(({ index }) => services.plans.item(record.id, index)),
  );
  const curve = hasCurve(record) && isCurveQuick(record) ? await services.plans.curve(record.id, wait) : undefined;
  return { ...findings, items: rows.map(itemReader(record)), details, curve };
}

/** Stock has a value in money only where the items have a unit cost. */
export function hasCurve(record: SweepRecord): boolean {
  return record.status === 'succeeded' && record.counts.solved > 0 && variedKeys(record).includes('unitCost');
}

/** A larger plan's curve is drawn only when asked for. */
export function isCurveQuick({ counts }: SweepRecord): boolean {
  return counts.solved <= MOST_CURVED;
}

export function planPictures({ summary: { counts }, points }: PlanFindings): Picture[] {
  const costliest = points.slice(0, MOST_BARS).map((point) => ({ ...point, value: point.cost }));
  return [promisedAndAchieved(points, counts.solved), leadingItems({ items: counts.solved, costliest }, 'cost')].filter(
    (picture) => picture !== undefined,
  );
}
