import { DescribeExecutionCommand, SFNClient, StartExecutionCommand, StopExecutionCommand } from '@aws-sdk/client-sfn';
import type { JobRunner } from '../runs/jobs/job.js';
import type { Run, Runner } from '../runs/service.js';
import { isAwsError } from '../store/aws/failure.js';
import { CLIENT_CONFIG } from '../store/aws/retries.js';
import type { Store } from '../store/store.js';
import { StockrateError } from '../vocabulary/errors.js';
import { Liveness, type Report } from './liveness.js';
import { executionName } from './names.js';

export interface StepFunctionsOptions {
  stateMachineArn: string;
  concurrency: number;
  /** Where the runs' progress can be seen, which saves most questions to Step Functions. */
  store?: Store;
}

/** Runs each attempt at a sweep as one execution of the stack's state machine. */
export class StepFunctionsRunner implements Runner {
  readonly concurrency: number;
  /** For estimates. All of the stack's functions have the same memory as the one that is asked. */
  readonly megabytes = Number(process.env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE) || undefined;
  /** Each job is one execution too. Its record says how it stands, so none is ever described. */
  readonly jobs: JobRunner = {
    // Without an underscore, its name is never taken for that of a sweep's execution.
    start: (job) =>
      this.#start(`${job.kind}-${job.id}-${job.token}`, { job }, `the ${job.kind} step of sweep ${job.id}`),
  };
  readonly #client = new SFNClient(CLIENT_CONFIG);
  /** A reader is waiting, and more tries would only drain the quota further. */
  readonly #impatientClient = new SFNClient({ ...CLIENT_CONFIG, maxAttempts: 2 });
  readonly #stateMachineArn: string;
  readonly #liveness: Liveness;

  constructor(options: StepFunctionsOptions) {
    this.#liveness = new Liveness((run) => this.#describe(run), options.store);
    this.concurrency = options.concurrency;
    this.#stateMachineArn = options.stateMachineArn;
  }

  start(run: Run): Promise<void> {
    return this.#start(executionName(run), { run: { id: run.id, attempt: run.attempt } }, `sweep ${run.id}`);
  }

  async stop(run: Run): Promise<void> {
    const request = new StopExecutionCommand({ executionArn: this.#arn(run), cause: 'The sweep was cancelled.' });
    await this.#client.send(request).catch(tolerating('ExecutionDoesNotExist', `stop sweep ${run.id}`));
  }

  isAlive(run: Run): Promise<boolean> {
    return this.#liveness.isAlive(run);
  }

  async #start(name: string, input: object, what: string): Promise<void> {
    const request = new StartExecutionCommand({
      stateMachineArn: this.#stateMachineArn,
      name,
      input: JSON.stringify(input),
    });
    await this.#client.send(request).catch(tolerating('ExecutionAlreadyExists', `start ${what}`));
  }

  async #describe(run: Run): Promise<Report> {
    try {
      const { status } = await this.#impatientClient.send(
        new DescribeExecutionCommand({ executionArn: this.#arn(run) }),
      );
      return status === 'RUNNING' || status === 'PENDING_REDRIVE' ? 'running' : 'ended';
    } catch (cause) {
      if (isAwsError(cause, 'ThrottlingException')) return 'busy';
      return tolerating('ExecutionDoesNotExist', `report on sweep ${run.id}`)(cause) ?? 'missing';
    }
  }

  #arn(run: Run): string {
    return `${this.#stateMachineArn.replace(':stateMachine:', ':execution:')}:${executionName(run)}`;
  }
}

function tolerating(name: string, what: string): (cause: unknown) => undefined {
  return (cause) => {
    if (isAwsError(cause, name)) return undefined;
    throw new StockrateError('runner-failed', `Step Functions could not ${what}: ${String(cause)}`, { cause });
  };
}
