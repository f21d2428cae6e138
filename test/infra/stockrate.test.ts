import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { App, Stack } from 'aws-cdk-lib';
import { Match, Template } from 'aws-cdk-lib/assertions';
import { EventBus } from 'aws-cdk-lib/aws-events';
import { AccountRootPrincipal, Role } from 'aws-cdk-lib/aws-iam';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { describe, expect, it } from 'vitest';
import { Stockrate } from '../../infra/index.js';
import { synthesize } from '../../infra/synthesize.js';
import { ROUTES } from '../../lib/api/routes.js';
import { nameOf } from '../../scripts/emulator/emulator.js';
import { isAllowed, statementsOf } from '../../scripts/emulator/iam/policy.js';
import { resourcesOf } from '../../scripts/emulator/template.js';
import { synthesizedTemplate } from '../support/aws/stack.js';
import { ROOT, scratchFolder } from '../support/commands/command.js';

// Synthesis fails on any finding of cdk-nag or schema error, and reading the template on a circular dependency.
const json = synthesizedTemplate({ checkSchemas: true });
const template = Template.fromJSON(json);
const propertiesOf = (type) => resourcesOf(json, `AWS::${type}`).map(({ properties }) => properties);
const functions = Object.fromEntries(resourcesOf(json, 'AWS::Lambda::Function').map((one) => [nameOf(one), one]));
const [machine] = resourcesOf(json, 'AWS::StepFunctions::StateMachine');
const [table] = resourcesOf(json, 'AWS::DynamoDB::Table');
const bucket = functions.api.properties.Environment.Variables.STOCKRATE_BUCKET;

describe('data', () => {
  it('is in private, encrypted, TLS-only buckets that outlive the stack', () => {
    template.allResources('AWS::S3::Bucket', {
      DeletionPolicy: 'RetainExceptOnCreate',
      UpdateReplacePolicy: 'Retain',
      Properties: {
        BucketEncryption: Match.anyValue(),
        AccessControl: Match.absent(),
        PublicAccessBlockConfiguration: {
          BlockPublicAcls: true,
          BlockPublicPolicy: true,
          IgnorePublicAcls: true,
          RestrictPublicBuckets: true,
        },
      },
    });
    const plainHttp = Match.objectLike({ Effect: 'Deny', Condition: { Bool: { 'aws:SecureTransport': 'false' } } });
    template.resourcePropertiesCountIs(
      'AWS::S3::BucketPolicy',
      { PolicyDocument: { Statement: Match.arrayWith([plainHttp]) } },
      propertiesOf('S3::Bucket').length,
    );
  });

  it('is in a table with point-in-time recovery that outlives the stack', () => {
    template.hasResource('AWS::DynamoDB::Table', {
      DeletionPolicy: 'RetainExceptOnCreate',
      Properties: { PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true } },
    });
  });

  it('is open to Athena', () => {
    const [{ TableInput }] = propertiesOf('Glue::Table');
    expect(TableInput.Parameters['storage.location.template']).toBe(`s3://${bucket}/results/sweep=\${sweep}/`);
    expect(TableInput.StorageDescriptor.Columns).toEqual(
      expect.arrayContaining([
        { Name: 'index', Type: 'int' },
        { Name: 'fillrate', Type: 'double' },
        { Name: 'arrivalrate', Type: 'double' },
        { Name: 'label', Type: 'string' },
      ]),
    );
  });
});

describe('the API', () => {
  it('has every route, each behind IAM', () => {
    const routes = propertiesOf('ApiGatewayV2::Route');
    expect(routes.map(({ RouteKey }) => RouteKey).sort()).toEqual(
      ['ANY /{proxy+}', ...ROUTES.map(({ method, path }) => `${method} ${path}`)].sort(),
    );
    expect(new Set(routes.map(({ AuthorizationType }) => AuthorizationType))).toEqual(new Set(['AWS_IAM']));
  });

  it('is throttled, and logs who called', () => {
    template.hasResourceProperties('AWS::ApiGatewayV2::Stage', {
      StageName: '$default',
      DefaultRouteSettings: { ThrottlingRateLimit: 50, ThrottlingBurstLimit: 100 },
      AccessLogSettings: { Format: Match.stringLikeRegexp('identity.userArn') },
    });
  });
});

