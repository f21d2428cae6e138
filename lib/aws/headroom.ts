/** The quota of a new account. */
export const SMALLEST_USUAL_QUOTA = 10;

/** How many batches fit under a Lambda quota. A fifth of it, and at least 3 calls, is left to the API and the other steps. */
export function roomForBatches(quota: number): number {
  return Math.max(1, quota - Math.max(3, Math.ceil(quota / 5)));
}
