import type { Estimate } from '../../../lib/runs/storage/records.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { formatDuration } from '../../../lib/wording/time.js';
import type { GlobalOptions } from '../../options.js';
import { columns } from '../../terminal/output.js';

const SERVICES: Record<keyof Estimate['dollars'], string> = {
  lambda: 'Lambda',
  stepFunctions: 'Step Functions',
  s3: 'S3',
  dynamoDb: 'DynamoDB',
  total: 'Total',
};

export function estimateLines(estimate: Estimate, { remote }: GlobalOptions): string[] {
  const { scenarios, batches, batchSize, seconds, computeSeconds, dollars } = estimate;
  const decimals = dollars.total < 1 ? 4 : 2;
  const price = (amount: number): string =>
    amount < 10 ** -decimals ? `<$${(10 ** -decimals).toFixed(decimals)}` : `$${amount.toFixed(decimals)}`;
  const prices = Object.entries(SERVICES).map(([key, label]) => [label, price(dollars[key as keyof typeof dollars])]);
  return [
    `${plural(scenarios, 'scenario')} in ${plural(batches, 'batch', 'batches')} of ${formatNumber(batchSize)}.`,
    `About ${formatDuration(seconds)} ${remote === undefined ? 'on this machine' : 'there'}, with ${formatDuration(computeSeconds)} of compute time.`,
    '',
    'On AWS it would cost about',
    ...columns(prices, 'lr'),
    '',
    'Nothing was started.',
  ];
}
