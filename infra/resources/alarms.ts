import { Aws, Duration } from 'aws-cdk-lib';
import { Alarm, ComparisonOperator, Metric, TreatMissingData } from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { FilterPattern, MetricFilter } from 'aws-cdk-lib/aws-logs';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import { Construct } from 'constructs';
import { SCHEDULE_RUN_FAILED, SWEEP_FAILED } from '../../functions/wiring/log-messages.js';
import type { Handler } from '../handler.js';
import type { DeadLetters } from './dead-letters.js';
import type { Gateway } from './gateway.js';
import type { Workflow } from './workflow.js';

const SUM = { statistic: 'Sum', period: Duration.minutes(5) };

export interface AlarmsProps {
  name: string;
  email?: string;
  workflow: Workflow;
  gateway: Gateway;
  deadLetters: DeadLetters;
  handlers: Record<'finish' | 'api' | 'recompute', Handler>;
}

/** Each alarm rings at the first failure of its kind, on one topic. */
export class Alarms extends Construct {
  readonly topic: Topic;
  readonly #namespace: string;

  constructor(scope: Construct, id: string, { name, email, workflow, gateway, deadLetters, handlers }: AlarmsProps) {
    super(scope, id);
    this.#namespace = `Stockrate/${name}`;
    this.topic = new Topic(this, 'Topic', { enforceSSL: true });
    // Enforcing TLS replaces the topic's default policy, under which CloudWatch could publish.
    this.topic.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
        actions: ['sns:Publish'],
        resources: [this.topic.topicArn],
        conditions: { StringEquals: { 'aws:SourceAccount': Aws.ACCOUNT_ID } },
      }),
    );
    if (email) this.topic.addSubscription(new EmailSubscription(email));

    const { finish, api, recompute } = handlers;
    this.#alarm(
      'FailedSweeps',
      this.#countLines('FailedSweeps', SWEEP_FAILED, [finish]),
      'A sweep failed. `stockrate status ID` says why, and `stockrate resume ID` solves what is missing.',
    );
    this.#alarm(
      'FailedExecutions',
      workflow.stateMachine.metricFailed(SUM),
      'The execution of a sweep, an analysis or a deletion failed. This rings even if the finish function cannot run.',
    );
    this.#alarm('TimedOutExecutions', workflow.stateMachine.metricTimedOut(SUM), "A sweep's execution timed out.");
    this.#alarm(
      'FailedScheduleRuns',
      this.#countLines('FailedScheduleRuns', SCHEDULE_RUN_FAILED, [finish, api, recompute]),
      'A scheduled run failed. `stockrate schedule history NAME` says why.',
    );
    this.#alarm(
      'FailedTicks',
      recompute.function.metricErrors(SUM),
      "A schedule's tick could not be handled. See the recompute function's log.",
    );
    this.#alarm('ApiErrors', gateway.api.metricServerError(SUM), "The API answered 5xx. See the api function's log.");
    const lost = { LostTicks: deadLetters.ticks, LostEndings: deadLetters.endings };
    for (const [id, queue] of Object.entries(lost)) {
      this.#alarm(
        id,
        queue.metricApproximateNumberOfMessagesVisible({ ...SUM, statistic: 'Maximum' }),
        `An event ran out of retries, and is kept for 14 days in ${queue.queueUrl}. docs/aws.md says how to replay it.`,
      );
    }
  }

  #countLines(metricName: string, message: string, handlers: Handler[]): Metric {
    for (const handler of handlers) {
      new MetricFilter(this, `${metricName}In${handler.node.id}`, {
        logGroup: handler.logs,
        filterPattern: FilterPattern.stringValue('$.message', '=', message),
        metricNamespace: this.#namespace,
        metricName,
      });
    }
    return new Metric({ namespace: this.#namespace, metricName, ...SUM });
  }

  #alarm(id: string, metric: Metric, alarmDescription: string): void {
    const alarm = new Alarm(this, id, {
      alarmDescription,
      metric,
      threshold: 1,
      evaluationPeriods: 1,
      comparisonOperator: ComparisonOperator.GREATER_THAN_OR_EQUAL_TO_THRESHOLD,
      treatMissingData: TreatMissingData.NOT_BREACHING,
    });
    alarm.addAlarmAction(new SnsAction(this.topic));
  }
}
