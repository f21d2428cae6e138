import * as z from 'zod';
import { orderSheets, ordersFile } from '../../plan/erp/orders/file.js';
import { CSV_TYPE, WORKBOOK_TYPE } from '../../plan/erp/sheets.js';
import { todayOptionsSchema } from '../../plan/today/options.js';
import type { Today } from '../../plan/today/types.js';
import { download } from '../http/download.js';
import { checkedBody, fileSchema, withinAnswer } from '../http/files.js';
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
    const { sheets, leftOut } = orderSheets(today, format, options);
    const workbook = options.workbook || format === 'xlsx' || sheets.length > 1;
    const bytes = await ordersFile(today, format, { ...options, workbook });
    const [ending, type] = workbook ? ['xlsx', WORKBOOK_TYPE] : ['csv', CSV_TYPE];
    const name = `orders-${today.date}${format === ending ? '' : `-${format}`}.${ending}`;
    const response = download(request, { bytes, name, type, fix: 'Ask for only buy, or only make.' }, maxResponseBytes);
    const unwritten = workbook ? orderSheets(today, format, { ...options, workbook }).leftOut : leftOut;
    response.headers.set(LEFT_OUT_HEADER, String(unwritten.length));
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
    const today = await services.plans.today(params.id, checkedBody(requestSchema, body));
    return ordersAnswer(today, query, { request, maxResponseBytes });
  },
});