describe('functions', () => {
  it('run on one arm64 core, reserve no concurrency, and keep their logs for a month', () => {
    expect(Object.keys(functions).sort()).toEqual(['api', 'finish', 'plan', 'recompute', 'solve']);
    template.allResourcesProperties('AWS::Lambda::Function', {
      Runtime: 'nodejs24.x',
      Architectures: ['arm64'],
      MemorySize: 1769,
      ReservedConcurrentExecutions: Match.absent(),
      LoggingConfig: { LogGroup: Match.anyValue() },
    });
    template.allResourcesProperties('AWS::Logs::LogGroup', { RetentionInDays: 30 });
  });

  it('are told the ARN that the state machine really has', () => {
    expect(functions.api.properties.Environment.Variables.STOCKRATE_STATE_MACHINE).toBe(machine.arn);
  });

  it('have no managed policy, no wildcard action, and no resource outside the stack', () => {
    template.allResourcesProperties('AWS::IAM::Role', { ManagedPolicyArns: Match.absent() });
    const statements = Object.values(functions).flatMap(({ properties }) => statementsOf(json, properties.Role));
    expect(statements.flatMap(({ Action }) => Action).filter((action) => action.includes('*'))).toEqual([]);
    const onResources = statements.filter(({ Action }) => Action !== 'lambda:GetAccountSettings');
    const foreign = onResources.flatMap(({ Resource }) => Resource).filter((arn) => !/stockrate/i.test(arn));
    expect(new Set(foreign)).toEqual(new Set(['arn:aws:events:us-east-1:123456789012:event-bus/default']));
  });

  const file = (action, key) => ({ action: `s3:${action}`, resource: `arn:aws:s3:::${bucket}/${key}` });
  const record = (action, key) => ({
    action: `dynamodb:${action}`,
    resource: table.arn,
    context: { 'dynamodb:LeadingKeys': [key] },
  });
  it.each([
    ['write results', file('PutObject', 'results/sweep=a/b'), ['solve']],
    ['delete inputs', file('DeleteObject', 'inputs/a'), ['api']],
    ['read inputs', file('GetObject', 'inputs/a'), ['api', 'recompute']],
    ['write inputs', file('PutObject', 'inputs/a'), ['api']],
    ['mark a batch finished', record('PutItem', 'batches/a/0'), ['solve']],
    ['change a schedule', record('PutItem', 'schedules'), ['api']],
    ['scan the table', record('Scan', 'sweeps'), []],
    [
      'start a sweep or a job',
      { action: 'states:StartExecution', resource: machine.arn },
      ['api', 'finish', 'recompute'],
    ],
  ])('may %s only where they need to', (_, permission, expected) => {
    const may = ([, { properties }]) => isAllowed(statementsOf(json, properties.Role), permission);
    expect(
      Object.entries(functions)
        .filter(may)
        .map(([name]) => name)
        .sort(),
    ).toEqual(expected);
  });
});

it("lets the state machine start, watch and stop its Map's children", () => {
  const statements = statementsOf(json, machine.properties.RoleArn);
  const child = `${machine.arn.replace('stateMachine', 'execution')}/Batches:4977ded7`;
  expect(isAllowed(statements, { action: 'states:StartExecution', resource: machine.arn })).toBe(true);
  expect(isAllowed(statements, { action: 'states:DescribeExecution', resource: child })).toBe(true);
  expect(isAllowed(statements, { action: 'states:StopExecution', resource: child })).toBe(true);
});

it('finishes a sweep whose execution was stopped, timed out or failed', () => {
  const [{ EventPattern, Targets }] = propertiesOf('Events::Rule');
  expect(EventPattern.detail).toEqual({ stateMachineArn: [machine.arn], status: ['ABORTED', 'TIMED_OUT', 'FAILED'] });
  expect(Targets).toMatchObject([{ Arn: functions.finish.arn }]);
});

