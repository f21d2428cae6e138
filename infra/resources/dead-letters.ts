import { Duration, Validations } from 'aws-cdk-lib';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { type IQueue, Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';

export interface LostEvents {
  readonly queue: IQueue;
  /** The function that the events were meant for. */
  readonly replayTo: IFunction;
}

/**
 * A queue for each function that is called with nobody waiting. It keeps an event that could not be delivered, and one
 * on which the function failed every time. A message holds names and a time, and none of a user's data.
 */
export class DeadLetters extends Construct {
  /** Schedules' ticks, for the recompute function. */
  readonly ticks: Queue;
  /** EventBridge's word that an execution has ended, for the finish function. */
  readonly endings: Queue;

  constructor(scope: Construct, id: string) {
    super(scope, id);
    this.ticks = this.#queue('Ticks');
    this.endings = this.#queue('Endings');
  }

  #queue(id: string): Queue {
    const queue = new Queue(this, id, {
      encryption: QueueEncryption.SQS_MANAGED,
      enforceSSL: true,
      // The most that SQS allows.
      retentionPeriod: Duration.days(14),
    });
    Validations.of(queue).acknowledge({ id: 'AwsSolutions-SQS3', reason: 'This is itself a dead-letter queue.' });
    return queue;
  }
}
