// The two kinds of event that AWS delivers to the stack's functions, and moto does not.
import { setTimeout } from 'node:timers/promises';
import { GetScheduleCommand, SchedulerClient } from '@aws-sdk/client-scheduler';
import { isAllowed, type Statement, statementsOf } from '../iam/policy.js';
import type { Moto } from '../moto.js';
import { type Properties, resourcesOf, type Template } from '../template.js';
import type { Executions } from './executions.js';
import { failure, type Outcome } from './lambda.js';

/** Lambda tries an asynchronous call three times, minutes apart. Here they follow at once. */
const TRIES = 3;
const THROTTLED_WAIT_MILLISECONDS = 500;

export interface TriggerOptions {
  moto: Moto;
  template: Template;
  invoke(arn: string, event: string): Promise<Outcome>;
  /** Whether the sender uses up its retries without reaching this function. */
  isUnreachable(arn: string): boolean;
}

/** Delivers events as AWS does. One that runs out of retries goes to a queue, if the template names one and allows it. */
export class Triggers {
  readonly #options: TriggerOptions;

  constructor(options: TriggerOptions) {
    this.#options = options;
  }

  /** Sends the template's rules one event for each execution that has just ended. */
  async announceEnded(executions: Executions): Promise<void> {
    const { template, isUnreachable } = this.#options;
    const queuePolicies = resourcesOf(template, 'AWS::SQS::QueuePolicy')
      .flatMap(({ properties }) => properties.PolicyDocument.Statement)
      .filter(({ Principal }) => Principal.Service === 'events.amazonaws.com');
    for (const detail of await executions.takeEnded()) {
      const event = { source: 'aws.states', 'detail-type': 'Step Functions Execution Status Change', detail };
      const body = JSON.stringify(event);
      for (const { arn, properties } of resourcesOf(template, 'AWS::Events::Rule')) {
        if (!matches(properties.EventPattern, event)) continue;
        for (const { Arn, DeadLetterConfig } of properties.Targets) {
          if (!isUnreachable(Arn)) await this.#callAsynchronously(Arn, body);
          else await this.#keep(DeadLetterConfig?.Arn, body, queuePolicies, { 'aws:SourceArn': [arn] });
        }
      }
    }
  }

  /** Delivers one tick of a schedule, to the target and under the role that Scheduler was given. */
  async tick(Name: string, time: string): Promise<Outcome> {
    const { moto, template, isUnreachable } = this.#options;
    const [{ name: GroupName }] = resourcesOf(template, 'AWS::Scheduler::ScheduleGroup');
    const { Target } = await new SchedulerClient(moto.connection).send(new GetScheduleCommand({ GroupName, Name }));
    const { Arn = '', RoleArn = '', Input = '', DeadLetterConfig } = Target ?? {};
    const statements = statementsOf(template, RoleArn);
    if (!isAllowed(statements, { action: 'lambda:InvokeFunction', resource: Arn })) {
      throw new Error(`${RoleArn} may not call ${Arn}.`);
    }
    const Payload = Input.replaceAll('<aws.scheduler.scheduled-time>', time);
    if (!isUnreachable(Arn)) return this.#callAsynchronously(Arn, Payload);
    // Scheduler keeps the whole request that it could not make, where the others keep the event alone.
    const request = JSON.stringify({ FunctionName: Arn, InvocationType: 'Event', Payload });
    await this.#keep(DeadLetterConfig?.Arn, request, statements);
    return failure('Undelivered', 'Scheduler could not reach the function.');
  }

  async #callAsynchronously(arn: string, event: string): Promise<Outcome> {
    const { template, invoke } = this.#options;
    for (let failures = 0; ; ) {
      const outcome = await invoke(arn, event);
      if (!outcome.failed) return outcome;
      if (outcome.throttled) await setTimeout(THROTTLED_WAIT_MILLISECONDS);
      else if (++failures === TRIES) {
        const target = resourcesOf(template, 'AWS::Lambda::Function').find((one) => one.arn === arn)?.properties;
        await this.#keep(target?.DeadLetterConfig?.TargetArn, event, statementsOf(template, target?.Role));
        return outcome;
      }
    }
  }

  async #keep(queue: string | undefined, body: string, statements: Statement[], context = {}): Promise<void> {
    const { moto, template } = this.#options;
    const name = resourcesOf(template, 'AWS::SQS::Queue').find(({ arn }) => arn === queue)?.name;
    if (!queue || !isAllowed(statements, { action: 'sqs:SendMessage', resource: queue, context })) return;
    await moto.call('sqs', 'AmazonSQS.SendMessage', { QueueUrl: name, MessageBody: body });
  }
}

function matches(pattern: Properties, event: Properties): boolean {
  return Object.entries(pattern).every(([key, wanted]) =>
    Array.isArray(wanted) ? wanted.includes(event[key]) : matches(wanted, event[key] ?? {}),
  );
}
