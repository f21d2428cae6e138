import type { Estimate } from '../storage/records.js';

/** AWS's on-demand prices in us-east-1, in US dollars, without the free tier. */
export const PRICES = {
  lambdaGigabyteSecond: 0.0000133334,
  lambdaRequest: 0.2e-6,
  stateTransition: 25e-6,
  s3Put: 5e-6,
  s3Get: 0.4e-6,
  dynamoWriteUnit: 0.625e-6,
  dynamoReadUnit: 0.125e-6,
} as const;

/** The parts of an estimate's price, by name. */
export const AWS_SERVICES = { lambda: 'Lambda', stepFunctions: 'Step Functions', s3: 'S3', dynamoDb: 'DynamoDB' };

/** What a new on-demand table takes. DynamoDB raises it as a table is used, so later sweeps may be quicker. */
export const WRITE_UNITS_PER_SECOND = 4000;
/** How fast a Distributed Map starts its children. */
export const BATCHES_PER_SECOND = 100;
/** The size at which a function has one whole vCPU. */
export const ONE_CORE_MEGABYTES = 1769;
export const USUAL_CONCURRENCY = 100;

/**
 * What one batch uses besides the time of solving. Its transitions are the Map's one for starting a child, and the
 * child's start, its task and its end.
 */
export const PER_BATCH = { seconds: 0.15, transitions: 4, puts: 1, gets: 2, writeUnits: 2, readUnits: 6 } as const;
/** Starting, planning and finishing. The transitions are the parent's seven states, its start and its end. */
const PER_SWEEP = { seconds: 2, requests: 3, transitions: 9, puts: 4, writeUnits: 12 } as const;
/** Writing one scenario's summary to a table that keeps up, and reading its row for the analyses. */
export const PER_SCENARIO_SECONDS = { summary: 4e-4, analysis: 5e-6 } as const;

export interface Usage {
  scenarios: number;
  batches: number;
  /** The write units of one scenario's summary: 0 where there are none. */
  summaryUnits: number;
  solveSeconds: number;
  concurrency?: number;
  megabytes?: number;
}

export interface CloudTime {
  /** From the first batch's start to the last one's end. */
  seconds: number;
  /** How much of that is spent waiting for the table. */
  delaySeconds: number;
  /** Of all the batches' calls, their waiting included. */
  billedSeconds: number;
}

/** A sweep's batches go at the pace of the slowest of three: the functions, the Map that starts them, and the table. */
export function cloudTimeOf(usage: Usage): CloudTime {
  const { scenarios, batches, summaryUnits, solveSeconds, concurrency = USUAL_CONCURRENCY } = usage;
  const summarySeconds = summaryUnits > 0 ? scenarios * PER_SCENARIO_SECONDS.summary : 0;
  const busySeconds = solveSeconds + batches * PER_BATCH.seconds + summarySeconds;
  const atOnce = Math.min(concurrency, batches);
  const unhindered = Math.max(busySeconds / atOnce, batches / BATCHES_PER_SECOND);
  const seconds = Math.max(unhindered, writeUnitsOf(usage) / WRITE_UNITS_PER_SECOND);
  // When the table sets the pace, the Map keeps every place filled with a function that waits, and is billed.
  return {
    seconds,
    delaySeconds: seconds - unhindered,
    billedSeconds: seconds > unhindered ? seconds * atOnce : busySeconds,
  };
}

/** What a sweep costs to run on AWS. Keeping its results afterwards is not counted. */
export function dollarsFor(usage: Usage): Estimate['dollars'] {
  const { scenarios, batches, megabytes = ONE_CORE_MEGABYTES } = usage;
  const seconds = cloudTimeOf(usage).billedSeconds + PER_SWEEP.seconds + scenarios * PER_SCENARIO_SECONDS.analysis;
  const lambda =
    seconds * (megabytes / 1024) * PRICES.lambdaGigabyteSecond + (batches + PER_SWEEP.requests) * PRICES.lambdaRequest;
  const stepFunctions = (batches * PER_BATCH.transitions + PER_SWEEP.transitions) * PRICES.stateTransition;
  // The two analyses at the end each read every file.
  const s3 = (batches * PER_BATCH.puts + PER_SWEEP.puts) * PRICES.s3Put + batches * (PER_BATCH.gets + 2) * PRICES.s3Get;
  const dynamoDb = writeUnitsOf(usage) * PRICES.dynamoWriteUnit + batches * PER_BATCH.readUnits * PRICES.dynamoReadUnit;
  return { lambda, stepFunctions, s3, dynamoDb, total: lambda + stepFunctions + s3 + dynamoDb };
}

function writeUnitsOf({ scenarios, batches, summaryUnits }: Usage): number {
  return batches * PER_BATCH.writeUnits + PER_SWEEP.writeUnits + scenarios * summaryUnits;
}
