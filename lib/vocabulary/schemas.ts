import * as z from 'zod';

// What several schemas are made of. An error continues the sentence "KEY …": see `describeIssues`.

export function whole(least: number, most?: number): z.ZodInt {
  const error = `must be a whole number${most === undefined ? `, ${least} or more` : ` from ${least} to ${most}`}`;
  const from = z.int({ error, abort: true }).gte(least, error);
  return most === undefined ? from : from.lte(most, error);
}

export function between(least: number, most: number): z.ZodNumber {
  const error = `must be a number from ${least} to ${most}`;
  return z.number({ error }).gte(least, error).lte(most, error);
}

export function numbers<const Key extends string>(...keys: Key[]): z.ZodObject<Record<Key, z.ZodNumber>> {
  return z.object(Object.fromEntries(keys.map((key) => [key, z.number()])) as Record<Key, z.ZodNumber>);
}

export const warnings = z.array(z.object({ code: z.string(), message: z.string() }));
export const time = z.iso.datetime();
export const label = z.string().nullable();
export const counts = numbers('total', 'solved', 'failed');
export const versions = { formatVersion: z.int(), solverVersion: z.string() };
export const dates = z.object({ from: z.string(), to: z.string() });
export const minMax = z
  .object({ min: z.int(), max: z.int() })
  .optional()
  .describe('In a table: the best min/max rule.');