it('raises alarms on failed sweeps, on a topic to which CloudWatch may publish', () => {
  expect(propertiesOf('CloudWatch::Alarm').map(({ MetricName }) => MetricName)).toEqual(
    expect.arrayContaining(['FailedSweeps', 'ExecutionsFailed', 'ExecutionsTimedOut', 'FailedScheduleRuns']),
  );
  template.allResourcesProperties('AWS::CloudWatch::Alarm', { Threshold: 1, AlarmActions: [Match.anyValue()] });
  expect(propertiesOf('SNS::TopicPolicy')[0].PolicyDocument.Statement).toContainEqual(
    expect.objectContaining({ Effect: 'Allow', Principal: { Service: 'cloudwatch.amazonaws.com' } }),
  );
});

it('is really checked by cdk-nag', () => {
  const app = new App({ outdir: scratchFolder() });
  new Bucket(new Stack(app, 'Careless'), 'Bucket');
  expect(() => synthesize({}, app)).toThrow(/AwsSolutions-S10/);
});

describe('the construct', () => {
  it('takes its props, and can stand twice in one stack', () => {
    const stack = new Stack(new App({ outdir: scratchFolder() }), 'Mine');
    const props = { concurrency: 7, maxScenarios: 500, alarmEmail: 'ops@example.com', logRetention: 7 };
    const one = new Stockrate(stack, 'One', { ...props, eventBus: new EventBus(stack, 'Bus') });
    new Stockrate(stack, 'Two');
    one.grantInvoke(new Role(stack, 'Planners', { assumedBy: new AccountRootPrincipal() }));
    const mine = Template.fromStack(stack);
    const Variables = { STOCKRATE_CONCURRENCY: '7', STOCKRATE_MAX_SCENARIOS: '500' };
    mine.resourcePropertiesCountIs('AWS::Lambda::Function', { Environment: { Variables } }, 3);
    mine.hasResourceProperties('AWS::SNS::Subscription', { Endpoint: 'ops@example.com' });
    mine.hasResourceProperties('AWS::IAM::Policy', {
      PolicyDocument: { Statement: [{ Action: 'execute-api:Invoke' }] },
    });
    const machines = resourcesOf(mine.toJSON(), 'AWS::StepFunctions::StateMachine');
    expect(new Set(machines.map(({ name }) => name)).size).toBe(2);
    expect(machines[0].properties.DefinitionString).toContain('"MaxConcurrency":7');
  });

  it.each([0, 2.5, 10_001, Number.NaN])('refuses a concurrency of %s', (concurrency) => {
    expect(() => new Stockrate(new Stack(), 'One', { concurrency })).toThrow(
      `concurrency must be a whole number from 1 to 10,000, not ${concurrency}.`,
    );
  });

  it.each([
    ['app.mjs', "import { App, Stack } from 'aws-cdk-lib'; import { Stockrate } from 'stockrate/cdk';"],
    ['app.cjs', "const { App, Stack } = require('aws-cdk-lib'); const { Stockrate } = require('stockrate/cdk');"],
  ])('finds its functions from node_modules in %s, with no bundler there', (name, imports) => {
    const body = "const app = new App({ outdir: 'out' }); new Stockrate(new Stack(app, 'Mine'), 'S'); app.synth();";
    const folder = scratchFolder({ [name]: imports + body });
    mkdirSync(join(folder, 'node_modules'));
    for (const file of ['package.json', 'dist/cdk.js', 'dist/cdk.cjs', 'dist/functions']) {
      cpSync(join(ROOT, file), join(folder, 'node_modules/stockrate', file), { recursive: true });
    }
    for (const peer of ['aws-cdk-lib', 'constructs', 'zod']) {
      symlinkSync(realpathSync(join(ROOT, 'node_modules', peer)), join(folder, 'node_modules', peer), 'junction');
    }
    const { status, stderr } = spawnSync(process.execPath, [name], { cwd: folder, encoding: 'utf8' });
    expect(status, stderr).toBe(0);
    const synthesized = JSON.parse(readFileSync(join(folder, 'out/Mine.template.json'), 'utf8'));
    expect(resourcesOf(synthesized, 'AWS::Lambda::Function')).toHaveLength(5);
  });
});
