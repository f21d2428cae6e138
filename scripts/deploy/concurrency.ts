import { COUNTS } from '../../infra/defaults.js';
import { roomForBatches } from '../../lib/aws/headroom.js';
import type { StackOptions } from './options.js';

export interface Concurrency {
  concurrency: number;
  totalConcurrency: number;
  /** What was chosen and why, for the user. */
  lines: string[];
}

/** Fills in what the user has not given, so that batches leave room for the API under the account's Lambda quota. */
export function chooseConcurrency(quota: number, given: StackOptions): Concurrency {
  const room = roomForBatches(quota);
  const totalConcurrency = given.totalConcurrency ?? Math.max(room, given.concurrency ?? 1);
  // One place is left over, so that a sweep of one batch need not wait for a large one.
  const concurrency = given.concurrency ?? Math.min(COUNTS.concurrency.usual, Math.max(1, totalConcurrency - 1));
  if (concurrency > totalConcurrency) {
    const values = `--concurrency (${concurrency}) is above --total-concurrency (${totalConcurrency})`;
    throw new Error(`${values}, so nothing was deployed. Lower the one, or raise the other.`);
  }
  const choice = `A sweep will solve up to ${concurrency} batches at once, and all sweeps together ${totalConcurrency}`;
  const isCrowded = totalConcurrency > room || totalConcurrency >= quota;
  const lines = [
    isCrowded ? `${choice}.` : `${choice}, which leaves ${quota - totalConcurrency} for the API and the rest.`,
  ];
  if (isCrowded) {
    lines.push(
      `Warning: under a quota of ${quota}, that many batches can crowd out the API, cancel included. Have "Concurrent executions" raised in Service Quotas, or deploy with --reset concurrency total-concurrency.`,
    );
  } else if (
    given.concurrency === undefined &&
    given.totalConcurrency === undefined &&
    concurrency < COUNTS.concurrency.usual
  ) {
    lines.push('For faster sweeps, have "Concurrent executions" raised in Service Quotas, and deploy again.');
  }
  return { concurrency, totalConcurrency, lines };
}
