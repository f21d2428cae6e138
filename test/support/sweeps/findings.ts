import { JOB_ACTIONS } from '../../../lib/api/jobs.js';
import { findingOf } from '../../../lib/runs/findings/cache.js';
import { OVERVIEW } from '../../../lib/runs/findings/overview.js';
import { SENSITIVITY } from '../../../lib/runs/findings/sensitivity.js';
import { stepJob } from '../../../lib/runs/jobs/step.js';

export const sensitivityOf = (store, id) => findingOf({ store }, SENSITIVITY, id, null);
export const overviewOf = (store, id) => findingOf({ store }, OVERVIEW, id, null);

/** A call with no time to spare, which takes one step and then saves its place. */
export const NO_TIME = { millisecondsLeft: () => 0 };

/** A runner whose jobs wait in `started` until a test carries them out. */
export function steppedJobs() {
  const started = [];
  return {
    started,
    start: async (job) => void started.push(job),
    /** Calls the newest job until it ends, and gives the status of each call. */
    async carryOut(store, time = NO_TIME, actions = JOB_ACTIONS) {
      const job = started.at(-1);
      const statuses = [];
      do statuses.push(await stepJob(store, actions, job, time));
      while (statuses.at(-1) === 'paused');
      return statuses;
    },
  };
}
