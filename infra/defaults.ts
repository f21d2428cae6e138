import { ONE_CORE_MEGABYTES, USUAL_CONCURRENCY } from '../lib/runs/estimate/prices.js';

export const DEFAULT_STACK_NAME = 'Stockrate';

/** The props that are whole numbers. */
export const COUNTS = {
  concurrency: { usual: USUAL_CONCURRENCY, least: 1, most: 10_000 },
  totalConcurrency: { usual: undefined, least: 1, most: 1_000_000 },
  maxScenarios: { usual: 1_000_000, least: 1, most: 10_000_000 },
  requestsPerSecond: { usual: 50, least: 1, most: 2_500 },
  memorySize: { usual: ONE_CORE_MEGABYTES, least: 512, most: 10_240 },
};

/** Lambda refuses more memory than this in many new accounts, and no API tells which. */
const NEW_ACCOUNT_MEGABYTES = 3_008;

/** What to say before deploying with this much memory, if anything. */
export function memoryNotice(memorySize: number): string | undefined {
  if (memorySize <= NEW_ACCOUNT_MEGABYTES) return undefined;
  const [asked, cap] = [memorySize, NEW_ACCOUNT_MEGABYTES].map((size) => size.toLocaleString('en-US'));
  return `Each function asks for ${asked} MB, but a new AWS account may be capped at ${cap} MB. The deployment then fails on "MemorySize" and is rolled back. If it does, ask for ${cap} or less, or have AWS Support lift the cap.`;
}

/** What is wrong with a value for one of those props, if anything. */
export function ruleBroken(name: keyof typeof COUNTS, value: number): string | undefined {
  const { least, most } = COUNTS[name];
  if (Number.isInteger(value) && value >= least && value <= most) return undefined;
  return `must be a whole number from ${least} to ${most.toLocaleString('en-US')}`;
}
