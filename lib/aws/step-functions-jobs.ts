import { SFNClient, StartExecutionCommand } from '@aws-sdk/client-sfn';
import type { Job, JobRunner } from '../runs/jobs/job.js';
import { CLIENT_CONFIG } from '../store/aws/client-config.js';
import { isAwsError } from '../store/aws/error-name.js';
import { StockrateError } from '../vocabulary/errors.js';

/** Runs each job as one execution of the stack's state machine. Its record says how it stands, so none is ever described. */
export class StepFunctionsJobs implements JobRunner {
  readonly #client = new SFNClient(CLIENT_CONFIG);
  readonly #stateMachineArn: string;

  constructor(stateMachineArn: string) {
    this.#stateMachineArn = stateMachineArn;
  }

  async start(job: Job): Promise<void> {
    const request = new StartExecutionCommand({
      stateMachineArn: this.#stateMachineArn,
      // Without an underscore, it is never taken for a sweep's execution.
      name: `${job.kind}-${job.id}-${job.token}`,
      input: JSON.stringify({ job }),
    });
    await this.#client.send(request).catch((cause) => {
      if (isAwsError(cause, 'ExecutionAlreadyExists')) return;
      const message = `Step Functions could not start the ${job.kind} step of sweep ${job.id}: ${String(cause)}`;
      throw new StockrateError('runner-failed', message, { cause });
    });
  }
}
