import * as z from 'zod';
import { orderSheets } from '../../plan/erp/orders/file.js';
import { bytesOfSheets, downloadOf } from '../../plan/erp/sheets.js';
import { todayOptionsSchema } from '../../plan/today/options.js';
import type { Today } from '../../plan/today/types.js';
import { checkedBy } from '../../vocabulary/problems.js';
import { type Asked, download } from '../http/download.js';
import { MAX_SWEEP_BODY_BYTES } from '../limits.js';
import { fileSchema, type Route, route, textParameter } from '../route.js';
import { erpFileQuery, formatParameter } from './rules.js';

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
export async function ordersAnswer(
  today: Today,
  { format, ...options }: z.output<typeof ordersQuery>,
  asked: Asked,
): Promise<Today | Response> {
  if (format === 'json') return today;
  const asText = orderSheets(today, format, options);
  const workbook = options.workbook || format === 'xlsx' || asText.sheets.length > 1;
  // A workbook holds names that CSV leaves out.
  const isRedone = workbook && !options.workbook && format === 'odoo';
  const { sheets, leftOut } = isRedone ? orderSheets(today, format, { ...options, workbook }) : asText;
  const file = {
    ...downloadOf(`orders-${today.date}`, format, workbook),
    bytes: await bytesOfSheets(sheets, workbook),
  };
  return download(asked, { ...file, fix: 'Ask for only buy, or only make.', leftOut: leftOut.length });
}

export const LARGE_DAY = { name: "Today's advice", fix: 'Plan each location or group of items on its own.' };

export const TODAY_ROUTE: Route = route({
  method: 'POST',
  path: '/v1/sweeps/{id}/today',
  operationId: 'getToday',
  summary: 'What to buy or make on a day, from a finished plan, the stock and the open orders',
  body: { schema: requestSchema, maxBytes: MAX_SWEEP_BODY_BYTES },
  query: ordersQuery,
  answer: todaySchema,
  tooLarge: LARGE_DAY,
  handle: async ({ services, params, query, body, ...asked }) =>
    ordersAnswer(await services.plans.today(params.id, checkedBy(requestSchema, body)), query, asked),
});
