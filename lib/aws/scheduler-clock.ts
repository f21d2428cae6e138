import {
  CreateScheduleCommand,
  type CreateScheduleInput,
  DeleteScheduleCommand,
  SchedulerClient,
  UpdateScheduleCommand,
} from '@aws-sdk/client-scheduler';
import { toSchedulerCron } from '../schedule/cron.js';
import type { Schedule } from '../schedule/records.js';
import type { ScheduleClock } from '../schedule/service.js';
import { isAwsError } from '../store/aws/failure.js';
import { CLIENT_CONFIG } from '../store/aws/retries.js';
import { InputError, StockrateError } from '../vocabulary/errors.js';

/** What Scheduler sends to its target. A tick that is delivered twice has the same `tick` both times. */
export interface Tick {
  schedule: string;
  tick: string;
}

export interface SchedulerClockOptions {
  group: string;
  /** The function that receives each `Tick`. */
  targetArn: string;
  /** The role under which Scheduler calls it. */
  roleArn: string;
  /** The queue that keeps a tick which Scheduler could not deliver. */
  deadLetterArn: string;
}

/** Keeps one EventBridge Scheduler schedule for each of stockrate's. */
export class SchedulerClock implements ScheduleClock {
  readonly #client = new SchedulerClient(CLIENT_CONFIG);
  readonly #options: SchedulerClockOptions;

  constructor(options: SchedulerClockOptions) {
    this.#options = options;
  }

  async set({ name, cron, timeZone }: Pick<Schedule, 'name' | 'cron' | 'timeZone'>): Promise<void> {
    const { group, targetArn, roleArn, deadLetterArn } = this.#options;
    const tick: Tick = { schedule: name, tick: '<aws.scheduler.scheduled-time>' };
    const timer: CreateScheduleInput = {
      GroupName: group,
      Name: name,
      ScheduleExpression: toSchedulerCron(cron),
      ScheduleExpressionTimezone: timeZone,
      FlexibleTimeWindow: { Mode: 'OFF' },
      Target: {
        Arn: targetArn,
        RoleArn: roleArn,
        Input: JSON.stringify(tick),
        DeadLetterConfig: { Arn: deadLetterArn },
      },
    };
    try {
      await this.#client.send(new CreateScheduleCommand(timer)).catch((error) => {
        if (!isAwsError(error, 'ConflictException')) throw error;
        return this.#client.send(new UpdateScheduleCommand(timer));
      });
    } catch (cause) {
      // A role that Scheduler cannot assume is a ValidationException too, and no fault of the caller's.
      const refused = isAwsError(cause, 'ValidationException') && !/\brole\b/i.test(String(cause));
      if (!refused) throw clockFailure(`set the timer of ${name}`, cause);
      const message = `EventBridge Scheduler refused cron "${cron}" in timeZone ${timeZone}: ${(cause as Error).message}`;
      throw new InputError({ key: 'cron', message }, { cause });
    }
  }

  async remove(name: string): Promise<void> {
    try {
      await this.#client.send(new DeleteScheduleCommand({ GroupName: this.#options.group, Name: name }));
    } catch (cause) {
      if (!isAwsError(cause, 'ResourceNotFoundException')) throw clockFailure(`remove the timer of ${name}`, cause);
    }
  }
}

function clockFailure(what: string, cause: unknown): StockrateError {
  return new StockrateError('clock-failed', `EventBridge Scheduler could not ${what}: ${String(cause)}`, { cause });
}
