// S3, DynamoDB and Step Functions in memory, behind aws-sdk-client-mock. They refuse what AWS refuses, and are as
// awkward as AWS may be: pages are short, every other one is empty, and a batch write leaves some items unprocessed.
import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { S3Client } from '@aws-sdk/client-s3';
import { SFNClient } from '@aws-sdk/client-sfn';
import { mockClient } from 'aws-sdk-client-mock';
import { onTestFinished } from 'vitest';
import { AwsStore } from '../../../lib/store/aws/aws-store.js';

const PAGE_SIZE = 3;
const WRITES_TAKEN = 10;

export const STATE_MACHINE = 'arn:aws:states:us-east-1:123456789012:stateMachine:Sweeps';

export const awsError = (name, message = name) => Object.assign(new Error(message), { name });
const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

function demand(condition, message) {
  if (!condition) throw awsError('ValidationException', message);
}

/**
 * Mocks the three clients until the test ends. `fault(operation, input)` runs before each call; it may throw, or
 * return a reply to give in the service's place.
 */
export function fakeAws() {
  const aws = { objects: new Map(), items: new Map(), executions: new Map(), calls: [], fault: () => undefined };
  const services = [
    [S3Client, bucket(aws.objects)],
    [DynamoDBClient, table(aws.items)],
    [SFNClient, stateMachine(aws.executions)],
  ];
  for (const [client, operations] of services) {
    const mock = mockClient(client);
    mock.send.callsFake(async ({ constructor: { name }, input }) => {
      const operation = name.replace('Command', '');
      aws.calls.push({ operation, input });
      return (await aws.fault(operation, input)) ?? operations[operation](input);
    });
    onTestFinished(() => mock.restore());
  }
  aws.store = new AwsStore({ bucket: 'bucket', table: 'table', backoff: async () => {} });
  aws.inputsOf = (wanted) => aws.calls.filter(({ operation }) => operation === wanted).map(({ input }) => input);
  return aws;
}

function bucket(objects) {
  return {
    PutObject: ({ Key, Body }) => objects.set(Key, Uint8Array.from(Body)) && {},
    GetObject({ Key }) {
      const bytes = objects.get(Key);
      if (!bytes) throw awsError('NoSuchKey');
      return { Body: { transformToByteArray: async () => bytes.slice() } };
    },
    DeleteObject: ({ Key }) => ({ DeleteMarker: objects.delete(Key) }),
    DeleteObjects({ Delete }) {
      demand(Delete.Objects.length >= 1 && Delete.Objects.length <= 1000, 'From 1 to 1,000 keys');
      for (const { Key } of Delete.Objects) objects.delete(Key);
      return {};
    },
    ListObjectsV2({ Prefix, ContinuationToken = 'full:' }) {
      const after = ContinuationToken.replace(/^\w+:/, '');
      if (ContinuationToken.startsWith('empty:')) return { IsTruncated: true, NextContinuationToken: `full:${after}` };
      const keys = [...objects.keys()].filter((key) => key.startsWith(Prefix) && byBytes(key, after) > 0).sort(byBytes);
      const page = keys.slice(0, PAGE_SIZE);
      return {
        Contents: page.length > 0 ? page.map((Key) => ({ Key, Size: objects.get(Key).length })) : undefined,
        IsTruncated: keys.length > PAGE_SIZE,
        NextContinuationToken: keys.length > PAGE_SIZE ? `empty:${page.at(-1)}` : undefined,
      };
    },
  };
}

