import * as z from 'zod';
import { todayOptionsSchema } from '../../plan/today/options.js';
import { tableFileSchema } from '../../study/spec.js';
import { InputError, LimitError } from '../../vocabulary/errors.js';
import { describeIssues } from '../../vocabulary/problems.js';
import { inMegabytes, MAX_SWEEP_BODY_BYTES } from '../limits.js';
import { type Route, route } from '../route.js';

const file = z.union([z.string(), tableFileSchema], {
  error: 'must be the name of a stored input, or { fileName, base64 }',
});

const requestSchema = todayOptionsSchema.extend({
  stock: file.describe('The stock on hand: a stored input, or the bytes of a CSV or Excel file.'),
  open: file.optional().describe('The open orders, in the same way.'),
});

const actionSchema = z.looseObject({
  label: z.string(),
  location: z.string().nullable(),
  action: z.enum(['buy', 'make']),
  quantity: z.number(),
  supplier: z.string().nullable(),
  line: z.string().nullable(),
  due: z.string().describe('When it can be sold.'),
  runsOut: z.string().nullable().describe('When the item would run out without it. Null if not within a year.'),
});

export const TODAY_ROUTE: Route = route({
  method: 'POST',
  path: '/v1/sweeps/{id}/today',
  operationId: 'getToday',
  summary: 'What to buy or make on a day, from a finished plan, the stock and the open orders',
  body: { schema: requestSchema, maxBytes: MAX_SWEEP_BODY_BYTES },
  answer: z.looseObject({ date: z.string(), actions: z.array(actionSchema) }),
  async handle({ services, params, body, maxResponseBytes }) {
    const parsed = requestSchema.safeParse(body);
    if (!parsed.success)
      throw new InputError(describeIssues(parsed.error.issues, body, () => Object.keys(requestSchema.shape)));
    const today = await services.plans.today(params.id, parsed.data);
    if (new Blob([JSON.stringify(today)]).size <= maxResponseBytes) return today;
    const message = `Today's advice is over the ${inMegabytes(maxResponseBytes)} that one answer may hold. Plan each location or group of items on its own.`;
    throw new LimitError({ key: '', message });
  },
});
