import * as z from 'zod';
import { METHODS } from '../../queue/solver/methods.js';
import { policyByName } from '../../runs/results/by-label.js';
import { estimateSchema, policySchema, sweepRecordSchema } from '../../runs/storage/records.js';
import { sweepSchema } from '../../study/spec.js';
import { ConflictError, InputError, NotFoundError } from '../../vocabulary/errors.js';
import { pageOf, resultSchema } from '../answers.js';
import { NEEDED_KEYS, writtenScenarioSchema } from '../http/written-scenario.js';
import { MAX_DOCUMENT_BODY_BYTES, MAX_SWEEP_BODY_BYTES } from '../limits.js';
import { TakenError } from '../problem.js';
import { pageQuery, type Route, route, textParameter, waitingRoute } from '../route.js';

const sweepBody = { schema: sweepSchema.meta({ id: 'Sweep' }), maxBytes: MAX_SWEEP_BODY_BYTES };

/** A sweep that names a missing input is a bad request: a 404 would say that the route is missing. */
function refuseSweep(cause: unknown): never {
  if (cause instanceof NotFoundError) throw new InputError(cause.problems, { cause });
  throw cause instanceof ConflictError ? new TakenError('Idempotency-Key', cause) : cause;
}

export const SWEEP_ROUTES: Route[] = [
  route({
    method: 'POST',
    path: '/v1/solve',
    operationId: 'solve',
    summary: 'Solve one scenario',
    query: z.strictObject({ method: z.enum(METHODS, { error: `must be ${METHODS.join(' or ')}` }).optional() }),
    body: { schema: writtenScenarioSchema.meta({ id: 'Scenario', ...NEEDED_KEYS }), maxBytes: MAX_DOCUMENT_BODY_BYTES },
    answer: resultSchema,
    handle: async ({ solve, body, query }) =>
      new Response(await solve({ scenario: body, ...query }), { headers: { 'content-type': 'application/json' } }),
  }),
  route({
    method: 'POST',
    path: '/v1/estimates',
    operationId: 'estimateSweep',
    summary: "Estimate a sweep's size, time and price, without starting it",
    body: sweepBody,
    answer: estimateSchema,
    handle: ({ services, body }) => services.sweeps.estimate(body).catch(refuseSweep),
  }),
  route({
    method: 'POST',
    path: '/v1/sweeps',
    operationId: 'startSweep',
    summary: 'Start a sweep',
    body: sweepBody,
    idempotent: true,
    status: 202,
    answer: sweepRecordSchema,
    async handle({ services, body, idempotencyKey }) {
      const record = await services.sweeps.start(body, { idempotencyKey }).catch(refuseSweep);
      return Response.json(record, { status: 202, headers: { location: `/v1/sweeps/${record.id}` } });
    },
  }),
  route({
    method: 'GET',
    path: '/v1/sweeps',
    operationId: 'listSweeps',
    summary: 'List sweeps, newest first',
    query: pageQuery,
    answer: pageOf(sweepRecordSchema),
    handle: ({ services, query }) => services.sweeps.list(query),
  }),
  route({
    method: 'GET',
    path: '/v1/sweeps/{id}',
    operationId: 'getSweep',
    summary: "Get a sweep's status and progress",
    answer: sweepRecordSchema,
    handle: ({ services, params }) => services.sweeps.get(params.id),
  }),
  route({
    method: 'GET',
    path: '/v1/sweeps/{id}/policy',
    operationId: 'getPolicyByLabel',
    summary: "Get the policy of a table's row by its label",
    query: z.strictObject({ label: textParameter().describe('Exactly as in the table, with any leading zeros.') }),
    answer: policySchema,
    handle: async ({ services: { sweeps }, params, query }) => policyByName(sweeps, await sweeps.get(params.id), query),
  }),
  waitingRoute({
    method: 'DELETE',
    path: '/v1/sweeps/{id}',
    operationId: 'deleteSweep',
    summary: 'Delete a sweep and its results',
    status: 204,
    ask: (services, id, wait) => services.sweeps.delete(id, wait),
  }),
  route({
    method: 'POST',
    path: '/v1/sweeps/{id}/cancel',
    operationId: 'cancelSweep',
    summary: 'Stop a sweep, and keep its finished batches',
    answer: sweepRecordSchema,
    handle: ({ services, params }) => services.sweeps.cancel(params.id),
  }),
  route({
    method: 'POST',
    path: '/v1/sweeps/{id}/resume',
    operationId: 'resumeSweep',
    summary: 'Run the batches that a sweep is missing',
    status: 202,
    answer: sweepRecordSchema,
    handle: ({ services, params }) => services.sweeps.resume(params.id),
  }),
];
