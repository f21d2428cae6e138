import type { Workload } from './workload.js';

/** The one place that tells the workloads apart. Each loads only its own code. */
export async function workloadOf({ plan, whatIf }: { plan?: unknown; whatIf?: unknown }): Promise<Workload> {
  if (whatIf !== undefined) return (await import('./what-if/workload.js')).WHAT_IF;
  if (plan !== undefined) return (await import('./plan/workload.js')).PLAN;
  return (await import('./scenarios/workload.js')).SCENARIOS;
}
