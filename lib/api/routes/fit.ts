import * as z from 'zod';
import { MAX_SENT_LOG_BYTES } from '../../demand/limits.js';
import { logOptionsSchema } from '../../demand/options.js';
import { fitLog, withoutHistory } from '../../demand/order-log.js';
import { MAX_FILE_BYTES } from '../../input/limits.js';
import { InputError } from '../../vocabulary/errors.js';
import { warnings } from '../../vocabulary/schemas.js';
import { flagParameter, type Route, route, wholeParameter } from '../route.js';

const fitSchema = z.object({
  log: z.object({
    lines: z.int(),
    used: z.int(),
    leftOut: z.record(z.string(), z.int()).describe('The number of lines for each reason.'),
    from: z.string(),
    to: z.string(),
    days: z.int().describe('Working days. Every rate is per working day.'),
  }),
  reading: z.looseObject({
    layout: z.string(),
    columns: z.record(z.string(), z.string()),
    fees: z.array(z.string()),
    statuses: z
      .array(
        z.object({
          column: z.string(),
          values: z.array(
            z.object({
              value: z.string(),
              lines: z.int(),
              share: z.number(),
              counts: z.enum(['demand', 'return', 'left out', 'unknown']),
            }),
          ),
        }),
      )
      .optional()
      .describe('Each status or type column, and what its values count as.'),
  }),
  calendar: z.object({
    step: z.enum(['day', 'week', 'month']),
    dates: z.array(z.string()),
    weekdays: z.array(z.string()),
  }),
  items: z.array(
    z.looseObject({
      label: z.string(),
      location: z.string().nullable(),
      orders: z.int(),
      arrivalRate: z.number(),
      demandRate: z.number(),
      orderSizes: z.array(z.object({ size: z.int(), share: z.number() })),
      arrivalCv: z.number(),
      notes: warnings,
    }),
  ),
  unsold: z.array(z.object({ label: z.string(), location: z.string().nullable() })),
  warnings,
});

/** The body is the log, or a form with the files `log` and `inStock`. */
async function filesIn(
  body: Uint8Array<ArrayBuffer>,
  type: string,
): Promise<{ log: Uint8Array | Blob; inStock?: Blob }> {
  if (!/^multipart\/form-data/i.test(type)) return { log: body };
  const form = await new Response(body, { headers: { 'content-type': type } }).formData().catch(() => new FormData());
  const { log, inStock, ...others } = Object.fromEntries(form);
  if (log instanceof Blob && typeof inStock !== 'string' && Object.keys(others).length === 0) return { log, inStock };
  throw new InputError({
    key: '',
    message: 'a form must hold the file log, and may hold the file inStock. Give the other options in the query.',
  });
}

export const FIT_ROUTE: Route = route({
  method: 'POST',
  path: '/v1/fit',
  operationId: 'fit',
  summary:
    "Each item's demand, from an order log in CSV, gzipped CSV or Excel, or from a form with the files log and inStock",
  query: z.strictObject({
    ...logOptionsSchema.shape,
    headerRow: wholeParameter(1).optional().describe("The line that holds the log's headers."),
    keepFees: flagParameter('Count postage, fees and stock adjustments as demand.'),
  }),
  body: { maxBytes: MAX_FILE_BYTES },
  answer: fitSchema,
  tooLarge: { name: 'The fit of this log', fix: 'Fit it on your own machine instead, with: stockrate fit LOG' },
  async handle({ body, query, request }) {
    const { log, inStock } = await filesIn(body as Uint8Array<ArrayBuffer>, request.headers.get('content-type') ?? '');
    const options = { ...query, inStock, keepFees: query.keepFees === 'true' };
    return withoutHistory(await fitLog(log, options, { mostBytes: MAX_SENT_LOG_BYTES }));
  },
});
