import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Duration, RemovalPolicy, Validations } from 'aws-cdk-lib';
import { type PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, Code, Function as LambdaFunction, Runtime } from 'aws-cdk-lib/aws-lambda';
import { LogGroup, type RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import type { FunctionName } from '../functions/wiring/settings.js';

const FUNCTIONS: Record<FunctionName, { description: string; seconds: number }> = {
  plan: { description: "Lists a sweep's missing batches", seconds: 900 },
  solve: { description: 'Solves one batch of scenarios', seconds: 900 },
  finish: { description: "Totals a sweep, analyses it, and reports a schedule's changes", seconds: 900 },
  recompute: { description: "Starts a schedule's run at each tick", seconds: 900 },
  // API Gateway waits 30 seconds.
  api: { description: 'Answers the HTTP API', seconds: 29 },
};

export interface HandlerProps {
  name: FunctionName;
  environment: Record<string, string>;
  permissions: PolicyStatement[];
  logRetention: RetentionDays;
  memorySize: number;
  /** Keeps the event of an asynchronous call that failed every time. */
  deadLetterQueue?: IQueue;
}

/** One of the prebuilt functions, with a log group and a role of its own. */
export class Handler extends Construct {
  readonly function: LambdaFunction;
  readonly logs: LogGroup;

  constructor(scope: Construct, id: string, props: HandlerProps) {
    super(scope, id);
    const { description, seconds } = FUNCTIONS[props.name];
    this.logs = new LogGroup(this, 'Logs', { retention: props.logRetention, removalPolicy: RemovalPolicy.DESTROY });

    const role = new Role(this, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
    this.logs.grantWrite(role);
    for (const statement of props.permissions) role.addToPolicy(statement);
    Validations.of(role).acknowledge({
      id: 'AwsSolutions-IAM5',
      reason: 'Objects, executions and schedules are named at run time. Reading the Lambda quota takes no resource.',
    });

    this.function = new LambdaFunction(this, 'Function', {
      description: description,
      code: Code.fromAsset(builtFunction(props.name)),
      handler: 'index.handler',
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      memorySize: props.memorySize,
      deadLetterQueue: props.deadLetterQueue,
      timeout: Duration.seconds(seconds),
      environment: props.environment,
      logGroup: this.logs,
      role,
    });
    Validations.of(this.function).acknowledge({
      id: 'AwsSolutions-L1',
      reason: 'Node 24 is a supported long-term release. It is pinned so that a CDK upgrade cannot change the runtime.',
    });
  }
}

/** This code runs from infra/ in a checkout and from dist/ in an installed package: both lie beside dist/. */
function builtFunction(name: FunctionName): string {
  const folder = fileURLToPath(new URL(`../dist/functions/${name}`, import.meta.url));
  if (existsSync(folder)) return folder;
  throw new Error(`${folder} is missing. Run "npm run build" in stockrate, and keep stockrate out of any bundle.`);
}
