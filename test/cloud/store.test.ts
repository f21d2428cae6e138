import { randomUUID } from 'node:crypto';
import { CreateTableCommand, DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { CreateBucketCommand, S3Client } from '@aws-sdk/client-s3';
import { afterAll, beforeAll } from 'vitest';
import { AwsStore } from '../../lib/store/aws/aws-store.js';
import { startMoto } from '../../scripts/emulator/moto.js';
import { resourcesOf } from '../../scripts/emulator/template.js';
import { describeStore } from '../store/contract.js';
import { synthesizedTemplate } from '../support/aws/stack.js';

const [{ properties }] = resourcesOf(synthesizedTemplate(), 'AWS::DynamoDB::Table');
let moto = null;

beforeAll(async () => {
  moto = await startMoto();
});
afterAll(() => moto?.close());

describeStore('AwsStore on moto', async () => {
  const { connection } = moto;
  const name = randomUUID();
  await new S3Client(connection).send(new CreateBucketCommand({ Bucket: name }));
  await new DynamoDBClient(connection).send(new CreateTableCommand({ ...properties, TableName: name }));
  return new AwsStore({ bucket: name, table: name, connection });
});
