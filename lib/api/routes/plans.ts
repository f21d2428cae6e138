import * as z from 'zod';
import { answerOrAccept, waitQuery } from '../accepted.js';
import { pageOf } from '../answers.js';
import { pageQuery, type Route, route, wholeParameter } from '../route.js';
import { selection } from './results.js';
import { ruleRoutes } from './rules.js';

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
  ...ruleRoutes,
];
