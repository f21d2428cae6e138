import * as z from 'zod';
import { WORKBOOK_TYPE } from '../../plan/erp/sheets.js';
import { scheduleSchema } from '../../schedule/definition.js';
import { changeSchema, runSchema, scheduleStatusSchema, scoreSchema } from '../../schedule/records.js';
import { rulesToWrite } from '../../schedule/weekly/changed-rules.js';
import { ConflictError } from '../../vocabulary/errors.js';
import { pageOf } from '../answers.js';
import { MAX_DOCUMENT_BODY_BYTES } from '../limits.js';
import { TakenError } from '../problem.js';
import { checked, flagParameter, pageQuery, type Route, route, textParameter } from '../route.js';
import { checkOf, checksSchema, fileQuery, formatParameter, rulesDownload } from './rules.js';
import { LARGE_DAY, ordersAnswer, ordersQuery, todaySchema } from './today.js';

const runRequestSchema = z.strictObject(
  {
    tick: z
      .string({ error: 'must be a time such as 2027-01-04T06:00:00Z' })
      .optional()
      .describe('The time for which a clock asks for the run. One tick makes one run.'),
    force: z.boolean({ error: 'must be true or false' }).optional().describe('Solve even if nothing has changed.'),
  },
  { error: 'must be empty, or { tick, force }' },
);

const runParameter = textParameter().optional().describe("A run's ID. Default: what holds now.");

export const SCHEDULE_ROUTES: Route[] = [
  route({
    method: 'POST',
    path: '/v1/schedules',
    operationId: 'createSchedule',
    summary: 'Create a schedule',
    query: z.strictObject({
      replace: flagParameter('Replace a schedule of the same name, and keep its history.'),
    }),
    body: { schema: scheduleSchema.meta({ id: 'Schedule' }), maxBytes: MAX_DOCUMENT_BODY_BYTES },
    status: 201,
    answer: scheduleStatusSchema,
    async handle({ services, body, query }) {
      const schedule = await services.schedules.create(body, { replace: query.replace === 'true' }).catch((error) => {
        throw error instanceof ConflictError ? new TakenError('name', error) : error;
      });
      return Response.json(schedule, { status: 201, headers: { location: `/v1/schedules/${schedule.name}` } });
    },
  }),
  route({
    method: 'GET',
    path: '/v1/schedules',
    operationId: 'listSchedules',
    summary: 'List schedules, by name',
    query: pageQuery,
    answer: pageOf(scheduleStatusSchema),
    handle: ({ services, query }) => services.schedules.list(query),
  }),
  route({
    method: 'GET',
    path: '/v1/schedules/{name}',
    operationId: 'getSchedule',
    summary: 'Get a schedule, with its next and last run',
    answer: scheduleStatusSchema,
    handle: ({ services, params }) => services.schedules.get(params.name),
  }),
  route({
    method: 'DELETE',
    path: '/v1/schedules/{name}',
    operationId: 'deleteSchedule',
    summary: 'Delete a schedule and its history, and keep its sweeps and inputs',
    status: 204,
    handle: ({ services, params }) => services.schedules.delete(params.name),
  }),
  route({
    method: 'POST',
    path: '/v1/schedules/{name}/runs',
    operationId: 'runSchedule',
    summary: 'Run a schedule now',
    body: { schema: runRequestSchema, maxBytes: MAX_DOCUMENT_BODY_BYTES, optional: true },
    idempotent: true,
    status: 202,
    answer: runSchema,
    async handle({ services, params, body = {}, idempotencyKey }) {
      const run = await services.schedules.run(params.name, { ...checked(runRequestSchema, body), idempotencyKey });
      return Response.json(run, { status: 202, headers: { location: `/v1/schedules/${run.schedule}/runs/${run.id}` } });
    },
  }),
  route({
    method: 'GET',
    path: '/v1/schedules/{name}/runs',
    operationId: 'listRuns',
    summary: "List a schedule's runs, newest first",
    query: pageQuery,
    answer: pageOf(runSchema),
    handle: ({ services, params, query }) => services.schedules.history(params.name, query),
  }),
  route({
    method: 'GET',
    path: '/v1/schedules/{name}/runs/{run}',
    operationId: 'getRun',
    summary: 'Get a run, with the changes that matter most',
    answer: runSchema,
    handle: ({ services, params }) => services.schedules.getRun(params.name, params.run),
  }),
  route({
    method: 'GET',
    path: '/v1/schedules/{name}/runs/{run}/changes',
    operationId: 'listChanges',
    summary: 'Page through every change that a run found',
    query: pageQuery.pick({ cursor: true }),
    answer: pageOf(changeSchema),
    handle: ({ services, params, query }) => services.schedules.changes(params.name, params.run, query),
  }),
  route({
    method: 'GET',
    path: '/v1/schedules/{name}/rules',
    operationId: 'getRulesInForce',
    summary: "Download the rules in force of a plan's schedule, or only those that changed",
    query: fileQuery.extend({
      format: formatParameter,
      run: runParameter,
      changes: flagParameter('Only the rules that the run changed or added.'),
      since: textParameter().optional().describe('Only those that changed after the run with this ID.'),
    }),
    answer: ['application/json', 'text/csv', WORKBOOK_TYPE],
    async handle({ services, params: { name }, query: { run, changes, since, ...file }, ...asked }) {
      const inForce = await services.schedules.rules(name, { run });
      const rules = rulesToWrite(inForce, { ...file, changes: changes === 'true', since });
      const isPart = rules !== inForce.rules;
      const stem = `${isPart ? 'changes' : 'rules'}-${name}-${inForce.run}`;
      const fix = `Read schedules/${name}/latest/ in the bucket.`;
      const answer = { rules, leftOut: inForce.leftOut, json: { ...inForce, rules }, stem, fix };
      return rulesDownload(answer, { ...file, isPart }, asked);
    },
  }),
  route({
    method: 'GET',
    path: '/v1/schedules/{name}/rules/check',
    operationId: 'checkRulesInForce',
    summary: "Which items each ERP's file of the rules in force leaves out, and what to know before an import",
    query: fileQuery.extend({ run: runParameter }),
    answer: checksSchema,
    handle: async ({ services, params, query: { run, ...file } }) =>
      checkOf(await services.schedules.rules(params.name, { run }), file),
  }),
  route({
    method: 'GET',
    path: '/v1/schedules/{name}/orders',
    operationId: 'getScheduleOrders',
    summary: "The newest run's orders. 409 with the reason where it has none.",
    query: ordersQuery.extend({ run: runParameter }),
    answer: todaySchema.extend({ run: z.string() }),
    tooLarge: LARGE_DAY,
    handle: async ({ services, params, query: { run, ...file }, ...asked }) =>
      ordersAnswer(await services.schedules.orders(params.name, { run }), file, asked),
  }),
  route({
    method: 'GET',
    path: '/v1/schedules/{name}/scores',
    operationId: 'listScores',
    summary: "Each run's forecast and promise against what then happened, newest first",
    query: pageQuery,
    answer: pageOf(scoreSchema.extend({ run: z.string() })),
    handle: ({ services, params, query }) => services.schedules.scores(params.name, query),
  }),
];
