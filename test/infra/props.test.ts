import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { RemovalPolicy, Stack } from 'aws-cdk-lib';
import { describe, expect, it } from 'vitest';
import { Stockrate } from '../../infra/index.js';
import { isAllowed, statementsOf } from '../../scripts/emulator/iam/policy.js';
import { resourcesOf } from '../../scripts/emulator/template.js';
import released from '../fixtures/released-template.json' with { type: 'json' };
import { synthesizedTemplate } from '../support/aws/stack.js';
import { ROOT } from '../support/commands/command.js';

const KEY = 'arn:aws:kms:us-east-1:123456789012:key/1234abcd-12ab-34cd-56ef-1234567890ab';
const alarmEmail = 'ops@example.com';
// Synthesis also holds each of these to cdk-nag.
const usual = synthesizedTemplate({ options: { alarmEmail } });
const custom = synthesizedTemplate({
  checkSchemas: true,
  options: { alarmEmail, kmsKey: KEY, removalPolicy: 'destroy', memorySize: 3_008, totalConcurrency: 7 },
});
const propertiesOf = (template, type) => resourcesOf(template, `AWS::${type}`).map(({ properties }) => properties);
const ownFunctions = propertiesOf(custom, 'Lambda::Function').filter(({ Environment }) => Environment);
const dataOf = ({ Resources }) =>
  Object.values(Resources).filter(({ Type }) => /::(Bucket|DynamoDB::Table)$/.test(Type));

/** From AWS's own description of each resource type, which the CDK command carries for `cdk diff`. */
const { entities } = JSON.parse(gunzipSync(readFileSync(join(ROOT, 'node_modules/aws-cdk/db.json.gz')))).schema
  .resource;
const REPLACING = Object.fromEntries(
  Object.values(entities).map(({ cloudFormationType, properties }) => [
    cloudFormationType,
    Object.keys(properties).filter((name) => (properties[name].causesReplacement ?? 'no') !== 'no'),
  ]),
);

describe.each([
  ['the defaults', usual],
  ['every new option', custom],
])('an update of the released stack, with %s', (_, template) => {
  const identities = ({ Resources }) =>
    Object.keys(released.Resources).map((id) => {
      const { Type, Properties = {} } = Resources[id] ?? {};
      return [id, Type, ...(REPLACING[Type] ?? []).map((name) => Properties[name])];
    });

  it('keeps every logical ID, and changes no property that would replace a resource', () => {
    expect(REPLACING['AWS::DynamoDB::Table']).toContain('KeySchema');
    expect(dataOf(released)).toHaveLength(3);
    expect(identities(template)).toEqual(identities(released));
  });
});

it('keeps the data when the stack is deleted, unless its creation failed or it is told otherwise', () => {
  const policies = (template) => dataOf(template).map((one) => `${one.DeletionPolicy} ${one.UpdateReplacePolicy}`);
  expect(policies(usual)).toEqual(Array(3).fill('RetainExceptOnCreate Retain'));
  expect(policies(custom)).toEqual(Array(3).fill('Delete Delete'));
  expect(resourcesOf(custom, 'Custom::S3AutoDeleteObjects')).toHaveLength(2);
});

it("encrypts the bucket and the table with the company's key, which each role may use through them only", () => {
  const ciphers = propertiesOf(custom, 'S3::Bucket').map(
    ({ BucketEncryption }) => BucketEncryption.ServerSideEncryptionConfiguration[0].ServerSideEncryptionByDefault,
  );
  expect(ciphers).toEqual([{ SSEAlgorithm: 'AES256' }, { SSEAlgorithm: 'aws:kms', KMSMasterKeyID: KEY }]);
  expect(propertiesOf(custom, 'DynamoDB::Table')[0].SSESpecification).toMatchObject({
    SSEEnabled: true,
    KMSMasterKeyId: KEY,
  });

  const servicesOf = (role, action) =>
    ['s3', 'dynamodb', 'ec2'].filter((service) => {
      const context = { 'kms:ViaService': [`${service}.us-east-1.amazonaws.com`] };
      return isAllowed(statementsOf(custom, role), { action, resource: KEY, context });
    });
  for (const action of ['kms:Decrypt', 'kms:GenerateDataKey']) {
    expect(ownFunctions.map(({ Role }) => servicesOf(Role, action))).toEqual(Array(5).fill(['s3', 'dynamodb']));
    expect(servicesOf(propertiesOf(custom, 'StepFunctions::StateMachine')[0].RoleArn, action)).toEqual(['s3']);
  }
});

it('gives every function the memory that is asked for', () => {
  expect(ownFunctions.map(({ MemorySize }) => MemorySize)).toEqual(Array(5).fill(3_008));
});

it('rings an alarm while either dead-letter queue holds a message', () => {
  const watched = propertiesOf(usual, 'CloudWatch::Alarm')
    .filter(({ MetricName }) => MetricName === 'ApproximateNumberOfMessagesVisible')
    .map(({ Dimensions }) => Dimensions[0].Value);
  expect(watched).toHaveLength(2);
  expect(watched).toEqual(resourcesOf(usual, 'AWS::SQS::Queue').map(({ name }) => name));
});

it.each([
  [{ memorySize: 128 }, 'memorySize must be a whole number from 512 to 10,240, not 128.'],
  [{ concurrency: 9, totalConcurrency: 8 }, 'concurrency (9) must not be above totalConcurrency (8).'],
  [{ removalPolicy: RemovalPolicy.SNAPSHOT }, 'Use RETAIN or DESTROY.'],
])('refuses %o', (props, message) => {
  expect(() => new Stockrate(new Stack(), 'One', props)).toThrow(message);
});
