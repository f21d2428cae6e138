import * as z from 'zod';
import { warnings } from '../../vocabulary/schemas.js';
import { pageOf } from '../answers.js';
import { pageQuery, type Route, route, waitingRoute, wholeParameter } from '../route.js';
import { selection } from './results.js';
import { ruleRoutes } from './rules.js';

const figure = z.number().nullable();

const pointSchema = z.looseObject({ overallFillRate: z.number(), stockValue: z.number(), cost: z.number() });

const itemSchema = z.looseObject({
  index: z.int(),
  label: z.string(),
  location: z.string().nullable(),
  supply: z.enum(['own-line', 'supplier', 'lot-line']).nullable(),
  status: z.enum(['solved', 'failed']),
  error: z.string().nullable(),
  min: figure.describe('Order when the stock and what is on order come to this or less.'),
  max: figure.describe('Order up to this.'),
  cost: figure,
  fillRate: figure,
  meanStock: figure,
  setupRate: figure,
  demandRate: figure,
  notes: warnings,
  backtest: z
    .looseObject({})
    .nullable()
    .describe("Promised and achieved figures, beside the textbook rule's and today's."),
});

export const PLAN_ROUTES: Route[] = [
  waitingRoute({
    method: 'GET',
    path: '/v1/sweeps/{id}/plan',
    operationId: 'getPlan',
    summary: 'A plan as a whole: how its files were read, its totals and its back-test',
    answer: z.looseObject({
      id: z.string(),
      log: z.looseObject({}),
      backtest: z.looseObject({}).nullable(),
      warnings,
    }),
    ask: (services, id, wait) => services.plans.summary(id, wait),
  }),
  waitingRoute({
    method: 'GET',
    path: '/v1/sweeps/{id}/plan/curve',
    operationId: 'getPlanCurve',
    summary: "The stock in money that each overall fill takes, beside the plan's rules and today's",
    answer: z.looseObject({ points: z.array(pointSchema), plan: pointSchema, today: pointSchema.optional() }),
    ask: (services, id, wait) => services.plans.curve(id, wait),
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
