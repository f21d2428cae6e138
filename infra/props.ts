import { RemovalPolicy, Token } from 'aws-cdk-lib';
import type { IEventBus } from 'aws-cdk-lib/aws-events';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import { RetentionDays } from 'aws-cdk-lib/aws-logs';
import { COUNTS, ruleBroken } from './defaults.js';

export interface StockrateProps {
  /**
   * How many batches of one sweep are solved at once. Keep it below the account's Lambda concurrency quota.
   * @default 100
   */
  readonly concurrency?: number;
  /**
   * How many batches of all sweeps together are solved at once. A sweep that would go past it stays queued until
   * others end. Keep it a few below the account's Lambda concurrency quota, so that the API always has room.
   * @default no limit
   */
  readonly totalConcurrency?: number;
  /**
   * A larger sweep is refused before anything starts.
   * @default 1,000,000
   */
  readonly maxScenarios?: number;
  /**
   * The API answers 429 above this steady rate. It allows bursts of twice as many requests.
   * @default 50
   */
  readonly requestsPerSecond?: number;
  /** @default RetentionDays.ONE_MONTH */
  readonly logRetention?: RetentionDays;
  /** An address to subscribe to the alarms. */
  readonly alarmEmail?: string;
  /**
   * Where schedules publish what changed.
   * @default the account's default bus
   */
  readonly eventBus?: IEventBus;
  /**
   * Encrypts the bucket and the table. The stack's roles are allowed to use it through S3 and DynamoDB only, so the
   * key's own policy must let the account's IAM policies apply, as the default one does. Do not swap it for another
   * later: the roles could no longer read the files that were written under this one.
   * @default keys that AWS owns
   */
  readonly encryptionKey?: IKey;
  /**
   * What becomes of the buckets and the table when the stack is deleted. `DESTROY` deletes every result.
   * @default RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE, which keeps them unless the very first deployment fails
   */
  readonly removalPolicy?: RemovalPolicy;
  /**
   * Each function's memory in MB, from 512 to 10,240. The default buys one whole core, which is all that a solve uses.
   * @default 1,769
   */
  readonly memorySize?: number;
}

type Defaulted = 'concurrency' | 'maxScenarios' | 'requestsPerSecond' | 'memorySize' | 'logRetention' | 'removalPolicy';
export type Settings = StockrateProps & Required<Pick<StockrateProps, Defaulted>>;

export function withDefaults(props: StockrateProps): Settings {
  for (const name of Object.keys(COUNTS) as (keyof typeof COUNTS)[]) checkCount(name, props[name]);
  const { totalConcurrency = Number.POSITIVE_INFINITY } = props;
  const concurrency = props.concurrency ?? Math.min(COUNTS.concurrency.usual, totalConcurrency);
  if (concurrency > totalConcurrency) {
    throw new RangeError(`concurrency (${concurrency}) must not be above totalConcurrency (${totalConcurrency}).`);
  }
  if (props.removalPolicy === RemovalPolicy.SNAPSHOT) {
    throw new RangeError('removalPolicy cannot be SNAPSHOT, which buckets and tables lack. Use RETAIN or DESTROY.');
  }
  return {
    ...props,
    concurrency,
    maxScenarios: props.maxScenarios ?? COUNTS.maxScenarios.usual,
    requestsPerSecond: props.requestsPerSecond ?? COUNTS.requestsPerSecond.usual,
    memorySize: props.memorySize ?? COUNTS.memorySize.usual,
    logRetention: props.logRetention ?? RetentionDays.ONE_MONTH,
    removalPolicy: props.removalPolicy ?? RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE,
  };
}

function checkCount(name: keyof typeof COUNTS, value: number | undefined): void {
  const rule = value !== undefined && ruleBroken(name, value);
  if (!rule) return;
  throw new RangeError(`${name} ${rule}, not ${Token.isUnresolved(value) ? 'one known only at deployment' : value}.`);
}
