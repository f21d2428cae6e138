import * as z from 'zod';
import { InputError } from '../vocabulary/errors.js';
import { checkedBy } from '../vocabulary/problems.js';

const share = 'must be a share above 0 and below 1, such as 0.95';
const amount = 'must be an amount of money above 0';

export const goalSchema = z.object({
  overallFill: z
    .number({ error: share })
    .gt(0, share)
    .lt(1, share)
    .optional()
    .describe('Fill this share of all items ordered, at the least cost.'),
  stockBudget: z
    .number({ error: amount })
    .gt(0, amount)
    .optional()
    .describe('Fill as much as a mean stock of this value, at unitCost, allows.'),
});

/** One aim for the whole catalogue. It has one of the two. */
export type Goal = z.output<typeof goalSchema>;

/** The goal among a plan's options, if there is one. */
export function parseGoal(input: unknown): Goal | undefined {
  const { overallFill, stockBudget } = checkedBy(goalSchema, input);
  if (overallFill === undefined) return stockBudget === undefined ? undefined : { stockBudget };
  if (stockBudget === undefined) return { overallFill };
  throw new InputError({
    key: 'stockBudget',
    message: 'overallFill and stockBudget each fix the other. Give one of them.',
  });
}
