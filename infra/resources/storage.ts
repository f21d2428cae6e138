import { Duration, RemovalPolicy, Validations } from 'aws-cdk-lib';
import { AttributeType, BillingMode, Table, TableEncryption } from 'aws-cdk-lib/aws-dynamodb';
import { BlockPublicAccess, Bucket, BucketEncryption } from 'aws-cdk-lib/aws-s3';
import { Construct } from 'constructs';
import { PARTITION_KEY, SORT_KEY } from '../../lib/store/aws/item.js';
import type { Settings } from '../props.js';
import { MAP_RESULTS_PREFIX } from './definition.js';

/** The bucket and the table. A changed ID here, or in any construct above, would replace them with empty ones. */
export class Storage extends Construct {
  readonly bucket: Bucket;
  readonly table: Table;

  constructor(scope: Construct, id: string, { logRetention, removalPolicy, encryptionKey }: Settings) {
    super(scope, id);
    // Whatever the app's own flags say, S3 delivers its logs under a bucket policy and not an ACL.
    this.node.setContext('@aws-cdk/aws-s3:serverAccessLogsUseBucketPolicy', true);

    const privateBucket = {
      blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
      encryption: BucketEncryption.S3_MANAGED,
      enforceSSL: true,
      removalPolicy,
      // CloudFormation deletes only an empty bucket.
      autoDeleteObjects: removalPolicy === RemovalPolicy.DESTROY,
    };

    // S3 asks that a bucket which receives access logs is encrypted with S3's own keys.
    const accessLogs = new Bucket(this, 'AccessLogs', {
      ...privateBucket,
      lifecycleRules: [{ expiration: Duration.days(logRetention) }],
    });
    Validations.of(accessLogs).acknowledge({
      id: 'AwsSolutions-S1',
      reason: 'This bucket holds the access logs; logging its own writes would never end.',
    });

    this.bucket = new Bucket(this, 'Bucket', {
      ...privateBucket,
      // A bucket key saves a call to KMS, and its price, for nearly every object.
      ...(encryptionKey && { encryption: BucketEncryption.KMS, encryptionKey, bucketKeyEnabled: true }),
      serverAccessLogsBucket: accessLogs,
      lifecycleRules: [
        { abortIncompleteMultipartUploadAfter: Duration.days(1) },
        { prefix: `${MAP_RESULTS_PREFIX}/`, expiration: Duration.days(14) },
      ],
    });

    this.table = new Table(this, 'Table', {
      partitionKey: { name: PARTITION_KEY, type: AttributeType.STRING },
      sortKey: { name: SORT_KEY, type: AttributeType.STRING },
      billingMode: BillingMode.PAY_PER_REQUEST,
      pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
      removalPolicy,
      ...(encryptionKey && { encryption: TableEncryption.CUSTOMER_MANAGED, encryptionKey }),
    });
  }
}
