import * as z from 'zod';
import { openLog } from '../../demand/history/open.js';
import { MAX_SENT_LOG_BYTES } from '../../demand/limits.js';
import { periodSchema } from '../../demand/options.js';
import { tableOptionsSchema } from '../../input/table/options.js';
import { labelsIn } from '../../plan/join/items-table.js';
import { forecastOf } from '../../plan/outlook/forecast.js';
import { forecastOptionsSchema } from '../../plan/outlook/options.js';
import { sweepSchema } from '../../study/spec.js';
import { checkedBy } from '../../vocabulary/problems.js';
import { fileOf } from '../../workloads/references.js';
import { MAX_SWEEP_BODY_BYTES } from '../limits.js';
import { fileSchema, type Route, route } from '../route.js';

const requestSchema = z.strictObject({
  log: fileSchema.describe('The order log: a stored input, or its bytes.'),
  inStock: fileSchema.optional().describe("Beside an export: true or false in the log's shape."),
  logOptions: sweepSchema.shape.logOptions,
  ...periodSchema.shape,
  table: fileSchema.optional().describe('An items table with any of group, forecast and discontinued.'),
  ...tableOptionsSchema.shape,
  ...forecastOptionsSchema.shape,
});

const itemSchema = z.looseObject({
  label: z.string(),
  location: z.string().nullable(),
  mean: z.array(z.number()).describe('One for each of the dates.'),
  quantiles: z.record(z.string(), z.array(z.number())),
});

export const FORECAST_ROUTE: Route = route({
  method: 'POST',
  path: '/v1/forecast',
  operationId: 'forecast',
  summary: "Each item's coming demand, with the forecast's scores on the log's own past",
  body: { schema: requestSchema, maxBytes: MAX_SWEEP_BODY_BYTES },
  answer: z.looseObject({
    dates: z.array(z.string()),
    items: z.array(itemSchema),
    scores: z.array(z.looseObject({ kind: z.string() })),
  }),
  tooLarge: { name: 'The forecast', fix: 'Make it on your own machine instead, with: stockrate forecast LOG' },
  async handle({ services, body }) {
    const request = checkedBy(requestSchema, body);
    const inputs = { readInput: (name: string) => services.inputs.get(name) };
    const { fileName, bytes } = await fileOf('log', request.log, inputs);
    const inStock = request.inStock && (await fileOf('inStock', request.inStock, inputs)).bytes;
    const items = request.table
      ? { ...(await fileOf('table', request.table, inputs)), options: tableOptionsSchema.parse(request) }
      : undefined;
    const options = {
      ...request.logOptions,
      inStock: inStock || undefined,
      knownItems: items && (await labelsIn(items)),
    };
    const log = await openLog(bytes, fileName, options, { mostBytes: MAX_SENT_LOG_BYTES });
    return forecastOf(log, fileName, request, items);
  },
});
