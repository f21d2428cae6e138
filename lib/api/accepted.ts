import * as z from 'zod';
import type { JobProgress, WaitOptions } from '../runs/jobs/job.js';
import { jobProgressSchema } from '../runs/jobs/job.js';

const RETRY_AFTER_SECONDS = 1;

export const acceptedSchema = z.object({
  status: z.literal('working'),
  url: z.string().describe('The path at which to repeat the request. The Location header holds it too.'),
  progress: jobProgressSchema,
});

/** The body of a 202 for something that is still being worked on. */
export type Accepted = z.infer<typeof acceptedSchema>;

class StillWorking extends Error {
  constructor(readonly progress: JobProgress) {
    super('The work goes on.');
  }
}

/** What `ask` gives, or a 202 as soon as it is clear that there will be a wait. */
export async function answerOrAccept<T>(
  request: Request,
  retry: boolean,
  ask: (options: WaitOptions) => Promise<T>,
): Promise<T | Response> {
  const onProgress = (progress: JobProgress): never => {
    throw new StillWorking(progress);
  };
  try {
    return await ask({ onProgress, retry });
  } catch (error) {
    if (!(error instanceof StillWorking)) throw error;
    const { progress } = error;
    const asked = new URL(request.url);
    asked.searchParams.delete('retry');
    // `latest` may come to mean another sweep.
    const url = asked.pathname.replace(/^\/v1\/sweeps\/[^/]+/, `/v1/sweeps/${progress.id}`) + asked.search;
    const body: Accepted = { status: 'working', url, progress };
    return Response.json(body, { status: 202, headers: { location: url, 'retry-after': `${RETRY_AFTER_SECONDS}` } });
  }
}
