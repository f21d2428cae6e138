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

/** The size at which a function has one whole vCPU. */
export const ONE_CORE_MEGABYTES = 1769;
const FUNCTION_GIGABYTES = ONE_CORE_MEGABYTES / 1024;
/** What one batch uses besides the time of solving. Its record is two write units; a summary is one. */
export const PER_BATCH = { seconds: 0.15, transitions: 3, puts: 1, gets: 2, writeUnits: 2, readUnits: 6 } as const;
/** Starting, planning and finishing. */
const PER_SWEEP = { seconds: 2, requests: 3, transitions: 6, puts: 4, writeUnits: 12 } as const;
/** Writing one scenario's summary, and reading its row for the analyses. */
export const PER_SCENARIO_SECONDS = { summary: 4e-4, analysis: 5e-6 } as const;

export interface Usage {
  scenarios: number;
  batches: number;
  /** How many scenarios get a summary record. */
  summaries: number;
  solveSeconds: number;
}

/** What a sweep costs to run on AWS. Keeping its results afterwards is not counted. */
export function dollarsFor({ scenarios, batches, summaries, solveSeconds }: Usage): Estimate['dollars'] {
  const seconds =
    solveSeconds +
    PER_SWEEP.seconds +
    batches * PER_BATCH.seconds +
    summaries * PER_SCENARIO_SECONDS.summary +
    scenarios * PER_SCENARIO_SECONDS.analysis;
  const lambda =
    seconds * FUNCTION_GIGABYTES * PRICES.lambdaGigabyteSecond + (batches + PER_SWEEP.requests) * PRICES.lambdaRequest;
  const stepFunctions = (batches * PER_BATCH.transitions + PER_SWEEP.transitions) * PRICES.stateTransition;
  // The two analyses at the end each read every file.
  const s3 = (batches * PER_BATCH.puts + PER_SWEEP.puts) * PRICES.s3Put + batches * (PER_BATCH.gets + 2) * PRICES.s3Get;
  const dynamoDb =
    (batches * PER_BATCH.writeUnits + PER_SWEEP.writeUnits + summaries) * PRICES.dynamoWriteUnit +
    batches * PER_BATCH.readUnits * PRICES.dynamoReadUnit;
  return { lambda, stepFunctions, s3, dynamoDb, total: lambda + stepFunctions + s3 + dynamoDb };
}
