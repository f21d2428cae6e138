import * as z from 'zod';
import { orderSheets } from '../../plan/erp/orders/file.js';
import { bytesOfSheets, downloadOf } from '../../plan/erp/sheets.js';
import { todayOptionsSchema } from '../../plan/today/options.js';
import type { Today } from '../../plan/today/types.js';
import { checkedBy } from '../../vocabulary/problems.js';
import { download } from '../http/download.js';
import { fileSchema, withinAnswer } from '../http/files.js';
import { MAX_SWEEP_BODY_BYTES } from '../limits.js';
import { type Route, route, textParameter } from '../route.js';
import { erpFileQuery, formatParameter, LEFT_OUT_HEADER } from './rules.js';

const requestSchema = todayOptionsSchema.extend({
  stock: fileSchema.describe('The stock on hand: a stored input, or the bytes of a CSV or Excel file.'),
  open: fileSchema.optional().describe('The open orders, in the same way.'),
});

const name = (meaning: string): z.ZodOptional<z.ZodString> => textParameter().max(200).optional().describe(meaning);

export const ordersQuery = erpFileQuery.extend({
  format: formatParameter.describe(
    "Any but json answers with the orders as a file. Odoo's is a workbook of two sheets on a day that both buys and makes.",
  ),
  only: z.enum(['buy', 'make'], { error: 'must be buy or make' }).optional().describe('Write only these orders.'),
  supplier: name('For Odoo: the vendor of the bought items that have no supplier.'),
  company: name('For ERPNext.'),
  unit: name('What the stock is counted in, where its file does not say. Default: Units, or Nos.'),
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

export const todaySchema = z.looseObject({ date: z.string(), actions: z.array(actionSchema) });

/** The orders as JSON, or as the file that is asked for. */
export async function ordersAnswer<Day extends Today>(
  today: Day,
  { format, ...options }: z.output<typeof ordersQuery>,
  { request, maxResponseBytes }: { request: Request; maxResponseBytes: number },
): Promise<Day | Response> {
  if (format !== 'json') {
    const asked = orderSheets(today, format, options);
    const workbook = options.workbook || format === 'xlsx' || asked.sheets.length > 1;
    // A workbook holds names that CSV leaves out.
    const isRedone = workbook && !options.workbook && format === 'odoo';
    const { sheets, leftOut } = isRedone ? orderSheets(today, format, { ...options, workbook }) : asked;
    const file = {
      ...downloadOf(`orders-${today.date}`, format, workbook),
      bytes: await bytesOfSheets(sheets, workbook),
    };
    const response = download(request, { ...file, fix: 'Ask for only buy, or only make.' }, maxResponseBytes);
    response.headers.set(LEFT_OUT_HEADER, String(leftOut.length));
    return response;
  }
  return withinAnswer(today, maxResponseBytes, "Today's advice", 'Plan each location or group of items on its own.');
}

export const TODAY_ROUTE: Route = route({
  method: 'POST',
  path: '/v1/sweeps/{id}/today',
  operationId: 'getToday',
  summary: 'What to buy or make on a day, from a finished plan, the stock and the open orders',
  body: { schema: requestSchema, maxBytes: MAX_SWEEP_BODY_BYTES },
  query: ordersQuery,
  answer: todaySchema,
  async handle({ services, params, query, request, body, maxResponseBytes }) {
    const today = await services.plans.today(params.id, checkedBy(requestSchema, body));
    return ordersAnswer(today, query, { request, maxResponseBytes });
  },
});
