import * as z from 'zod';
import { rulesFile, WORKBOOK_TYPE } from '../../plan/rules/file.js';
import { RULE_FORMATS } from '../../plan/types.js';
import { storedRules } from '../../runs/plans/rules.js';
import { answerOrAccept, waitQuery } from '../accepted.js';
import { pageOf } from '../answers.js';
import { download } from '../http/download.js';
import { pageQuery, type Route, route, textParameter, wholeParameter } from '../route.js';
import { selection } from './results.js';

const figure = z.number().nullable();
const notes = z.array(z.object({ code: z.string(), message: z.string() }));

const itemSchema = z.looseObject({
  index: z.int(),
  label: z.string(),
  status: z.enum(['solved', 'failed']),
  error: z.string().nullable(),
  min: figure.describe('Start the line at this stock or less.'),
  max: figure.describe('Stop it at this stock.'),
  cost: figure,
  fillRate: figure,
  meanStock: figure,
  setupRate: figure,
  demandRate: figure,
  notes,
  backtest: z
    .looseObject({})
    .nullable()
    .describe("Promised and achieved figures, beside the textbook rule's and today's."),
});

export const PLAN_ROUTES: Route[] = [
  route({
    method: 'GET',
    path: '/v1/sweeps/{id}/plan',
    operationId: 'getPlan',
    summary: 'A plan as a whole: how its files were read, its totals and its back-test',
    answer: z.looseObject({
      id: z.string(),
      log: z.looseObject({}),
      backtest: z.looseObject({}).nullable(),
      warnings: notes,
    }),
    query: waitQuery,
    waits: true,
    handle: (context) => answerOrAccept(context, (wait) => context.services.plans.summary(context.params.id, wait)),
  }),
  route({
    method: 'GET',
    path: '/v1/sweeps/{id}/plan/items',
    operationId: 'listPlanItems',
    summary: "Page through a plan's items",
    query: pageQuery.extend({ where: selection.where, sort: selection.sort }),
    answer: pageOf(itemSchema),
    handle: ({ services, params, query }) => services.plans.items(params.id, query),
  }),
  route({
    method: 'GET',
    path: '/v1/sweeps/{id}/plan/items/{index}',
    operationId: 'getPlanItem',
    summary: "One item's demand, the stock under its rule, and what more service costs",
    answer: itemSchema,
    handle: ({ services, params }) => services.plans.item(params.id, wholeParameter(0).catch(-1).parse(params.index)),
  }),
  route({
    method: 'GET',
    path: '/v1/sweeps/{id}/rules',
    operationId: 'getRules',
    summary: 'Download the min/max rules of a plan or a table',
    query: z.strictObject({
      format: z
        .enum(['json', ...RULE_FORMATS], { error: `must be one of json, ${RULE_FORMATS.join(', ')}` })
        .default('json'),
      warehouse: textParameter().max(200).optional().describe("ERPNext's warehouse."),
    }),
    answer: ['application/json', 'text/csv', WORKBOOK_TYPE],
    async handle({ services: { sweeps }, params, query: { format, warehouse }, request, maxResponseBytes }) {
      const sweep = await sweeps.get(params.id);
      const { rules } = await storedRules(sweeps, sweep);
      const bytes =
        format === 'json'
          ? new TextEncoder().encode(JSON.stringify(rules))
          : await rulesFile(rules, format, { warehouse });
      const [ending, type] =
        format === 'json'
          ? ['json', 'application/json']
          : format === 'xlsx'
            ? ['xlsx', WORKBOOK_TYPE]
            : ['csv', 'text/csv; charset=utf-8'];
      const name = `rules-${sweep.id}${format === ending ? '' : `-${format}`}.${ending}`;
      return download(
        request,
        { bytes, name, type, fix: 'Get it with: stockrate rules ID --remote URL' },
        maxResponseBytes,
      );
    },
  }),
];
