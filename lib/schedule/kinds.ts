/** An amount a working day, or a share such as `5%` of what the item's stock, set-ups and shortages cost. */
export type MinSaving = number | string;

export const DEFAULT_MIN_SAVING = '5%';

/** Whether each run makes one plan. With `vary`, a log makes a what-if. */
export function isPlanSweep({ log, vary }: Record<string, unknown>): boolean {
  return log !== undefined && vary === undefined;
}

export const CHANGE_KINDS = ['moved', 'failed', 'added', 'removed'] as const;

export const CASE_TOTALS = ['cost', 'overallFillRate', 'stockValue', 'fullestLoad'] as const;
