import { Aws, RemovalPolicy, Stack, Validations } from 'aws-cdk-lib';
import { Rule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction } from 'aws-cdk-lib/aws-events-targets';
import type { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { Function as StackFunction } from 'aws-cdk-lib/aws-lambda';
import { LogGroup, type RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { DefinitionBody, LogLevel, StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { UNFINISHED_STATUSES } from '../../functions/events/ending.js';
import { sweepDefinition } from './definition.js';

export interface WorkflowProps {
  name: string;
  bucket: IBucket;
  functions: Record<'plan' | 'solve' | 'finish', StackFunction>;
  permissions: PolicyStatement[];
  concurrency: number;
  logRetention: RetentionDays;
}

/** The state machine, and the rule that finishes a sweep whose execution did not. */
export class Workflow extends Construct {
  readonly stateMachine: StateMachine;

  constructor(scope: Construct, id: string, props: WorkflowProps) {
    super(scope, id);
    const { plan, solve, finish } = props.functions;
    const definition = sweepDefinition({
      partition: Aws.PARTITION,
      bucket: props.bucket.bucketName,
      concurrency: props.concurrency,
      functionArns: { plan: plan.functionArn, solve: solve.functionArn, finish: finish.functionArn },
    });
    const logs = new LogGroup(this, 'Logs', {
      // Groups under this prefix share one entry in the account's log resource policy, which is limited in size.
      logGroupName: `/aws/vendedlogs/states/${props.name}`,
      retention: props.logRetention,
      removalPolicy: RemovalPolicy.DESTROY,
    });
    this.stateMachine = new StateMachine(this, 'StateMachine', {
      stateMachineName: props.name,
      definitionBody: DefinitionBody.fromString(Stack.of(this).toJsonString(definition)),
      logs: { destination: logs, level: LogLevel.ALL, includeExecutionData: false },
    });
    for (const statement of props.permissions) this.stateMachine.addToRolePolicy(statement);
    Validations.of(this.stateMachine).acknowledge(
      {
        id: 'AwsSolutions-IAM5',
        reason: 'Log delivery takes no resource; child executions, batch lists and Map results are named at run time.',
      },
      {
        id: 'AwsSolutions-SF2',
        reason: "Logs carry the sweep's ID through every step, so traces would only add cost.",
      },
    );

    new Rule(this, 'Unfinished', {
      description: 'Ends a stockrate sweep whose execution was stopped, timed out or failed.',
      eventPattern: {
        source: ['aws.states'],
        detailType: ['Step Functions Execution Status Change'],
        detail: { stateMachineArn: [this.stateMachine.stateMachineArn], status: UNFINISHED_STATUSES },
      },
      targets: [new LambdaFunction(finish, { deadLetterQueue: finish.deadLetterQueue })],
    });
  }
}
