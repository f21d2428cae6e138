import { CreateTableCommand, type CreateTableInput, DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { CreateBucketCommand, S3Client } from '@aws-sdk/client-s3';
import { CreateScheduleGroupCommand, SchedulerClient } from '@aws-sdk/client-scheduler';
import type { Moto } from '../moto.js';
import { type Resource, resourcesOf, type Template } from '../template.js';

/** Creates the template's buckets, table, queues and schedule group in moto, unless an earlier template had them. */
export async function provision(moto: Moto, template: Template, earlier?: Template): Promise<void> {
  const { connection } = moto;
  const added = (type: string): Resource[] => {
    const known = earlier ? resourcesOf(earlier, type).map(({ name }) => name) : [];
    return resourcesOf(template, type).filter(({ name }) => !known.includes(name));
  };
  for (const { name } of added('AWS::SQS::Queue')) await moto.call('sqs', 'AmazonSQS.CreateQueue', { QueueName: name });
  for (const { name } of added('AWS::S3::Bucket')) {
    await new S3Client(connection).send(new CreateBucketCommand({ Bucket: name }));
  }
  for (const { name, properties } of added('AWS::DynamoDB::Table')) {
    const { KeySchema, AttributeDefinitions, BillingMode } = properties as CreateTableInput;
    const table = { TableName: name, KeySchema, AttributeDefinitions, BillingMode };
    await new DynamoDBClient(connection).send(new CreateTableCommand(table));
  }
  for (const { name } of added('AWS::Scheduler::ScheduleGroup')) {
    await new SchedulerClient(connection).send(new CreateScheduleGroupCommand({ Name: name }));
  }
}