function table(items) {
  const idOf = ({ pk, sk }) => {
    demand(pk.S && sk.S && Buffer.byteLength(sk.S) <= 1024, 'A key is empty or too long');
    return JSON.stringify([pk.S, sk.S]);
  };
  const put = (item) => items.set(idOf(item), checked(item));
  return {
    GetItem({ Key, ConsistentRead }) {
      demand(ConsistentRead, 'This read could be stale');
      return { Item: items.get(idOf(Key)) };
    },
    PutItem(input) {
      if (input.ConditionExpression && !holds(input.ConditionExpression, items.get(idOf(input.Item)) ?? {}, input)) {
        throw awsError('ConditionalCheckFailedException');
      }
      return put(input.Item) && {};
    },
    DeleteItem: ({ Key }) => ({ deleted: items.delete(idOf(Key)) }),
    BatchWriteItem({ RequestItems: { table: writes } }) {
      const ids = new Set(writes.map((write) => idOf(write.PutRequest?.Item ?? write.DeleteRequest.Key)));
      demand(writes.length >= 1 && writes.length <= 25, 'From 1 to 25 items');
      demand(ids.size === writes.length, 'Provided list of item keys contains duplicates');
      for (const { PutRequest, DeleteRequest } of writes.slice(-WRITES_TAKEN)) {
        if (PutRequest) put(PutRequest.Item);
        else items.delete(idOf(DeleteRequest.Key));
      }
      return { UnprocessedItems: writes.length > WRITES_TAKEN ? { table: writes.slice(0, -WRITES_TAKEN) } : {} };
    },
    Query: (input) => query([...items.values()], input),
  };
}

function query(items, input) {
  const { ExclusiveStartKey: start, ScanIndexForward = true, Limit = PAGE_SIZE, ExpressionAttributeNames } = input;
  demand(input.ConsistentRead, 'This read could be stale');
  demand(Number.isInteger(Limit) && Limit >= 1, 'Limit must be at least 1');
  if (start?.pause) return { Items: [], LastEvaluatedKey: { pk: start.pk, sk: start.sk } };
  const order = (a, b) => byBytes(a.sk.S, b.sk.S) * (ScanIndexForward ? 1 : -1);
  const size = Math.min(Limit, PAGE_SIZE);
  const page = items
    .filter((item) => holds(input.KeyConditionExpression, item, input) && (!start || order(item, start) > 0))
    .sort(order)
    .slice(0, size);
  const names = input.ProjectionExpression.split(', ').map((name) => ExpressionAttributeNames[name]);
  return {
    Items: page.map((item) => Object.fromEntries(names.map((name) => [name, item[name]]))),
    LastEvaluatedKey: page.length === size ? { pk: page.at(-1).pk, sk: page.at(-1).sk, pause: true } : undefined,
  };
}

function holds(expression, item, { ExpressionAttributeNames: names, ExpressionAttributeValues: values }) {
  const term = (text) => {
    const absent = /^attribute_not_exists\((.+)\)$/.exec(text)?.[1];
    if (absent) return !item[names[absent]];
    const [name, operator, value] = text.split(' ');
    const held = item[names[name] ?? name]?.S;
    demand(values[value].S, 'An empty value');
    return held !== undefined && byBytes(held, values[value].S) === { '<': -1, '=': 0, '>': 1 }[operator];
  };
  return expression.split(' OR ').some((part) => part.split(' AND ').every(term));
}

function checked(item) {
  let bytes = 0;
  for (const [name, { S = '', N }] of Object.entries(item)) {
    const size = Math.abs(Number(N ?? 0));
    demand(size === 0 || (size >= 1e-130 && size < 1e126), `Number overflow or underflow: ${N}`);
    demand(name !== '' && S.isWellFormed(), 'An empty name, or text that is not UTF-8');
    bytes += Buffer.byteLength(name + S + (N ?? ''));
  }
  demand(bytes <= 400 * 1024, 'Item size has exceeded the maximum allowed size');
  return item;
}

function stateMachine(executions) {
  const find = (arn) => {
    const execution = [...executions.values()].find(({ executionArn }) => executionArn === arn);
    if (!execution) throw awsError('ExecutionDoesNotExist');
    return execution;
  };
  return {
    StartExecution({ stateMachineArn, name, input }) {
      demand(stateMachineArn === STATE_MACHINE && /^[\w-]{1,80}$/.test(name), 'A bad name');
      const known = executions.get(name);
      if (known && (known.status !== 'RUNNING' || known.input !== input)) throw awsError('ExecutionAlreadyExists');
      const executionArn = `arn:aws:states:us-east-1:123456789012:execution:Sweeps:${name}`;
      return executions.set(name, { executionArn, name, input, status: 'RUNNING' }) && { executionArn };
    },
    StopExecution({ executionArn }) {
      const execution = find(executionArn);
      if (execution.status === 'RUNNING') execution.status = 'ABORTED';
      return {};
    },
    DescribeExecution: ({ executionArn }) => ({ ...find(executionArn) }),
  };
}
