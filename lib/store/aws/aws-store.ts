import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';
import type { Store } from '../store.js';
import { BucketFiles } from './bucket-files.js';
import { type Backoff, CLIENT_CONFIG } from './retries.js';
import { TableRecords } from './table-records.js';

export interface AwsStoreOptions {
  bucket: string;
  table: string;
  /** By default, what the SDK finds in the environment. */
  connection?: Pick<S3ClientConfig, 'region' | 'credentials'> & { endpoint?: string };
  backoff?: Backoff;
}

/** Files in an S3 bucket, and records in a DynamoDB table. */
export class AwsStore implements Store {
  readonly files: BucketFiles;
  readonly records: TableRecords;

  constructor({ bucket, table, connection, backoff }: AwsStoreOptions) {
    const config = { ...CLIENT_CONFIG, ...connection };
    this.files = new BucketFiles(new S3Client(config), bucket);
    this.records = new TableRecords(new DynamoDBClient(config), table, backoff);
  }
}
