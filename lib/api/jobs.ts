import { DISCOVERY } from '../runs/decisions/discovery.js';
import { ROBUST } from '../runs/decisions/robust.js';
import { actionOf, type Finder, lookFor } from '../runs/findings/cache.js';
import type { Finding } from '../runs/findings/finding.js';
import { OVERVIEW } from '../runs/findings/overview.js';
import { SENSITIVITY } from '../runs/findings/sensitivity.js';
import type { JobAction } from '../runs/jobs/step.js';
import { CURVE } from '../runs/plans/curve.js';
import { PLAN_SUMMARY } from '../runs/plans/store-plans.js';
import { deleteInSteps } from '../runs/steps/deletion.js';
import { DELETION_JOB } from '../runs/storage/layout.js';
import { CHANGES } from '../schedule/changes.js';
import { REVIEW } from '../schedule/weekly/finding.js';

const FINDINGS: Finding<unknown, unknown>[] = [
  SENSITIVITY,
  OVERVIEW,
  DISCOVERY,
  PLAN_SUMMARY,
  CURVE,
  ROBUST,
  CHANGES,
  REVIEW,
];

/** Every kind of job, for the threads and the function that carry them out. */
export const JOB_ACTIONS: Record<string, JobAction> = {
  ...Object.fromEntries(FINDINGS.map((finding) => [finding.name, actionOf(finding)])),
  [DELETION_JOB]: deleteInSteps,
};

/**
 * Gets a sweep's two analyses made before anyone asks. It starts one job at most, so call it again when that ends. One
 * that cannot be made does not hold up the other; its readers get the same error as `onError`.
 */
export async function prepareAnalyses(finder: Finder, id: string, onError: (error: unknown) => void): Promise<void> {
  for (const finding of [OVERVIEW, SENSITIVITY]) {
    const outcome = await lookFor<null, unknown>(finder, finding, id, null).catch(onError);
    if (outcome && 'progress' in outcome) return;
  }
}
