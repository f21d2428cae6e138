// The CDK app that cdk.json names. Settings come as context: `npx cdk synth -c concurrency=8`.
import { App } from 'aws-cdk-lib';
import { synthesize } from './synthesize.js';

const app = new App();
const text = (name: string): string | undefined => app.node.tryGetContext(name);
const number = (name: string): number | undefined => (text(name) === undefined ? undefined : Number(text(name)));

synthesize(
  {
    stackName: text('stackName'),
    concurrency: number('concurrency'),
    totalConcurrency: number('totalConcurrency'),
    maxScenarios: number('maxScenarios'),
    requestsPerSecond: number('requestsPerSecond'),
    memorySize: number('memorySize'),
    alarmEmail: text('alarmEmail'),
    kmsKey: text('kmsKey'),
    removalPolicy: text('removalPolicy') as 'retain' | 'destroy' | undefined,
    givenOptions: text('givenOptions'),
  },
  app,
);
