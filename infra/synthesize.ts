import { App, CfnOutput, RemovalPolicy, Stack, Validations } from 'aws-cdk-lib';
import { Key } from 'aws-cdk-lib/aws-kms';
import type { CloudFormationStackArtifact } from 'aws-cdk-lib/cx-api';
import { AwsSolutionsChecks } from 'cdk-nag';
import { DEFAULT_STACK_NAME } from './defaults.js';
import type { StockrateProps } from './props.js';
import { Stockrate } from './stockrate.js';

const REMOVAL_POLICIES = { retain: RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE, destroy: RemovalPolicy.DESTROY };

export interface SynthesisOptions extends Omit<StockrateProps, 'removalPolicy'> {
  stackName?: string;
  /** The ARN of the `encryptionKey`. */
  kmsKey?: string;
  removalPolicy?: keyof typeof REMOVAL_POLICIES;
  /** What `npm run deploy` wants to find in the stack's outputs next time. */
  givenOptions?: string;
  /** By default, where the CDK command asks for it. */
  outdir?: string;
}

/** The stack that `npm run deploy` deploys, checked by cdk-nag. */
export function synthesize(
  {
    stackName = DEFAULT_STACK_NAME,
    outdir,
    kmsKey,
    removalPolicy = 'retain',
    givenOptions,
    ...props
  }: SynthesisOptions,
  app = new App({ outdir }),
): CloudFormationStackArtifact {
  const stack = new Stack(app, stackName, { description: 'stockrate: sweeps of optimal production rates' });
  if (!Object.hasOwn(REMOVAL_POLICIES, removalPolicy)) {
    throw new RangeError(`removalPolicy must be retain or destroy, not ${removalPolicy}.`);
  }
  const stockrate = new Stockrate(stack, 'Stockrate', {
    ...props,
    ...(kmsKey && { encryptionKey: Key.fromKeyArn(stack, 'Key', kmsKey) }),
    removalPolicy: REMOVAL_POLICIES[removalPolicy],
  });
  const outputs = {
    ApiUrl: stockrate.url,
    BucketName: stockrate.bucket.bucketName,
    TableName: stockrate.table.tableName,
    StateMachineArn: stockrate.stateMachine.stateMachineArn,
    AthenaDatabase: stockrate.databaseName,
    AlarmTopicArn: stockrate.alarmTopic.topicArn,
    LostTicksQueue: stockrate.lostTicks.queue.queueUrl,
    LostTicksFunction: stockrate.lostTicks.replayTo.functionName,
    LostEndingsQueue: stockrate.lostEndings.queue.queueUrl,
    LostEndingsFunction: stockrate.lostEndings.replayTo.functionName,
    ...(givenOptions && { DeployOptions: givenOptions }),
  };
  for (const [id, value] of Object.entries(outputs)) new CfnOutput(stack, id, { value });
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
  return app.synth().getStackArtifact(stack.artifactId);
}
