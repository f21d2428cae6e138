// All that each part of the stack may do. `npm run test:cloud` holds every call that it sees against these statements.
import { Aws } from 'aws-cdk-lib';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { FunctionName } from '../functions/wiring/settings.js';
import { EVENT_SOURCE, TURNS_PARTITION } from '../lib/aws/names.js';
import { PARTITION_PREFIXES } from '../lib/runs/storage/layout.js';
import { ACCESS, BATCH_LISTS } from './access.js';
import { MAP_LABEL, MAP_RESULTS_PREFIX } from './resources/definition.js';
import type { Timers } from './resources/timers.js';

/** What the statements are about. */
export interface Resources {
  bucket: IBucket;
  table: ITable;
  stateMachineName: string;
  eventBusArn: string;
  encryptionKey?: IKey;
}

const arn = (service: string, resource: string): string =>
  `arn:${Aws.PARTITION}:${service}:${Aws.REGION}:${Aws.ACCOUNT_ID}:${resource}`;

/** Spelt out, because the state machine calls functions that refer to it: a reference would be circular. */
export function stateMachineArn(name: string): string {
  return arn('states', `stateMachine:${name}`);
}

export function functionPermissions(name: FunctionName, resources: Resources): PolicyStatement[] {
  const { bucket, table, stateMachineName, eventBusArn } = resources;
  const { files, records, executions = [], publishes } = ACCESS[name];
  return [
    // Also for functions that never list: without it, S3 reports a missing key as a denial.
    allow(['s3:ListBucket'], [bucket.bucketArn]),
    ...Object.entries(files).map(([action, keys]) =>
      allow(
        [`s3:${action}`],
        keys.map((key) => bucket.arnForObjects(key)),
      ),
    ),
    ...Object.entries(records).map(([action, partitions]) =>
      allow([`dynamodb:${action}`], [table.tableArn], {
        'ForAllValues:StringLike': { 'dynamodb:LeadingKeys': partitions },
      }),
    ),
    ...executions.map((action) =>
      allow(
        [`states:${action}`],
        [
          action === 'StartExecution'
            ? stateMachineArn(stateMachineName)
            : arn('states', `execution:${stateMachineName}:*`),
        ],
      ),
    ),
    ...(publishes
      ? [allow(['events:PutEvents'], [eventBusArn], { StringEquals: { 'events:source': EVENT_SOURCE } })]
      : []),
    ...keyPermissions(resources, ['s3', 'dynamodb']),
  ];
}

/** For the function that decides whose turn it is: see lib/aws/turns.ts. */
export function turnPermissions({ table, stateMachineName }: Resources): PolicyStatement[] {
  const on = (action: string, partitions: string[]): PolicyStatement =>
    allow([action], [table.tableArn], { 'ForAllValues:StringLike': { 'dynamodb:LeadingKeys': partitions } });
  return [
    on('dynamodb:GetItem', [TURNS_PARTITION, PARTITION_PREFIXES.sweeps]),
    on('dynamodb:PutItem', [TURNS_PARTITION]),
    allow(['states:DescribeExecution'], [arn('states', `execution:${stateMachineName}:*`)]),
  ];
}

/** For the function that reports the account's quota. The action takes no resource. */
export function quotaPermission(): PolicyStatement {
  return allow(['lambda:GetAccountSettings'], ['*']);
}

/** S3 and DynamoDB use the key in their caller's name. */
function keyPermissions({ encryptionKey }: Resources, services: string[]): PolicyStatement[] {
  if (!encryptionKey) return [];
  const through = services.map((service) => `${service}.${Aws.REGION}.amazonaws.com`);
  const condition = { StringEquals: { 'kms:ViaService': through } };
  return [allow(['kms:Decrypt', 'kms:Encrypt', 'kms:GenerateDataKey'], [encryptionKey.keyArn], condition)];
}

/** For the function that creates and deletes schedules. */
export function timerPermissions({ groupName, role }: Timers): PolicyStatement[] {
  return [
    allow(
      ['scheduler:CreateSchedule', 'scheduler:UpdateSchedule', 'scheduler:DeleteSchedule'],
      [arn('scheduler', `schedule/${groupName}/*`)],
    ),
    allow(['iam:PassRole'], [role.roleArn], { StringEquals: { 'iam:PassedToService': 'scheduler.amazonaws.com' } }),
  ];
}

export function stateMachinePermissions(resources: Resources, calls: IFunction[]): PolicyStatement[] {
  const { bucket, stateMachineName: name } = resources;
  return [
    ...keyPermissions(resources, ['s3']),
    allow(
      ['lambda:InvokeFunction'],
      calls.map(({ functionArn }) => functionArn),
    ),
    allow(['s3:GetObject'], [bucket.arnForObjects(BATCH_LISTS)]),
    allow(
      ['s3:PutObject', 's3:GetObject', 's3:ListMultipartUploadParts', 's3:AbortMultipartUpload'],
      [bucket.arnForObjects(`${MAP_RESULTS_PREFIX}/*`)],
    ),
    // A Distributed Map's children are executions of the same state machine, and their ARNs carry the Map's label.
    allow(['states:StartExecution'], [stateMachineArn(name)]),
    allow(
      ['states:DescribeExecution', 'states:StopExecution'],
      [arn('states', `execution:${name}:*`), arn('states', `execution:${name}/${MAP_LABEL}:*`)],
    ),
  ];
}

function allow(actions: string[], resources: string[], conditions?: Record<string, unknown>): PolicyStatement {
  return new PolicyStatement({ actions, resources, conditions });
}
