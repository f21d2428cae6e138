import type { StackFacts } from '../../lib/api/routes/deployment.js';
import { lambdaQuota } from '../../lib/aws/quota.js';
import { setting } from './settings.js';

/** Undefined where the stack does not limit the batches of all sweeps together. */
export function totalConcurrency(): number | undefined {
  return Number(process.env.STOCKRATE_TOTAL_CONCURRENCY) || undefined;
}

/** The function reads the quota itself, so that `doctor` needs no permission but to call the API. */
export async function describeStack(): Promise<StackFacts> {
  return {
    region: String(process.env.AWS_REGION),
    concurrency: Number(setting('STOCKRATE_CONCURRENCY')),
    totalConcurrency: totalConcurrency(),
    ...(await lambdaQuota().then(
      (quota) => ({ quota }),
      (error) => ({ quotaError: String(error) }),
    )),
  };
}
